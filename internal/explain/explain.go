// Package explain gives the evidence for what package check decides.
//
// A Checker and a Result go in. Runs of the model come out, with the facts that
// matter at each step and the second runs that show what an agent does not know.
package explain

import (
	"context"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// Evidence returns the evidence for a verdict: a counterexample to a spec that
// fails, or a witness for one that holds. It is nil for an undecided spec, and
// for one that holds with nothing to show, such as an invariant.
func Evidence(ctx context.Context, c *check.Checker, result check.Result) (trace *Trace, err error) {
	spec := result.Spec
	claim := check.Claim{Formula: result.Decisive, Value: result.Verdict == check.Holds}
	if result.Verdict == check.Undecided || claim.Value && !hasWitness(c.Base, claim) {
		return nil, nil
	}
	err = c.Run(ctx, "evidence "+spec.Name, func() {
		x := explainer{Evaluator: c.EvaluatorFor(result.Decisive, spec.View), view: spec.View, isWitness: claim.Value}
		trace = x.explain(nil, x.Graph.Init, claim).Trace
		if !x.Sees(len(trace.Steps) - 2) {
			trace.MayNotBeShortest = true
		}
		if trace.Loop < 0 {
			addCauses(trace)
		}
		if claim.Value && trace.isOneState() {
			trace = nil
		}
	})
	return trace, err
}

// At returns the evidence for a claim at the last point of a history, which is
// a path of e.Graph from time 0. It must run under check.Checker.Run.
func At(e *check.Evaluator, view ir.View, history []symbolic.Point, claim check.Claim) *Trace {
	x := explainer{Evaluator: e, view: view}
	last := len(history) - 1
	return x.explain(history[:last], e.Graph.Singleton(history[last]), claim).Trace
}

// An explainer builds one tree of evidence.
type explainer struct {
	*check.Evaluator
	view      ir.View
	isWitness bool // the evidence is for a spec that holds, so it was asked for
	branches  int
	unfolded  map[*ir.SetVariable]unfolding // the fixpoints around the claim in hand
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
	justified map[stepClaim]bool
}

type stepClaim struct {
	step    int
	formula *ir.Formula
}

func (x *explainer) newRun(past, points []symbolic.Point, loop int) *run {
	r := x.labelledRun(points, loop, x.Structure.Actions)
	r.past = past
	return r
}

// A labeller names the actions of a step.
type labeller func(from, to symbolic.Point) []string

func (x *explainer) labelledRun(points []symbolic.Point, loop int, actions labeller) *run {
	r := &run{Trace: &Trace{Loop: loop}, points: points, justified: map[stepClaim]bool{}}
	for i, p := range points {
		r.Steps = append(r.Steps, &Step{State: x.Structure.Decode(p)})
		if i > 0 {
			r.Steps[i].Actions = actions(points[i-1], p)
		}
	}
	if loop >= 0 {
		r.LoopActions = actions(points[len(points)-1], points[loop])
	}
	return r
}

// history returns the points from time 0 up to and including a step.
func (r *run) history(at int) []symbolic.Point { return slices.Concat(r.past, r.points[:at+1]) }

// explain returns a run from a point of the set, with the evidence for the claim there.
func (x *explainer) explain(past []symbolic.Point, from bdd.Func, c check.Claim) *run {
	detours := x.Structure.Detours()
	points, loop, settledAt := x.mainRun(from, c)
	r := x.newRun(past, points, loop)
	// Among a part of the states, a nearer one may begin a fair run that has yet to be found.
	mayMissFair := x.Structure.IsPart() && !x.Structure.Points.Implies(x.Graph.Points)
	r.MayNotBeShortest = x.Structure.Detours() > detours || mayMissFair
	r.settledAt = settledAt
	x.justify(r, 0, c)
	return r
}

func (x *explainer) valueAt(r *run, at int, f *ir.Formula) bool {
	return !x.Where(f, true, x.Graph.Singleton(r.points[at])).IsFalse()
}

// justify notes at a step why a claim is true there.
func (x *explainer) justify(r *run, at int, c check.Claim) {
	if r.justified[stepClaim{at, c.Formula}] {
		return
	}
	r.justified[stepClaim{at, c.Formula}] = true
	f := x.ToCTL(c.Formula)
	if f.Op.IsBoolean() {
		if x.StandsForKnowledge(f) {
			r.state(at, Fact{f, c.Value})
		}
		x.justifyOperands(r, at, c)
		return
	}
	fact := Fact{f, c.Value}
	if !r.passesThrough(at, f) {
		r.state(at, fact)
	}
	switch {
	case f.Op == ir.Recur:
		x.justifyUnfolding(r, at, x.unfolded[f.Variable])
	case f.Op.IsStrategic():
		x.justifyGame(r, at, fact)
	case f.Op == ir.Atom || c.Value != check.WitnessValue(f.Op):
	case check.IsFixpoint(f.Op):
		x.justifyFixpoint(r, at, f)
	case r.settles(c.Formula, at) && x.continues(c):
		x.justifyAlong(r, at, check.Claim{Formula: f, Value: c.Value})
	case x.branches >= maxBranches:
	case x.continues(c):
		x.branches++
		future := x.explain(r.history(at)[:len(r.past)+at], x.Graph.Singleton(r.points[at]), c)
		r.Steps[at].Branches = append(r.Steps[at].Branches, &Branch{Kind: Future, Fact: fact, Trace: future.Trace})
	default:
		x.branches++
		x.justifyIgnorance(r, at, f)
	}
}

// passesThrough reports whether a next-time operator is in the middle of a long series of them.
// To state it at its step would say nothing, and keep the steps from being folded.
func (r *run) passesThrough(at int, f *ir.Formula) bool {
	const shownAtEachEnd = 3
	for range shownAtEachEnd {
		if f.Op != ir.AX && f.Op != ir.EX {
			return false
		}
		f = f.Args[0]
	}
	return at >= shownAtEachEnd
}

// settles reports whether the run itself bears out a formula at a step.
func (r *run) settles(f *ir.Formula, at int) bool {
	settled, onRun := r.settledAt[f]
	return onRun && settled == at
}

func (r *run) state(at int, fact Fact) {
	same := func(known Fact) bool { return known.Formula.String() == fact.Formula.String() }
	step := r.Steps[at]
	if fact.Formula.Text != nil && fact.Formula.Op != ir.Takes && !slices.ContainsFunc(step.Facts, same) {
		step.Facts = append(step.Facts, fact)
	}
}

func (x *explainer) justifyOperands(r *run, at int, c check.Claim) {
	var claims []check.Claim
	f, all := x.ToCTL(c.Formula), true
	if f.Op == ir.Iff {
		left := x.valueAt(r, at, f.Args[0])
		claims = []check.Claim{{Formula: f.Args[0], Value: left}, {Formula: f.Args[1], Value: left == c.Value}}
	} else {
		claims, all = check.Operands(f, c.Value)
	}
	const listable = 3
	if all && len(claims) > listable && !x.Of(f).Modal && f.Text != nil {
		r.state(at, Fact{f, c.Value})
		return
	}
	if !all {
		claims = []check.Claim{x.trueOperand(r, at, c, claims)}
	}
	for _, c := range claims {
		x.justify(r, at, c)
	}
}

// trueOperand picks one of the claims that would each make c true: the one that the run follows, if any.
func (x *explainer) trueOperand(r *run, at int, c check.Claim, claims []check.Claim) check.Claim {
	if r.settles(c.Formula, at) {
		unsettled := func(o check.Claim) bool { return !r.settles(o.Formula, at) }
		followed := slices.DeleteFunc(slices.Clone(claims), unsettled)
		if len(followed) == 1 {
			return followed[0]
		}
	}
	return claims[slices.IndexFunc(claims, func(o check.Claim) bool { return x.valueAt(r, at, o.Formula) == o.Value })]
}

// justifyAlong goes on with a temporal claim for which the run is the witness.
func (x *explainer) justifyAlong(r *run, at int, c check.Claim) {
	operand := check.Claim{Formula: c.Formula.Args[len(c.Formula.Args)-1], Value: c.Value}
	switch c.Formula.Op {
	case ir.AU:
		x.justify(r, at, check.Claim{Formula: x.Rewrite(c.Formula), Value: c.Value})
	case ir.EG, ir.AF:
		x.justify(r, r.Loop, operand)
	case ir.SomePath, ir.AllPaths:
		for _, part := range x.StateParts(c.Formula) {
			x.justifyChanges(r, at, part)
		}
	default:
		x.justify(r, r.settledAt[operand.Formula], operand)
	}
}

// justifyChanges gives a formula's value at a step, and at each later one where it changes.
func (x *explainer) justifyChanges(r *run, at int, f *ir.Formula) {
	last := min(len(r.Steps)-1, x.LastTime(f)-len(r.past))
	for i := at; i <= last; i++ {
		claim := check.Claim{Formula: f, Value: x.valueAt(r, i, f)}
		if x.Certain(claim) && (i == at || claim.Value != x.valueAt(r, i-1, f)) {
			x.justify(r, i, claim)
		}
	}
}
