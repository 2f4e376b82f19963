package check

import (
	"context"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// Explain returns the evidence for a verdict: a counterexample to a spec that
// fails, or a witness for one that holds. It is nil for an undecided spec, and
// for one that holds with nothing to show, such as an invariant.
func (c *Checker) Explain(ctx context.Context, result Result) (trace *Trace, err error) {
	if result.Verdict == Undecided || result.Verdict == Holds && !c.base.hasWitness(claim{result.decisive, true}) {
		return nil, nil
	}
	spec := result.Spec
	err = c.run(ctx, "evidence "+spec.Name, func() {
		x := explainer{evaluator: c.evaluatorFor(result.decisive, spec.View), view: spec.View}
		trace = x.explain(nil, x.graph.Init, claim{result.decisive, result.Verdict == Holds}).Trace
		if result.Verdict == Holds && len(trace.Steps) == 1 && trace.Loop < 0 && len(trace.Steps[0].Branches) == 0 {
			trace = nil
		}
	})
	return trace, err
}

// hasWitness reports whether a claim can have more evidence than a state where it is true.
func (e *evaluator) hasWitness(c claim) bool {
	switch f := e.rewrite(c.f); {
	case !e.of(f).modal || f.Op.IsStrategic():
		return false
	case f.Op == ir.Iff:
		return true
	case f.Op.IsBoolean():
		claims, _ := operands(f, c.value)
		return slices.ContainsFunc(claims, e.hasWitness)
	default:
		return c.value == witnessValue(f.Op)
	}
}

// An explainer builds one tree of evidence.
type explainer struct {
	*evaluator
	view     ir.View
	branches int
}

// maxBranches keeps the evidence for a large conjunction readable. Past it,
// facts are stated without their own evidence.
const maxBranches = 24

// A run is a Trace with the points behind it.
type run struct {
	*Trace
	past      []symbolic.Point // from time 0 up to the first step
	points    []symbolic.Point
	settledAt map[*ir.Formula]int // the formulas that the run itself bears out
}

func (x *explainer) newRun(past, points []symbolic.Point, loop int) *run {
	r := &run{Trace: &Trace{Loop: loop}, past: past, points: points}
	for i, p := range points {
		r.Steps = append(r.Steps, &Step{State: x.structure.Decode(p)})
		if i > 0 {
			r.Steps[i].Actions = x.structure.Actions(points[i-1], p)
		}
	}
	if loop >= 0 {
		r.LoopActions = x.structure.Actions(points[len(points)-1], points[loop])
	}
	return r
}

// history returns the points from time 0 up to and including a step.
func (r *run) history(at int) []symbolic.Point { return slices.Concat(r.past, r.points[:at+1]) }

// explain returns a run from a point of the set, with the evidence for the claim there.
func (x *explainer) explain(past []symbolic.Point, from bdd.Func, c claim) *run {
	points, loop, settledAt := x.mainLine(from, c)
	r := x.newRun(past, points, loop)
	r.settledAt = settledAt
	x.justify(r, 0, c)
	return r
}

func (x *explainer) valueAt(r *run, at int, f *ir.Formula) bool {
	return !x.where(f, true, x.graph.Singleton(r.points[at])).IsFalse()
}

// justify notes at a step why a claim is true there.
func (x *explainer) justify(r *run, at int, c claim) {
	f := x.toCTL(c.f)
	if f.Op.IsBoolean() {
		x.justifyOperands(r, at, claim{f, c.value})
		return
	}
	fact := Fact{f, c.value}
	r.state(at, fact)
	if f.Op == ir.Atom || f.Op.IsStrategic() || c.value != witnessValue(f.Op) {
		return
	}
	settled, onLine := r.settledAt[c.f]
	switch {
	case onLine && settled == at && x.extends(c):
		x.justifyAlong(r, at, claim{f, c.value})
	case x.branches >= maxBranches:
	case x.extends(c):
		x.branches++
		future := x.explain(r.history(at)[:len(r.past)+at], x.graph.Singleton(r.points[at]), c)
		r.Steps[at].Branches = append(r.Steps[at].Branches, &Branch{Kind: Future, Fact: fact, Trace: future.Trace})
	default:
		x.branches++
		x.justifyDoubt(r, at, f)
	}
}

func (r *run) state(at int, fact Fact) {
	same := func(known Fact) bool { return known.Formula.String() == fact.Formula.String() }
	if step := r.Steps[at]; fact.Formula.Text != nil && !slices.ContainsFunc(step.Facts, same) {
		step.Facts = append(step.Facts, fact)
	}
}

func (x *explainer) justifyOperands(r *run, at int, c claim) {
	var claims []claim
	f, all := c.f, true
	if f.Op == ir.Iff {
		left := x.valueAt(r, at, f.Args[0])
		claims = []claim{{f.Args[0], left}, {f.Args[1], left == c.value}}
	} else {
		claims, all = operands(f, c.value)
	}
	const listable = 3
	if all && len(claims) > listable && !x.of(f).modal && f.Text != nil {
		r.state(at, Fact{f, c.value})
		return
	}
	if !all {
		chosen := slices.IndexFunc(claims, func(c claim) bool {
			settled, onLine := r.settledAt[c.f]
			return onLine && settled == at
		})
		if chosen < 0 {
			chosen = slices.IndexFunc(claims, func(c claim) bool { return x.valueAt(r, at, c.f) == c.value })
		}
		claims = claims[chosen : chosen+1]
	}
	for _, c := range claims {
		x.justify(r, at, c)
	}
}

// justifyAlong goes on with a temporal claim for which the run is the witness.
func (x *explainer) justifyAlong(r *run, at int, c claim) {
	operand := claim{c.f.Args[len(c.f.Args)-1], c.value}
	switch c.f.Op {
	case ir.AU:
		x.justify(r, at, claim{x.rewrite(c.f), c.value})
	case ir.EG, ir.AF:
		x.justify(r, r.Loop, operand)
	case ir.SomePath, ir.AllPaths:
		for _, part := range x.tableau(c.f).parts {
			for i := at; i < len(r.Steps); i++ {
				if value := x.valueAt(r, i, part); i == at || value != x.valueAt(r, i-1, part) {
					x.justify(r, i, claim{part, value})
				}
			}
		}
	default:
		x.justify(r, r.settledAt[operand.f], operand)
	}
}
