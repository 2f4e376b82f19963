package explain

import (
	"maps"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
)

// An unfolding is the evidence for a least fixpoint that is true, or a greatest one that is false.
// Each point that has that value owes it to points that an earlier approximation has.
type unfolding struct {
	fixpoint       *ir.Formula
	approximations []bdd.Func
}

func (x *explainer) justifyFixpoint(r *run, at int, f *ir.Formula) {
	u := unfolding{fixpoint: f}
	x.Approximate(f, func(set bdd.Func) { u.approximations = append(u.approximations, set) })
	around := x.unfolded
	x.unfolded = map[*ir.SetVariable]unfolding{}
	maps.Copy(x.unfolded, around)
	x.unfolded[f.Variable] = u
	x.justifyUnfolding(r, at, u)
	x.unfolded = around
}

// justifyUnfolding justifies the body of a fixpoint from the last approximation that lacks the step.
func (x *explainer) justifyUnfolding(r *run, at int, u unfolding) {
	last := 0
	for !u.approximations[last+1].Eval(r.points[at]) {
		last++
	}
	// What the run bears out, it does for another approximation.
	same := *r
	same.settledAt = nil
	f := u.fixpoint
	x.Assuming(f, u.approximations[last], func() {
		x.justify(&same, at, check.Claim{Formula: f.Args[0], Value: check.WitnessValue(f.Op)})
	})
}
