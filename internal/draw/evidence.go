package draw

import (
	"fmt"
	"strings"

	"github.com/emicklei/dot"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/report"
)

// Evidence returns a tree of evidence in DOT. Runs share the nodes of a common beginning.
func Evidence(system *ir.System, f *report.Finding) string {
	t := tree{canvas: newCanvas(system), named: report.Named(system.Vars), boxes: map[string]*box{}}
	t.run(f.Details(), nil)
	for _, b := range t.boxes {
		b.Attr("label", label(b.lines...))
	}
	c := t.canvas
	c.Attr("label", label(fmt.Sprintf("Spec %s %v:", f.Spec.Name, f.Verdict), f.Spec.Formula.String(), "Each state after the first lists what changed.", ""))
	return c.String()
}

type tree struct {
	*canvas
	named []*ir.Var
	first explain.State
	boxes map[string]*box // by their parent and state
}

type box struct {
	dot.Node
	lines []string
	facts map[string]bool
}

// run draws a trace that starts at a box, or else at an initial state, and returns its last box.
func (t *tree) run(trace *explain.Trace, start *box) *box {
	boxes := make([]*box, len(trace.Steps))
	for i, step := range trace.Steps {
		switch {
		case i > 0:
			boxes[i] = t.successor(boxes[i-1], trace.Steps[i-1].State, step)
		case start != nil:
			boxes[i] = start
		default:
			boxes[i] = t.initial(step.State)
		}
		for _, fact := range step.Facts {
			boxes[i].note(fact)
		}
	}
	last := boxes[len(boxes)-1]
	if trace.Loop >= 0 {
		t.step(last.Node, boxes[trace.Loop].Node, append([]string{"for ever"}, trace.LoopActions...))
	}
	for i, step := range trace.Steps {
		for _, b := range step.Branches {
			t.branch(boxes[i], b)
		}
	}
	return last
}

func (t *tree) branch(from *box, b *explain.Branch) {
	switch who := strings.Join(ir.Names(b.Agents), ", "); b.Kind {
	case explain.Future:
		t.run(b.Trace, from)
	case explain.Compliant:
		t.link(from.Node, t.run(b.Trace, nil).Node, who).Attr("label", label(" "+who+" is not red there"))
	default:
		t.link(from.Node, t.run(b.Trace, nil).Node, who).Attr("label", label(" same to "+who))
	}
}

func (t *tree) box(key string, lines []string) (b *box, isNew bool) {
	if t.boxes[key] != nil {
		return t.boxes[key], false
	}
	t.boxes[key] = &box{t.Node(fmt.Sprintf("%09d", len(t.boxes))), lines, map[string]bool{}}
	return t.boxes[key], true
}

func (t *tree) initial(state explain.State) *box {
	lines := t.Values(t.named, state)
	if t.first == nil {
		t.first = state
	} else {
		lines = append([]string{"as the first start, but"}, t.Values(report.Differing(t.named, t.first, state), state)...)
	}
	b, _ := t.box(fmt.Sprint(state), lines)
	markInitial(b.Node)
	return b
}

func (t *tree) successor(parent *box, before explain.State, step *explain.Step) *box {
	lines := t.Values(report.Differing(t.named, before, step.State), step.State)
	if len(lines) == 0 {
		lines = []string{"no variable changes"}
	}
	b, isNew := t.box(fmt.Sprint(parent.ID(), step.State), lines)
	if isNew {
		t.step(parent.Node, b.Node, step.Actions)
	}
	return b
}

func (b *box) note(fact explain.Fact) {
	line := fmt.Sprintf("%v: %v", fact.Holds, fact.Formula)
	if b.facts[line] {
		return
	}
	if len(b.facts) == 0 {
		b.lines = append(b.lines, "")
		b.Attr("fillcolor", trueFill)
	}
	if b.facts[line], b.lines = true, append(b.lines, line); !fact.Holds {
		b.Attr("fillcolor", falseFill)
	}
}
