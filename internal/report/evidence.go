package report

import (
	"fmt"
	"slices"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
)

// A traceWriter writes a tree of evidence as a series of numbered runs.
type traceWriter struct {
	Page
	Speller
	system *ir.System
	named  []*ir.Var
	view   ir.View
	runs   int
	// relevant is what to show of a wide state. If it is nil, states are shown whole.
	relevant *relevance
}

// A numberedRun has a number by which later runs can refer to it.
type numberedRun struct {
	*explain.Trace
	number int
	start  int // the time of its first step
}

const margin = "       " // as wide as a step's number

func newTraceWriter(p Page, system *ir.System, view ir.View) *traceWriter {
	return &traceWriter{Page: p, Speller: NewSpeller(system), system: system, named: system.Named(), view: view}
}

func length(t *explain.Trace) string {
	text := count(len(t.Steps)-1, "step")
	if t.Loop >= 0 {
		text += " and a loop"
	}
	if t.MayNotBeShortest {
		text += " (not known to be shortest)"
	}
	return text
}

// write writes the evidence for a formula, which may be nil.
func (t *traceWriter) write(trace *explain.Trace, about *ir.Formula) {
	if !t.Full {
		t.relevant = newRelevance(t.system, trace, about)
	}
	t.runs++
	t.list(stepLabel(0), t.start(trace.Steps[0].State))
	t.rest(numberedRun{trace, t.runs, 0}, 0)
}

func stepLabel(time int) string { return fmt.Sprintf("%5d  ", time) }

func rangeLabel(from, to int) string { return fmt.Sprintf("%5s  ", fmt.Sprint(from, "-", to)) }

func (t *traceWriter) start(state explain.State) []string {
	values := t.leading(t.named, state)
	if len(values) == 0 {
		return []string{"start"}
	}
	values[0] = "start: " + values[0]
	return values
}

// rest writes a run from just after a step that has been shown, then its branches.
func (t *traceWriter) rest(r numberedRun, shown int) {
	t.facts(r.Steps[shown].Facts)
	for _, s := range t.segments(r.Trace, shown+1) {
		if s.first == s.last {
			t.step(stepLabel(r.start+s.first), r.Steps[s.first-1].State, r.Steps[s.first])
		} else {
			t.folded(r, s)
		}
	}
	t.loop(r)
	for i, step := range r.Steps {
		for _, s := range step.Strategies {
			t.strategy(r.place(i), s)
		}
		for _, branch := range step.Branches {
			t.branch(r, i, branch)
		}
	}
}

func (t *traceWriter) loop(r numberedRun) {
	const label = " loop  "
	switch {
	case r.Loop == len(r.Steps)-1 && len(r.LoopActions) == 0:
		t.prose(plain, label, "it stays in this state for ever")
	case r.Loop >= 0:
		t.step(label, r.Last().State, &explain.Step{State: r.Steps[r.Loop].State, Actions: r.LoopActions})
		t.prose(plain, margin, fmt.Sprintf("this is the state of step %d again, and so on for ever", r.start+r.Loop))
	}
}

// step writes the actions and the variables that they changed.
func (t *traceWriter) step(label string, before explain.State, step *explain.Step) {
	t.list(label, t.effect(step.Actions, before, step.State))
	t.facts(step.Facts)
}

// effect returns the items of "cause, cause: change, change".
func (t *traceWriter) effect(causes []string, before, after explain.State) []string {
	changes := t.Changes(t.named, before, after)
	if len(changes) == 0 {
		changes = []string{"no variable changes"}
	}
	if len(causes) == 0 {
		return changes
	}
	last := len(causes) - 1
	return slices.Concat(causes[:last], []string{causes[last] + ": " + changes[0]}, changes[1:])
}

func (t *traceWriter) facts(facts []explain.Fact) {
	for _, fact := range facts {
		text := Shorten(fact.Formula.String(), 3*width)
		if fact.Holds {
			t.prose(green, margin+"true:  ", text)
		} else {
			t.prose(red, margin+"false: ", text)
		}
	}
}

// A StepWriter writes a run one step at a time.
type StepWriter struct{ t *traceWriter }

// StepWriter returns a StepWriter for a model.
func (p Page) StepWriter(system *ir.System) StepWriter {
	return StepWriter{newTraceWriter(p, system, ir.Observational)}
}

// Step writes a step under a label. With no state before it, it is the start.
func (w StepWriter) Step(label string, before explain.State, step *explain.Step) {
	label = fmt.Sprintf("%5s  ", label)
	if before != nil {
		w.t.step(label, before, step)
		return
	}
	w.t.list(label, w.t.start(step.State))
	w.t.facts(step.Facts)
}
