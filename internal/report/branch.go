package report

import (
	"fmt"
	"slices"
	"strings"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
)

// branch writes the run that bears out a fact at a step of its parent.
func (t *traceWriter) branch(parent numberedRun, at int, b *explain.Branch) {
	t.runs++
	r := numberedRun{b.Trace, t.runs, 0}
	claim := fmt.Sprintf("At %s, `%s` is %v", parent.place(at), Shorten(b.Fact.Formula.String(), width), b.Fact.Holds)
	t.blank()
	switch b.Kind {
	case explain.Future:
		r.start = parent.start + at
		introduction := fmt.Sprintf("%s, because it can go on as run %d:", claim, r.number)
		if f := b.Fact.Formula; f.Op.IsStrategic() {
			introduction = spoiling(claim, f.Agents, r.number)
		}
		t.prose(plain, "  ", introduction)
		t.prose(plain, stepLabel(r.start), "the same state")
		t.rest(r, 0)
	case explain.Compliant:
		const format = "%s, because run %d ends in a state where %v is not red:"
		t.prose(plain, "  ", fmt.Sprintf(format, claim, r.number, b.Agents[0]))
		t.rest(r, t.opening(r, parent))
	default:
		t.prose(plain, "  ", claim+".")
		t.indistinguishable(parent.Steps[at].State, b, r.number)
		t.rest(r, t.opening(r, parent))
	}
}

// place names a step of a run.
func (r numberedRun) place(at int) string {
	if r.number == 1 {
		return fmt.Sprint("step ", r.start+at)
	}
	return fmt.Sprintf("step %d of run %d", r.start+at, r.number)
}

var alsoRemembered = map[ir.View]string{
	ir.Clock:         ", which is at the same time",
	ir.PerfectRecall: ", having seen the same at every step",
}

// indistinguishable compares a state with the end of a branch that looks the same.
func (t *traceWriter) indistinguishable(here explain.State, b *explain.Branch, number int) {
	const format = "%s cannot tell that state from the end of run %d%s:"
	who := strings.Join(ir.Names(b.Agents), " with ")
	t.prose(plain, "  ", fmt.Sprintf(format, who, number, alsoRemembered[t.view]))
	seen := t.leading(Observed(b.Agents), here)
	if len(seen) == 0 {
		seen = []string{"nothing"}
	}
	t.list("    seen in both:  ", seen)
	t.list("    unseen there:  ", t.differences(here, b.Trace.Last().State))
	t.prose(plain, "  ", fmt.Sprintf("Run %d:", number))
}

func (t *traceWriter) differences(here, there explain.State) []string {
	if slices.Equal(here, there) {
		return []string{"the same state, reached in another way"}
	}
	var differences []string
	for _, v := range Differing(t.named, here, there) {
		ours, theirs := here[v.Index], there[v.Index]
		if v.Type.Kind == ir.Composite {
			differences = append(differences, v.Type.Values.Changes(v.Name, ours, theirs)...)
			continue
		}
		text := fmt.Sprintf("%s = %s (not %s)", v.Name, v.Type.Format(theirs), v.Type.Format(ours))
		differences = append(differences, text)
	}
	if len(differences) == 0 {
		return []string{"an agent is at another place in its protocol"}
	}
	return differences
}

// opening writes the start of a run by comparison with its parent, and returns the last step that this covers.
func (t *traceWriter) opening(r, parent numberedRun) int {
	first := r.Steps[0].State
	if parent.start > 0 {
		t.list(stepLabel(0), t.start(first))
		return 0
	}
	like := fmt.Sprint("as in run ", parent.number)
	if parent.number == 1 {
		like = "as in the first run"
	}
	if differences := t.Changes(t.named, parent.Steps[0].State, first); len(differences) > 0 {
		differences[0] = "start " + like + ", but " + differences[0]
		t.list(stepLabel(0), differences)
		return 0
	}
	shared := lastShared(r.Steps, parent.Steps)
	if shared == 0 {
		t.prose(plain, stepLabel(0), "start "+like)
	} else {
		t.prose(plain, rangeLabel(0, shared), like)
	}
	return shared
}

// lastShared returns the last step up to which a run repeats its parent, with no fact to show before it.
func lastShared(run, parent []*explain.Step) int {
	last := 0
	for next := 1; next < min(len(run), len(parent)); next++ {
		if len(run[last].Facts) > 0 || !slices.Equal(run[next].State, parent[next].State) {
			break
		}
		last = next
	}
	return last
}
