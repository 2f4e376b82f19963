package tla

import (
	"context"
	"errors"
	"math"
	"slices"

	"ctlk/internal/digraph"
	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/search"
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
	// suspects is the failures that suspectLoops has to offer, and lookedAt the states that it last had.
	suspects []ir.Failure
	lookedAt int
	// startWork is that on the initial states.
	startWork int64
	// deadline is the number of states to expand at most. The search sets its own for the failures that it finds.
	deadline int
}

// Search checks the module's assumptions, and begins to list its states.
func (m *module) Search(ctx context.Context, wanted ir.Goal) (ir.Search, error) {
	l := &lister{narrator: m.newNarrator(), reported: map[int]bool{}, deadline: math.MaxInt}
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
	b := l.binder(newListedSpace(l.narrator, l.states, l.graph()))
	if l.goal.needsRuns() {
		b.bindFairness(l.goal)
	}
	for _, o := range slices.Concat(l.goal.obligations...) {
		if o.kind == onFairRuns {
			b.fairFormula(o.expr)
		}
	}
	return b.err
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
	if err := l.suspectLoops(ctx, meter); err != nil {
		return false, err
	}
	run, fault := l.states.Fault()
	if fault != nil && run != nil {
		fault = l.withRun(fault, run.States)
	}
	return l.states.Done() || l.states.Expanded() > l.deadline, fault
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
	b := l.binder(space)
	return b.system, b.bind(l.goal)
}

// binder returns that of a new System of the listed states.
func (l *lister) binder(space *listedSpace) *binder {
	system := space.system()
	for _, action := range l.states.Actions() {
		system.Events = append(system.Events, &ir.Event{Name: action.String(), Pos: action.Expr.Pos})
	}
	return newBinder(space.narrator, space, system, space.piecesOf)
}

// graph returns the steps. If only invariants and the like are wanted, it has just those on the shortest runs.
func (l *lister) graph() *digraph.Graph {
	states := l.states.Len()
	g := &digraph.Graph{First: make([]int32, states+1), Stutters: true}
	if l.goal.needsRuns() {
		for from := range states {
			for _, edge := range l.edges(from) {
				g.To, g.Label = append(g.To, edge.To), append(g.Label, edge.Action)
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

func (l *lister) edges(from int) []search.Edge {
	if from >= l.states.Expanded() {
		return nil
	}
	return l.states.Edges(from)
}
