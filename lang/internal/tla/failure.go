package tla

import (
	"context"
	"slices"

	"ctlk/internal/digraph"
	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/search"
	"ctlk/lang/internal/tla/value"
)

// A watch is an obligation of a spec, and the way to ask the search for a run that breaks it.
type watch struct {
	obligation
	spec      int
	violation func() *search.Trace
}

func (l *lister) watch(spec int, o obligation, options *search.Options) {
	w := watch{obligation: o, spec: spec}
	named := core.Named{Name: l.goal.Specs[spec].Name, Expr: o.expr}
	switch o.kind {
	case initially:
		w.violation = l.watchInitial(o)
	case inEveryState:
		k := len(options.Invariants)
		options.Invariants = append(options.Invariants, named)
		w.violation = func() *search.Trace { return l.states.Violation(k) }
	case onEveryStep:
		k := len(options.Steps)
		options.Steps = append(options.Steps, named)
		w.violation = func() *search.Trace { return l.states.StepViolation(k) }
	case noDeadlock:
		options.Deadlock = true
		w.violation = func() *search.Trace { return l.states.Deadlock() }
	default:
		return
	}
	l.watched = append(l.watched, w)
}

// watchInitial returns the function that checks an obligation in the initial states found so far.
// A fault is no violation: it is met again when the specs are bound.
func (l *lister) watchInitial(o obligation) func() *search.Trace {
	next := 0
	return func() *search.Trace {
		for ; next < l.states.Initial(); next++ {
			if holds, err := l.compile(o.expr).Holds(l.states.State(next), nil); !holds && err == nil {
				l.Ration(ir.StatesAfterFailure)
				return l.states.TraceTo(next)
			}
		}
		return nil
	}
}

func (l *lister) Ration(states int) { l.deadline = min(l.deadline, l.states.Len()+states) }

func (l *lister) Failures() []ir.Failure {
	failures := l.suspects
	l.suspects = nil
	for _, w := range l.watched {
		if l.reported[w.spec] {
			continue
		}
		trace := w.violation()
		if trace == nil {
			continue
		}
		run := trace.States
		if w.kind == onEveryStep {
			run = run[:len(run)-1] // the evidence adds the step
		}
		l.reported[w.spec] = true
		failures = append(failures, l.failure(l.goal, w.spec, w.obligation, run))
	}
	return failures
}

// suspectLoops now and then offers the states so far as a failure of each property of liveness, since
// the search may never end. A fair run among them is one of the model: ENABLED does not depend on the list.
func (l *lister) suspectLoops(ctx context.Context, meter ir.Meter) error {
	const first, growth = 50_000, 8
	if !l.goal.SpecsOnly || l.states.Done() || l.states.Expanded() < max(first, growth*l.lookedAt) {
		return nil
	}
	l.lookedAt = l.states.Expanded()
	var b *binder
	for i, obligations := range l.goal.obligations {
		// More states can make a site know less.
		live := slices.DeleteFunc(slices.Clone(obligations), func(o obligation) bool {
			return o.kind != onFairRuns || hasKnowledge(o.expr) || slices.ContainsFunc(l.Fairness, hasKnowledge)
		})
		if len(live) == 0 {
			continue
		}
		if b == nil {
			b = l.binder(newListedSpace(l.newNarrator(), l.states, l.graph()))
			defer b.limit(ctx, meter)()
			b.bindFairness(l.goal)
		}
		spec := b.spec(l.goal.Specs[i], live)
		if b.err != nil {
			return b.err
		}
		part := *b.system
		part.Specs = []*ir.Spec{spec}
		l.suspects = append(l.suspects, ir.Failure{Spec: i, Run: &part})
	}
	return nil
}

// A path is the stateList of one run.
type path []core.State

func (p path) Initial() int { return 1 }

func (p path) Row(i int) []uint32 { return slices.Repeat([]uint32{uint32(i)}, len(p[i])) }

func (p path) Values(variable int) []value.Value {
	return mapped(p, func(state core.State) value.Value { return state[variable] })
}

func (p path) TraceTo(i int) *search.Trace { return &search.Trace{States: p[:i+1], End: i} }

// failure returns the System of one run, at whose end an obligation is broken.
func (n *narrator) failure(g *goal, spec int, o obligation, run []core.State) ir.Failure {
	steps := &digraph.Graph{First: []int32{0}, Label: make([]int32, len(run)-1), Stutters: true}
	for from := range run {
		if from+1 < len(run) {
			steps.To = append(steps.To, int32(from+1))
		}
		steps.First = append(steps.First, int32(len(steps.To)))
	}
	// The System outlives the work on this goroutine, so it has an interpreter of its own.
	own := n.newNarrator()
	space := newListedSpace(own, path(run), steps)
	space.ends = map[obligation]int{o: len(run) - 1}
	system := space.system()
	system.Events = []*ir.Event{{}}
	b := newBinder(own, space, system, func(int) []*ir.Var { return system.Vars })
	system.Specs = []*ir.Spec{b.spec(g.Specs[spec], []obligation{o})}
	return ir.Failure{Spec: spec, Run: system}
}
