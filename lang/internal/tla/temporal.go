package tla

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
)

// temporal returns the path formula for a temporal operator.
func (b *binder) temporal(e *core.Expr, at site) *ir.Formula {
	switch e.Op {
	case core.Always:
		return derive(e, ir.Globally, b.formula(e.Args[0], at))
	case core.Eventually:
		return derive(e, ir.Finally, b.formula(e.Args[0], at))
	case core.LeadsTo:
		eventually := core.New(core.Eventually, e.Pos, e.Args[1])
		return derive(e, ir.Globally, b.formula(core.New(core.Implies, e.Pos, e.Args[0], eventually), at))
	case core.WeakFair, core.StrongFair:
		return b.fairness(e, at)
	case core.WhilePlus, core.TemporalExists, core.TemporalForAll:
		b.failed(errorAt(e.Pos, "the operator %v is not supported", e.Op))
	}
	b.failed(errorAt(e.Pos, "a temporal formula cannot be an operand here"))
	return derive(e, ir.And)
}

// action returns the path formula that the next step satisfies [A]_v or <<A>>_v.
func (b *binder) action(e *core.Expr) *ir.Formula {
	switch e.Op {
	case core.AngleAction:
		return b.takes(e, b.system.Builder.Bool(true))
	case core.BoxAction:
		return derive(e, ir.Not, b.takes(not(e), b.system.Builder.Bool(true)))
	}
	b.failed(errorAt(e.Pos, "an action is not a temporal formula; write it as [][A]_v or <><<A>>_v"))
	return derive(e, ir.And)
}

// takes returns the formula for an action that is false of stuttering steps, and of steps from outside enabled.
func (b *binder) takes(action *core.Expr, enabled *ir.Expr) *ir.Formula {
	f := derive(action, ir.Takes)
	f.Atom = b.condition(action, func(action *core.Expr) (*ir.Expr, error) { return b.space.steps(action, enabled) })
	return f
}

// enabledAndTaken returns ENABLED <<A>>_v and <<A>>_v, for WF_v(A) or SF_v(A).
func (b *binder) enabledAndTaken(e *core.Expr) (enabled, taken *ir.Formula) {
	if hasKnowledge(e) {
		b.failed(errorAt(e.Pos, "a knowledge operator cannot be used in WF or SF"))
	}
	enabled = b.atom(e.CanBeTaken(), site{})
	return enabled, b.takes(e.Taken(), enabled.Atom)
}

// fairness writes WF or SF in the form that the engine decides without a tableau at that site.
func (b *binder) fairness(e *core.Expr, at site) *ir.Formula {
	enabled, taken := b.enabledAndTaken(e)
	part := func(op ir.Connective, args ...*ir.Formula) *ir.Formula { return derive(e, op, args...) }
	often := func(f *ir.Formula) *ir.Formula { return part(ir.Globally, part(ir.Finally, f)) }
	if e.Op == core.WeakFair {
		return often(part(ir.Or, part(ir.Not, enabled), taken))
	}
	if at.negated {
		return part(ir.Or, part(ir.Not, often(enabled)), often(taken))
	}
	return part(ir.Globally, part(ir.Or, part(ir.Not, often(enabled)), part(ir.Finally, taken)))
}

// assuming returns "premise => conclusion". It moves the premise inwards as far as it can,
// since the engine takes the conjuncts and the outer [] of a formula one at a time.
func assuming(e *core.Expr, premise, conclusion *ir.Formula) *ir.Formula {
	if conclusion.Op == ir.And || conclusion.Op == ir.Globally && ignoresPrefix(premise) {
		f := derive(e, conclusion.Op)
		for _, arg := range conclusion.Args {
			f.Args = append(f.Args, assuming(e, premise, arg))
		}
		return f
	}
	return derive(e, ir.Or, derive(e, ir.Not, premise), conclusion)
}

// ignoresPrefix reports whether f is made of []<> and <>[] formulas, and so has one value all along a run.
func ignoresPrefix(f *ir.Formula) bool {
	switch {
	case f.Op.IsBoolean():
		return !slices.ContainsFunc(f.Args, func(arg *ir.Formula) bool { return !ignoresPrefix(arg) })
	case f.Op == ir.Globally:
		return f.Args[0].Op == ir.Finally
	}
	return f.Op == ir.Finally && f.Args[0].Op == ir.Globally
}

// bindFairness sorts the temporal conjuncts of the specification into fairness conditions and assumptions.
func (b *binder) bindFairness(g *goal) {
	// A run that a constraint cuts short may go on fairly outside it. So that its states
	// still count for knowledge and for walks, fairness is then only a premise of liveness.
	keepsAll := b.constrained() && (!g.SpecsOnly || g.hasKnowledge())
	for _, written := range b.Fairness {
		conjuncts, err := b.conjuncts(written, 0)
		if b.failed(err) {
			return
		}
		if keepsAll {
			b.assumed = append(b.assumed, conjuncts...)
			continue
		}
		for _, e := range conjuncts {
			b.bindConjunct(e)
		}
	}
}

func (b *binder) bindConjunct(e *core.Expr) {
	fairness := ir.Fairness{Pos: e.Pos}
	switch {
	case e.Op == core.WeakFair || e.Op == core.StrongFair:
		enabled, taken := b.enabledAndTaken(e)
		fairness.Kind, fairness.Formula, fairness.Step = ir.Weak, enabled, taken.Atom
		if e.Op == core.StrongFair {
			fairness.Kind = ir.Strong
		}
	case e.Op == core.Always && e.Args[0].Op == core.Eventually && isPredicate(e.Args[0].Args[0]):
		fairness.Kind, fairness.Formula = ir.Often, b.atom(e.Args[0].Args[0], site{})
	default:
		b.assumed = append(b.assumed, e)
		return
	}
	b.system.Fairness = append(b.system.Fairness, fairness)
}
