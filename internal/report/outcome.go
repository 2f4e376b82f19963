// Package report writes what a check has found.
//
// Verdicts, warnings and evidence go in. Text for a terminal, or JSON, comes out.
package report

import (
	"math/big"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
)

// An Outcome is all that checking a model has found so far.
type Outcome struct {
	File            string
	States          *big.Int // nil if they were not all found, or there are several implementations
	Implementations int      // 0 unless the model is a knowledge-based program
	Difference      string   // says where two of several implementations part
	Findings        []*Finding
	Warnings        []explain.Warning
	System          *ir.System // that the warnings' traces belong to
}

// A Finding is a verdict with its evidence.
type Finding struct {
	check.Result
	Implementation int // the one of several that the spec fails in, from 1
	Trace          *explain.Trace
	System         *ir.System // that the trace belongs to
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

// Unexpected reports whether there is a verdict, and it is not the one that the spec expects.
func (f *Finding) Unexpected() bool { return f.Verdict != check.Undecided && !f.AsExpected() }
