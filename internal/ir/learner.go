package ir

import (
	"context"
	"errors"
)

// A Learner finds the variables and steps of a model whose text declares no types. It has
// two methods, which package learn races: to list the states, and to guess an encoding.
type Learner interface {
	// Search begins to list the states. An error in any method that is a Diagnostics is the model's fault.
	Search(ctx context.Context, goal Goal) (Search, error)
}

// A Goal says what a learnt System is for.
type Goal struct {
	Specs []*Spec // read by the Learner's front end; the learnt System has their counterparts, in order
	// SpecsOnly allows a System that is right only for the count of states and for the specs.
	SpecsOnly bool
}

// A Meter is told of work, in units of about one step on a decision diagram. Its error ends the work.
type Meter func(work int64) error

// A Search lists states, nearest first.
type Search interface {
	// Advance does a little more, and reports whether the search has ended.
	Advance(ctx context.Context, meter Meter) (ended bool, err error)
	// Size returns the number of states so far, and about how much memory they take.
	Size() (states int, bytes int64)
	// Failures returns those found since the last call.
	// After one that a finite run shows, the search rations itself to StatesAfterFailure.
	Failures() []Failure
	// Ration ends the search after so many more states, if nothing ends it sooner.
	Ration(states int)
	// System returns what an ended search found. The error is ErrBudget if that is not all.
	System(ctx context.Context, meter Meter) (*System, error)
	// Encoder returns one that starts from the states so far, and can be used on another goroutine.
	Encoder() Encoder
}

// StatesAfterFailure is enough for a small model to get all its verdicts.
const StatesAfterFailure = 100_000

// A Failure is a part of a model in which a spec is expected to fail.
// If it does, it fails whatever the other states are.
type Failure struct {
	Spec int     // in Goal.Specs
	Run  *System // has only those runs, and that spec
}

// An Encoder guesses the values that each variable takes.
type Encoder interface {
	// Encode returns the System of the steps that stay within the present guess.
	Encode(ctx context.Context, meter Meter) (*System, error)
	// Audit reports whether the last System is exact. If it is not, the next guess is wider.
	Audit(ctx context.Context, reached Reached) (exact bool, err error)
	// Confirm checks that a run of the last System, which is not known to be exact, refutes a spec.
	Confirm(spec int, run [][]int64) (Failure, bool)
}

// Reached is the reachable states of a System.
type Reached interface {
	// Find returns, for each condition, a state in which it holds for some choices, or nil.
	Find(ctx context.Context, conditions []*Expr) ([][]int64, error)
	// RunTo returns a shortest run to a state in which a condition holds, or nil.
	RunTo(ctx context.Context, condition *Expr) ([][]int64, error)
}

// ErrBudget says why the search for states was given up.
var ErrBudget = errors.New("another spec fails, and the search for all states ran past its budget; " +
	"choose this spec with --spec to search on")

// ErrIrregular says that an Encoder cannot handle a model.
var ErrIrregular = errors.New("the model has no symbolic encoding")
