package ctlk

import (
	"context"
	"errors"
	"math/big"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/walk"
)

// A Run is a path from an initial state, made step by step. It may be empty, and it never changes.
type Run struct {
	model *Model
	walk  *walk.Run
}

var errEmptyRun = errors.New("the run has no state yet")

// Start returns the empty run, whose moves are to the initial states.
func (m *Model) Start(ctx context.Context) (*Run, error) {
	run := &Run{model: m}
	if err := run.ask(ctx, func(c *check.Checker) { run.walk = walk.Start(c) }); err != nil {
		return nil, err
	}
	return run, nil
}

func (r *Run) ask(ctx context.Context, work func(*check.Checker)) error {
	return r.model.space.Run(ctx, "run", work)
}

// Len returns the number of states in the run.
func (r *Run) Len() int { return len(r.walk.Steps) }

// Prefix returns the run of the first n states. There must be that many.
func (r *Run) Prefix(n int) *Run { return &Run{r.model, r.walk.Prefix(n)} }

// Steps returns the steps from the one with that index on.
func (r *Run) Steps(ctx context.Context, from int) (steps []Step, err error) {
	err = r.ask(ctx, func(c *check.Checker) {
		for i := from; i < r.Len(); i++ {
			steps = append(steps, newStep(c.System, r.stateBefore(i), r.walk.Steps[i]))
		}
	})
	return steps, err
}

func (r *Run) stateBefore(step int) explain.State {
	if step == 0 {
		return nil
	}
	return r.walk.Steps[step-1].State
}

// Extend returns the run with as many of the steps as the model allows. The steps may be moves, or evidence,
// or of another version of the model: a variable that they leave out takes any value that fits.
func (r *Run) Extend(ctx context.Context, steps ...Step) (*Run, error) {
	descriptions := make([]walk.Description, len(steps))
	for i, step := range steps {
		descriptions[i] = step.description()
	}
	longer := &Run{model: r.model}
	if err := r.ask(ctx, func(*check.Checker) { longer.walk = r.walk.Extend(descriptions) }); err != nil {
		return nil, err
	}
	return longer, nil
}

func (s Step) description() walk.Description {
	return walk.Description{Actions: s.Actions, Values: s.State, Hidden: s.Hidden}
}

// MoveOptions pick a page of moves.
type MoveOptions struct {
	Action        string // one of Moves.Actions, or empty for any
	Where         string // a formula that must hold after the move, or empty
	Offset, Limit int
}

// Moves are ways to go on with a run. The step with which an interleaved model may always idle is not among them.
type Moves struct {
	Steps   []Step   // the page that was asked for
	More    bool     // another page follows
	States  *big.Int // that all the pages lead to
	Actions []string // that are possible here whatever the options, without their arguments
	Fair    bool     // a fair run can go on from here
}

// Moves returns a page of the moves from the last state. It is quick however many there are.
func (r *Run) Moves(ctx context.Context, options MoveOptions) (moves *Moves, err error) {
	err = r.ask(ctx, func(c *check.Checker) {
		filter := walk.Filter{Action: options.Action, Offset: options.Offset, Limit: max(0, options.Limit)}
		if options.Where != "" {
			filter.Where = parse(c, options.Where, Observational)
		}
		found := r.walk.Moves(filter)
		moves = &Moves{More: found.More, States: found.States, Actions: found.Actions, Fair: found.Fair}
		for _, step := range found.Page {
			moves.Steps = append(moves.Steps, newStep(c.System, r.stateBefore(r.Len()), step))
		}
	})
	return moves, err
}

// Truth returns a formula's value at each step. It ends early if the run reaches a state that begins no fair run.
func (r *Run) Truth(ctx context.Context, formula string, view View) (truth []bool, err error) {
	err = r.ask(ctx, func(c *check.Checker) { truth = r.walk.Truth(parse(c, formula, view)) })
	return truth, err
}

// Why returns the evidence for a formula's value in the last state, as a trace that starts there.
func (r *Run) Why(ctx context.Context, formula string, view View) (trace *Trace, err error) {
	if r.Len() == 0 {
		return nil, errEmptyRun
	}
	err = r.ask(ctx, func(c *check.Checker) { trace = newTrace(c.System, r.walk.Why(parse(c, formula, view))) })
	return trace, err
}

// parse reads a formula within a phase of work, which a mistake in it ends.
func parse(c *check.Checker, formula string, view View) *ir.Spec {
	return orStop(c.System.ParseFormula("1", formula, orStop(ir.ParseView(string(view)))))
}

// orStop returns a value, or ends the phase of work with the error.
func orStop[T any](value T, err error) T {
	if err != nil {
		bdd.Stop(err)
	}
	return value
}
