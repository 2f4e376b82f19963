package tla

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"ctlk/internal/digraph"
	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/search"
	"ctlk/lang/internal/tla/value"
)

// A lister is the ir.Search of a module.
type lister struct {
	*narrator
	goal   *goal
	states *search.Search
	// watched is the obligations that the search checks as it goes.
	watched  []watch
	reported map[int]bool // the specs whose failures have been returned
	paid     int64        // the search's work that a meter has been told of
	// startWork is that on the initial states.
	startWork int64
	// deadline is 0, or the number of states to expand at most. The search sets its own for the failures that it finds.
	deadline int
}

// A watch is an obligation of a spec, and the way to ask the search for a run that breaks it.
type watch struct {
	obligation
	spec      int
	violation func() *search.Trace
}

// Search checks the module's assumptions, and begins to list its states.
func (m *module) Search(ctx context.Context, wanted ir.Goal) (ir.Search, error) {
	l := &lister{narrator: m.newNarrator(), reported: map[int]bool{}}
	defer l.limit(ctx, nil)()
	if err := l.interpreter.CheckAssumptions(); err != nil {
		return nil, err
	}
	var err error
	if l.goal, err = l.split(wanted); err != nil {
		return nil, err
	}
	options := search.Options{Edges: l.goal.needsRuns()}
	// A failure ends the search before long, so it must not look for any if all states are wanted.
	if wanted.SpecsOnly {
		for i, obligations := range l.goal.obligations {
			for _, o := range obligations {
				l.watch(i, o, &options)
			}
		}
	}
	if l.states, err = search.New(m.Model, options); err != nil {
		return nil, err
	}
	return l, l.tryFormulas()
}

// tryFormulas binds the formulas to no states, so that what is not supported is refused before a long search.
func (l *lister) tryFormulas() error {
	space := newListedSpace(l.narrator, l.states, l.graph())
	b := newBinder(l.narrator, space, space.system(), space.piecesOf)
	if l.goal.needsRuns() {
		b.bindFairness()
	}
	for _, o := range slices.Concat(l.goal.obligations...) {
		if o.kind == onFairRuns {
			b.fairFormula(o.expr)
		}
	}
	return b.err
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
	const budget = 100_000
	next := 0
	return func() *search.Trace {
		for ; next < l.states.Initial(); next++ {
			if holds, err := l.compile(o.expr).Holds(l.states.State(next), nil); !holds && err == nil {
				l.deadline = cmp.Or(l.deadline, l.states.Len()+budget)
				return l.states.TraceTo(next)
			}
		}
		return nil
	}
}

func (l *lister) Advance(ctx context.Context, meter ir.Meter) (bool, error) {
	// Batches grow with the search, so that a small one is not overrun and a large one is not held up.
	const smallest, largest = 16, 4096
	if err := l.states.Run(ctx, min(largest, smallest+l.states.Len()/8)); err != nil {
		return false, err
	}
	if l.states.Expanded() == 0 {
		l.startWork = l.states.Work()
	}
	// The states that wait are work for certain. Paying for them now leaves the cores to the encoding.
	work := max(0, l.states.Work()+l.workAhead()-l.paid)
	l.paid += work
	if err := meter(work); err != nil {
		return false, err
	}
	run, fault := l.states.Fault()
	if fault != nil && run != nil {
		fault = l.withRun(fault, run.States)
	}
	return l.states.Done() || l.deadline > 0 && l.states.Expanded() > l.deadline, fault
}

// workAhead is a low estimate of the work on the states that are not expanded yet.
func (l *lister) workAhead() int64 {
	const fewest = 256 // with which an average means something
	expanded := l.states.Expanded()
	if expanded < fewest || len(l.reported) > 0 {
		return 0
	}
	return (l.states.Work() - l.startWork) / int64(expanded) * int64(l.states.Len()-expanded)
}

func (l *lister) Size() (int, int64) { return l.states.Len(), l.states.Bytes() }

func (l *lister) Failures() []ir.Failure {
	var failures []ir.Failure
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

func (l *lister) System(ctx context.Context, meter ir.Meter) (*ir.System, error) {
	if !l.states.Complete() {
		return nil, ir.ErrBudget
	}
	if l.states.Initial() == 0 && len(l.reported) > 0 {
		return nil, errors.New("no initial state is within the constraints")
	}
	defer l.limit(ctx, meter)()
	space := newListedSpace(l.narrator, l.states, l.graph())
	space.ends = map[obligation]int{}
	for _, w := range l.watched {
		if w.kind == initially {
			continue
		}
		space.ends[w.obligation] = nowhere
		if trace := w.violation(); trace != nil {
			space.ends[w.obligation] = trace.End
		}
	}
	system := space.system()
	for _, action := range l.states.Actions() {
		system.Events = append(system.Events, &ir.Event{Name: action.String(), Pos: action.Expr.Pos})
	}
	return system, newBinder(l.narrator, space, system, space.piecesOf).bind(l.goal)
}

// graph returns the steps. If only invariants and the like are wanted, it has just those on the shortest runs.
func (l *lister) graph() *digraph.Graph {
	states := l.states.Len()
	g := &digraph.Graph{First: make([]int32, states+1), Stutters: true}
	if l.goal.needsRuns() {
		for from := range states {
			for _, edge := range l.states.Edges(from) {
				g.To, g.Label = append(g.To, int32(edge.To)), append(g.Label, int32(edge.Action))
			}
			g.First[from+1] = int32(len(g.To))
		}
		return g
	}
	for to := range states {
		if parent := l.states.Parent(to); parent >= 0 {
			g.To = append(g.To, int32(parent))
		}
		g.First[to+1] = int32(len(g.To))
	}
	tree := g.Reversed()
	clear(tree.Label) // steps are named by System.Label
	return tree
}

// A path is the stateList of one run.
type path []core.State

func (p path) State(i int) core.State { return p[i] }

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
	space := newListedSpace(own, path(slices.Clone(run)), steps)
	space.ends = map[obligation]int{o: len(run) - 1}
	system := space.system()
	system.Events = []*ir.Event{{}}
	b := newBinder(own, space, system, func(int) []*ir.Var { return system.Vars })
	system.Specs = []*ir.Spec{b.spec(g.Specs[spec], []obligation{o})}
	return ir.Failure{Spec: spec, Run: system}
}
