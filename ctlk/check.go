package ctlk

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/report"
	"ctlk/internal/safe"
	"ctlk/internal/synth"
)

// Check fills in the report, once. It finds every verdict before it seeks any
// evidence, so that a limit costs as few as it can.
//
// A limit, or the end of the context, is no error: the verdicts found stand, and the
// other specs are undecided. The error is for a fault in the model, which ends the
// check, or for faults in some specs, which are then undecided while the rest are checked.
func (r *Report) Check(ctx context.Context) error {
	var faults ir.Diagnostics
	early := func(partial *check.Checker, result check.Result) bool { return r.keepEarly(ctx, partial, result) }
	err := r.model.space.ForSpecs(ctx, early, func(family *synth.Family) error {
		r.update(func() { r.begin(family) })
		faults = r.decideAll(ctx, family)
		if family.Single() {
			r.warn(ctx, family)
		}
		r.explainAll(ctx)
		return nil
	})
	if isFault(err) {
		return err
	}
	r.Stop(err)
	return faults.Err()
}

func (r *Report) begin(family *synth.Family) {
	r.opened = true
	r.outcome.States, r.outcome.Implementations = family.States(), family.Count()
	r.outcome.Difference = family.Difference()
	r.options.Results.write(func(page report.Page) { page.Heading(&r.outcome) })
}

// keepEarly keeps a failure for use if the search never ends, and says whether to end it now.
func (r *Report) keepEarly(ctx context.Context, partial *check.Checker, result check.Result) (stop bool) {
	finding := report.Finding{Result: result, System: partial.System}
	if !r.options.NoTraces {
		var err error
		if finding.Trace, err = explain.Evidence(ctx, partial, result); err != nil {
			noteNoTrace(&finding, err)
		}
	}
	r.update(func() {
		r.early[slices.Index(r.model.space.Model().System().Specs, result.Spec)] = finding
		r.options.Early.write(func(page report.Page) {
			page.Verdict(&finding, r.nameWidth)
			if finding.Trace != nil {
				page.Evidence(&finding)
			}
		})
	})
	return r.options.FailFast && finding.Unexpected()
}

func noteNoTrace(finding *report.Finding, err error) {
	finding.Notes = append(slices.Clip(finding.Notes), "no trace: "+err.Error())
}

// decideAll returns the faults in the specs.
func (r *Report) decideAll(ctx context.Context, family *synth.Family) (faults ir.Diagnostics) {
	for i, spec := range r.model.space.System().Specs {
		v, err := decideIn(ctx, family, spec)
		if own, faulty := errors.AsType[ir.Diagnostics](err); faulty {
			v = verdict{}
			v.Spec, v.Reason = spec, own[0].Headline()
			for _, d := range own {
				faults.Add(d.Pos, d.Message)
			}
		}
		r.update(func() {
			if early, found := r.early[i]; found && v.Verdict == check.Undecided {
				v = verdict{Finding: early}
			}
			r.verdicts[i], r.decided = v, i+1
			r.options.Results.write(func(page report.Page) { page.Verdict(&v.Finding, r.nameWidth) })
		})
		reason := context.Cause(ctx)
		if r.options.FailFast && v.Unexpected() {
			reason = check.ErrStopped
		}
		if reason != nil {
			r.update(func() { r.closeVerdicts(reason) })
			break
		}
	}
	return faults
}

func (r *Report) warn(ctx context.Context, family *synth.Family) {
	checker, err := family.Checker(ctx)
	if err != nil {
		return
	}
	warnings := explain.Warnings(ctx, checker, !r.options.NoTraces)
	r.update(func() {
		r.outcome.System, r.outcome.Warnings = checker.System, warnings
		r.writeWarnings()
	})
}

func (r *Report) explainAll(ctx context.Context) {
	if r.options.NoTraces {
		return
	}
	for i := range r.verdicts {
		var v verdict
		r.update(func() { v = r.verdicts[i] })
		if v.Verdict == check.Fails || r.options.Witnesses {
			finding, err := v.explained(ctx)
			r.update(func() { r.keepEvidence(i, finding, err) })
		}
	}
}

func (r *Report) keepEvidence(i int, explained *report.Finding, err error) {
	r.explained = i + 1
	finding := &r.verdicts[i].Finding
	switch {
	case err == nil:
		*finding = *explained
	case !r.recoverEarly(i):
		noteNoTrace(finding, err)
		r.options.Warnings.write(func(page report.Page) {
			fmt.Fprintln(page.Out, safe.Line(fmt.Sprintf("ctlk: no trace for spec %s: %v", finding.Spec.Name, err)))
		})
	}
	if finding.Trace != nil {
		r.options.Results.write(func(page report.Page) { page.Evidence(finding) })
	}
}
