package report

import (
	"math/big"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
)

// An Outcome is all that checking a model has found so far.
type Outcome struct {
	File     string
	System   *ir.System // nil if a limit stopped the reading of it
	States   *big.Int   // nil if a limit stopped the search for them
	Findings []*Finding
	Warnings []explain.Warning
}

// A Finding is a verdict with its evidence.
type Finding struct {
	check.Result
	Trace *explain.Trace
}

// Details returns the trace without the fact that only repeats the verdict.
func (f *Finding) Details() *explain.Trace {
	trace, first := *f.Trace, *f.Trace.Steps[0]
	if len(first.Facts) > 0 && first.Facts[0].Formula.String() == f.Spec.Formula.String() {
		first.Facts = first.Facts[1:]
	}
	trace.Steps = append([]*explain.Step{&first}, trace.Steps[1:]...)
	return &trace
}

// Tally counts the specs whose verdict is not the expected one, and those with none.
func (o *Outcome) Tally() (unexpected, undecided int) {
	for _, f := range o.Findings {
		if f.Verdict == check.Undecided {
			undecided++
		} else if !f.AsExpected() {
			unexpected++
		}
	}
	return unexpected, undecided
}
