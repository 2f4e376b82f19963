package ctlk

import (
	"context"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/report"
	"ctlk/internal/synth"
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

	Name       string // of the spec, as Model.Specs gives it
	AsExpected bool   // it holds, or it fails and the spec expects that
	// Implementation is the one that the formula fails in, from 1, if a program has several.
	Implementation int

	model *Model
	found verdict
}

// A verdict is a finding with what it takes to seek its evidence.
type verdict struct {
	report.Finding
	family *synth.Family // nil if there is nothing to seek
	result synth.Result
}

func decideIn(ctx context.Context, family *synth.Family, spec *ir.Spec) (verdict, error) {
	result, err := family.Check(ctx, spec)
	finding := report.Finding{Result: result.Result, Implementation: result.Implementation}
	return verdict{Finding: finding, family: family, result: result}, err
}

// explained returns the finding with its trace. The model must be locked.
func (v verdict) explained(ctx context.Context) (*report.Finding, error) {
	finding := v.Finding
	if v.Verdict == check.Undecided || v.family == nil || v.Trace != nil {
		return &finding, nil
	}
	checker, err := v.family.CheckerOf(ctx, v.result)
	if err != nil {
		return nil, err
	}
	finding.System = checker.System
	finding.Trace, err = explain.Evidence(ctx, checker, v.Result)
	return &finding, err
}

func (m *Model) newResult(name string, v verdict) *Result {
	return &Result{
		Verdict:        Verdict(v.Verdict.String()),
		Reason:         v.Reason,
		Vacuous:        len(v.Vacuous) > 0,
		Notes:          v.Notes,
		Name:           name,
		AsExpected:     v.AsExpected(),
		Implementation: v.Implementation,
		model:          m,
		found:          v,
	}
}

// finding returns the verdict with its trace, if it has one, and the System of that trace.
func (r *Result) finding(ctx context.Context) (finding *report.Finding, err error) {
	if r.found.Verdict == check.Undecided || r.found.Trace != nil {
		return &r.found.Finding, nil
	}
	err = r.model.space.Lock(ctx, func() error {
		finding, err = r.found.explained(ctx)
		return err
	})
	return finding, err
}

// Evidence searches for a counterexample if the formula fails, or a witness if it
// holds. It is nil if the formula is undecided, or holds with no run to show.
func (r *Result) Evidence(ctx context.Context) (trace *Trace, err error) {
	finding, err := r.finding(ctx)
	if err != nil || finding.Trace == nil {
		return nil, err
	}
	return newTrace(finding.System, finding.Trace), nil
}
