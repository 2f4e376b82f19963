package synth

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ctlk/internal/check"
	"ctlk/internal/ir"
)

// leastHorizon is how far a program with no finite memory is followed if no spec says how far.
const leastHorizon = 4

// bounded follows the program as far as the specs look, with a record of all that is observed until then.
func (t *timed) bounded(ctx context.Context) (*member, error) {
	if slices.ContainsFunc(t.program.Fairness, func(f ir.Fairness) bool { return f.Kind == ir.Often }) && t.within == nil {
		return nil, errors.New("under perfect recall no finite memory was found for the program, " +
			"so it is not known which states begin a fair run; use the clock view")
	}
	horizon := t.horizon
	if horizon == 0 {
		horizon = leastHorizon
	}
	d := newDesign(t.program, t.within)
	d.keepObservations(horizon - 1)
	line, err := unroll(ctx, d, t.options, horizon, unlimited)
	if err != nil {
		return nil, err
	}
	return t.open(ctx, line.implementation(len(d.formulas)))
}

func knownUntil(horizon int) error {
	const reason = "under perfect recall no finite memory was found for the program, so it is known only up to time %d"
	return fmt.Errorf(reason, horizon)
}

// lookahead returns the latest time that a spec speaks of, which may be Forever.
func lookahead(spec *ir.Spec) int {
	ahead := map[*ir.Formula]int{}
	for _, f := range subformulas(spec.Formula, func(*ir.Formula) bool { return true }) {
		for _, arg := range f.Args {
			ahead[f] = max(ahead[f], ahead[arg])
		}
		switch op := f.Op; {
		case op == ir.EX || op == ir.AX || op == ir.Next || op == ir.CanX:
			ahead[f]++
		case op == ir.SomePath || op == ir.AllPaths:
		case isTemporal(op), op.IsEpistemic() && spec.View == ir.Observational, check.IsFixpoint(op) && ahead[f] > 0:
			return Forever
		}
	}
	return ahead[spec.Formula]
}

// checkBounded checks a spec on an implementation that is known only up to some time,
// and follows the program further if the spec needs that.
func (f *Family) checkBounded(ctx context.Context, m *member, spec *ir.Spec) (result Result, err error) {
	result.member = m
	ahead := lookahead(spec)
	if ahead == Forever {
		return f.refuteEarly(ctx, m, spec)
	}
	if ahead > m.horizon() {
		t := timed{program: f.model, options: f.options, horizon: ahead}
		result.member, err = t.bounded(ctx)
		if err != nil {
			return undecided(m, spec, err)
		}
		f.members[0] = result.member
	}
	adopted := result.member.adopt(spec)
	adopted.Tight = nil // its reading may look further
	result.Result, err = result.member.checker.Check(ctx, adopted)
	return result, err
}

// refuteEarly looks for a failure of an invariant in the times that are known. All else is undecided.
func (f *Family) refuteEarly(ctx context.Context, m *member, spec *ir.Spec) (Result, error) {
	invariant := spec.Formula
	if invariant.Op == ir.AllPaths {
		invariant = invariant.Args[0]
	}
	always := invariant.Op == ir.AG || invariant.Op == ir.Globally
	modal := func(g *ir.Formula) bool { return g.Op != ir.Atom && !g.Op.IsBoolean() }
	if always && len(subformulas(invariant.Args[0], modal)) == 0 {
		result, err := m.checker.Check(ctx, m.adopt(spec))
		if err != nil || result.Verdict == check.Fails {
			return Result{Result: result, member: m}, err
		}
	}
	const reason = "%w, and the spec looks further; use next-time operators alone, or the clock view"
	return undecided(m, spec, fmt.Errorf(reason, knownUntil(m.horizon())))
}

// undecided gives a limit as the reason for having no verdict. A fault stays an error.
func undecided(m *member, spec *ir.Spec, err error) (Result, error) {
	result := Result{member: m}
	if isFault(err) {
		return result, err
	}
	result.Spec, result.Reason = spec, err.Error()
	return result, nil
}
