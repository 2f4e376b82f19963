package report

import (
	"fmt"
	"slices"
	"strings"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
)

// A teller writes a tree of evidence as a series of numbered runs.
type teller struct {
	Page
	Speller
	system *ir.System
	named  []*ir.Var
	view   ir.View
	runs   int
}

// A told run has been written, so later ones can refer to it.
type told struct {
	*explain.Trace
	number int
	start  int // the time of its first step
}

const margin = "       " // as wide as a step's number

func newTeller(p Page, system *ir.System, view ir.View) *teller {
	return &teller{Page: p, Speller: NewSpeller(system), system: system, named: Named(system.Vars), view: view}
}

func length(t *explain.Trace) string {
	steps := count(len(t.Steps)-1, "step")
	if t.Loop >= 0 {
		return steps + " and a loop"
	}
	return steps
}

func (t *teller) tell(trace *explain.Trace) {
	t.runs++
	t.list(stepLabel(0), t.start(trace.Steps[0].State))
	t.rest(told{trace, t.runs, 0}, 0)
}

func stepLabel(time int) string { return fmt.Sprintf("%5d  ", time) }

func (t *teller) start(state explain.State) []string {
	values := t.Values(t.named, state)
	if len(values) == 0 {
		return []string{"start"}
	}
	values[0] = "start: " + values[0]
	return values
}

// rest writes a run from just after a step that has been shown, then its branches.
func (t *teller) rest(r told, shown int) {
	t.facts(r.Steps[shown].Facts)
	for i := shown + 1; i < len(r.Steps); i++ {
		t.step(stepLabel(r.start+i), r.Steps[i-1].State, r.Steps[i])
	}
	switch last := len(r.Steps) - 1; {
	case r.Loop == last && len(r.LoopActions) == 0:
		t.prose(plain, " loop  ", "it stays in this state for ever")
	case r.Loop >= 0:
		t.step(" loop  ", r.Last().State, &explain.Step{State: r.Steps[r.Loop].State, Actions: r.LoopActions})
		t.prose(plain, margin, fmt.Sprintf("this is the state of step %d again, and so on for ever", r.start+r.Loop))
	}
	for i, step := range r.Steps {
		for _, branch := range step.Branches {
			t.branch(r, i, branch)
		}
	}
}

// step writes the actions and the variables that they changed.
func (t *teller) step(label string, before explain.State, step *explain.Step) {
	changes := t.Values(Differing(t.named, before, step.State), step.State)
	if len(changes) == 0 {
		changes = []string{"no variable changes"}
	}
	if last := len(step.Actions) - 1; last >= 0 {
		changes = slices.Concat(step.Actions[:last], []string{step.Actions[last] + ": " + changes[0]}, changes[1:])
	}
	t.list(label, changes)
	t.facts(step.Facts)
}

func (t *teller) facts(facts []explain.Fact) {
	for _, fact := range facts {
		text := Shorten(fact.Formula.String(), 3*width)
		if fact.Holds {
			t.prose(green, margin+"true:  ", text)
		} else {
			t.prose(red, margin+"false: ", text)
		}
	}
}

func (t *teller) branch(parent told, at int, b *explain.Branch) {
	t.runs++
	r := told{b.Trace, t.runs, 0}
	place := fmt.Sprint("step ", parent.start+at)
	if parent.number > 1 {
		place += fmt.Sprint(" of run ", parent.number)
	}
	claim := fmt.Sprintf("At %s, `%s` is %v", place, Shorten(b.Fact.Formula.String(), width), b.Fact.Holds)
	t.blank()
	switch b.Kind {
	case explain.Future:
		t.prose(plain, "  ", fmt.Sprintf("%s, because it can go on as run %d:", claim, r.number))
		r.start = parent.start + at
		t.prose(plain, stepLabel(r.start), "the same state")
		t.rest(r, 0)
		return
	case explain.Compliant:
		t.prose(plain, "  ", fmt.Sprintf("%s, because run %d ends in a state where %v is not red:", claim, r.number, b.Agents[0]))
	default:
		t.lookalike(claim, parent.Steps[at].State, b, r.number)
	}
	t.rest(r, t.opening(r, parent))
}

func (t *teller) lookalike(claim string, here explain.State, b *explain.Branch, number int) {
	who := strings.Join(ir.Names(b.Agents), " with ")
	why := map[ir.View]string{ir.Clock: ", which is at the same time", ir.PerfectRecall: ", having seen the same at every step"}[t.view]
	t.prose(plain, "  ", claim+".")
	t.prose(plain, "  ", fmt.Sprintf("%s cannot tell that state from the end of run %d%s:", who, number, why))
	there := b.Trace.Last().State
	seen := t.Values(Observed(b.Agents), here)
	if len(seen) == 0 {
		seen = []string{"nothing"}
	}
	t.list("    seen in both:  ", seen)
	var differences []string
	for _, v := range Differing(t.named, here, there) {
		differences = append(differences, fmt.Sprintf("%s = %s (not %s)", v.Name, v.Type.Format(there[v.Index]), v.Type.Format(here[v.Index])))
	}
	if slices.Equal(here, there) {
		differences = []string{"the same state, reached in another way"}
	} else if len(differences) == 0 {
		differences = []string{"an agent is at another place in its protocol"}
	}
	t.list("    unseen there:  ", differences)
	t.prose(plain, "  ", fmt.Sprintf("Run %d:", number))
}

// opening writes the start of a run by comparison with its parent, and returns the last step that this covers.
func (t *teller) opening(r, parent told) (shown int) {
	first, like := r.Steps[0].State, fmt.Sprint("as in run ", parent.number)
	if parent.number == 1 {
		like = "as in the first run"
	}
	if parent.start > 0 {
		t.list(stepLabel(0), t.start(first))
		return 0
	}
	if differences := t.Values(Differing(t.named, parent.Steps[0].State, first), first); len(differences) > 0 {
		differences[0] = "start " + like + ", but " + differences[0]
		t.list(stepLabel(0), differences)
		return 0
	}
	for shown+1 < min(len(r.Steps), len(parent.Steps)) && len(r.Steps[shown].Facts) == 0 && slices.Equal(r.Steps[shown+1].State, parent.Steps[shown+1].State) {
		shown++
	}
	if shown == 0 {
		t.prose(plain, stepLabel(0), "start "+like)
	} else {
		t.prose(plain, fmt.Sprintf("%5s  ", fmt.Sprint("0-", shown)), like)
	}
	return shown
}

// A Narrator writes a run one step at a time.
type Narrator struct{ t *teller }

// Narrator returns a Narrator for a model.
func (p Page) Narrator(system *ir.System) Narrator {
	return Narrator{newTeller(p, system, ir.Observational)}
}

// Step writes a step under a label. With no state before it, it is the start.
func (n Narrator) Step(label string, before explain.State, step *explain.Step) {
	label = fmt.Sprintf("%5s  ", label)
	if before != nil {
		n.t.step(label, before, step)
		return
	}
	n.t.list(label, n.t.start(step.State))
	n.t.facts(step.Facts)
}
