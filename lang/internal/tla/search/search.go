// Package search lists the reachable states of a TLA+ model, nearest first.
//
// A model and claims about it go in. Out come numbered states, the steps between
// them, and a shortest run that breaks each claim. The states are those that TLC
// counts. As in TLC, claims are also checked one step outside the constraints.
//
// A state is a row with a number for each variable's value. States are expanded a
// batch at a time on all cores, and numbered in one order whatever the number of cores.
package search

import (
	"context"
	"math"
	"runtime"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/eval"
	"ctlk/lang/internal/tla/value"
)

// Options say what to check, and what to keep.
type Options struct {
	Invariants []core.Named
	Steps      []core.Named // actions that every step to a different state must satisfy
	Deadlock   bool
	Edges      bool
	Workers    int // 0 for one on each core
}

// An Edge is a step to a different state, by one of Search.Actions.
type Edge struct{ To, Action int32 }

// statesAfterFailure is how many more states are sought once a claim is broken.
const statesAfterFailure = 100_000

// A Search belongs to one goroutine.
type Search struct {
	model   *core.Model
	options Options
	actions []core.Action

	claims            []*claim
	invariants, steps []*claim
	deadlock          claim

	values   []value.Table // by variable
	parts    value.Table   // of those
	states   rowSet
	parents  []int32
	edges    []Edge
	edgeEnds []int // of each expanded state's edges

	starts            *starts // nil once all initial states are listed
	initial, expanded int
	limit             int // the number of states past which the search is given up
	fault             error
	faultRun          *Trace
	work, valueBytes  int64

	batch
	crew
}

// New prepares a search. It evaluates no state.
func New(model *core.Model, options Options) (*Search, error) {
	first := eval.New(model)
	actions, err := first.Actions()
	if err != nil {
		return nil, err
	}
	width := len(model.Variables)
	s := &Search{model: model, options: options, actions: actions, values: make([]value.Table, width)}
	s.states.width, s.fresh.width, s.limit = width, width, math.MaxInt32/2
	s.edgeEnds = []int{0}
	s.addClaim(claim{constrains: true}, model.Constraints...)
	s.addClaim(claim{constrains: true, onSteps: true}, model.ActionConstraints...)
	for _, invariant := range options.Invariants {
		s.invariants = append(s.invariants, s.addClaim(claim{}, invariant))
	}
	for _, step := range options.Steps {
		s.steps = append(s.steps, s.addClaim(claim{onSteps: true}, step))
	}
	if options.Workers == 0 {
		s.options.Workers = min(runtime.GOMAXPROCS(0), maxWorkers)
	}
	s.sampler = s.newWorker(samplerEntries)
	if model.Init != nil {
		s.starts = newStarts(model, first)
		runtime.AddCleanup(s, func(stop func()) { go stop() }, s.starts.stop)
	}
	return s, nil
}

// Run lists about so many more initial states, or expands so many. The only
// error is that of the context, after which the search cannot go on.
func (s *Search) Run(ctx context.Context, states int) error {
	const largestBatch = 1 << 13
	s.ctx = ctx
	for states > 0 && !s.Done() && ctx.Err() == nil {
		size := min(states, largestBatch)
		if s.starts != nil {
			s.start(size)
		} else {
			size = min(size, s.Len()-s.expanded)
			s.expand(size)
		}
		states -= size
	}
	if err := s.poll(); err != nil {
		s.fault, s.faultRun = err, nil
		return err
	}
	return nil
}

func (s *Search) poll() error { return context.Cause(s.ctx) }

// Complete reports whether all states have been listed and checked.
func (s *Search) Complete() bool { return s.starts == nil && s.expanded == s.Len() && s.fault == nil }

// Done reports whether the search is complete, has met a fault, or has gone on long enough after a failure.
func (s *Search) Done() bool { return s.Complete() || s.fault != nil || s.Len() > s.limit }

// Len returns the number of states so far.
func (s *Search) Len() int { return s.states.count }

// Initial returns the number of initial states so far. They come first.
func (s *Search) Initial() int { return s.initial }

// Expanded returns the number of states whose successors are listed.
func (s *Search) Expanded() int { return s.expanded }

// Work estimates what has been done, in the interpreter's units. It depends only on the calls of Run.
func (s *Search) Work() int64 { return s.work }

// Bytes estimates the memory that the states and edges take.
func (s *Search) Bytes() int64 {
	return s.states.bytes() + s.valueBytes + int64(4*cap(s.parents)+8*cap(s.edges)+16*cap(s.edgeEnds))
}

// State returns a state, in a new slice.
func (s *Search) State(i int) core.State {
	return s.decode(make(core.State, len(s.values)), s.Row(i), nil)
}

// Row returns, for each variable, the index in Values of its value in a state. It is read-only.
func (s *Search) Row(i int) []uint32 { return s.states.row(i) }

// Values returns those of a variable, in the states so far and one step outside the constraints.
// The search never changes the returned slice's contents.
func (s *Search) Values(variable int) []value.Value { return s.values[variable].Values() }

// Parent returns the state before one on a shortest run, or -1 if it is initial.
func (s *Search) Parent(i int) int { return int(s.parents[i]) }

// Actions returns the parts of the next-state relation.
func (s *Search) Actions() []core.Action { return s.actions }

// Edges returns those from an expanded state, one for each action and end. It needs Options.Edges.
func (s *Search) Edges(from int) []Edge { return s.edges[s.edgeEnds[from]:s.edgeEnds[from+1]] }
