package ctlk

import (
	"context"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/report"
)

// A Verdict is the answer to a formula.
type Verdict string

// The verdicts, named as in the command's output.
const (
	Holds     Verdict = "holds"
	Fails     Verdict = "fails"
	Undecided Verdict = "undecided"
)

// A Result is a verdict, with what a reader should know about it.
type Result struct {
	Verdict Verdict
	Reason  string // why it is Undecided
	Vacuous bool   // it holds only because a premise is never true
	Notes   []string

	model   *Model
	checker *check.Checker // in which the verdict was found
	found   check.Result
}

// Evidence searches for a counterexample if the formula fails, or a witness if it
// holds. It is nil if the formula is undecided, or holds with no run to show.
func (r *Result) Evidence(ctx context.Context) (trace *Trace, err error) {
	if r.found.Verdict == check.Undecided {
		return nil, nil
	}
	err = r.model.space.Lock(ctx, func() error {
		found, err := explain.Evidence(ctx, r.checker, r.found)
		if found != nil {
			trace = newTrace(r.checker.System, found)
		}
		return err
	})
	return trace, err
}

// A Trace is a run of the model, or the beginning of one.
type Trace struct {
	Steps []Step
	// Loop is -1, or the index of the step that follows the last one, for ever.
	Loop        int
	LoopActions []string // lead from the last step back to that one
}

// A Step is a point of a Trace.
type Step struct {
	Actions  []string          // led here from the step before
	State    map[string]string // each variable's value, both spelt as in the model
	Facts    []Fact            // what is true or false here that matters
	Branches []Branch          // the evidence for those facts that need other runs
}

// A Fact is the truth of a formula at a Step.
type Fact struct {
	Formula string
	Holds   bool
}

// A BranchKind tells how a Branch relates to its Step.
type BranchKind string

// The kinds of branch, named as in the command's JSON.
const (
	// Future is another continuation, whose first state is the step's.
	Future BranchKind = "future"
	// LooksSame is a run from the start to a point that the agents together cannot tell from the step.
	LooksSame BranchKind = "looks-same"
	// Compliant is a run from the start to a state in which the agent is not red.
	Compliant BranchKind = "compliant"
)

// A Branch is the evidence for a Fact.
type Branch struct {
	Kind   BranchKind
	Fact   Fact
	Agents []string
	Trace  *Trace
}

func newTrace(system *ir.System, found *explain.Trace) *Trace {
	fact := func(f explain.Fact) Fact { return Fact{f.Formula.String(), f.Holds} }
	trace := &Trace{Loop: found.Loop, LoopActions: found.LoopActions}
	for _, s := range found.Steps {
		step := Step{Actions: s.Actions, State: report.ValueMap(system, s.State)}
		for _, f := range s.Facts {
			step.Facts = append(step.Facts, fact(f))
		}
		for _, b := range s.Branches {
			step.Branches = append(step.Branches, Branch{BranchKind(b.Kind.String()), fact(b.Fact), ir.Names(b.Agents), newTrace(system, b.Trace)})
		}
		trace.Steps = append(trace.Steps, step)
	}
	return trace
}
