package tla

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
)

// A property is what a spec says. It is the Text of the spec's formula until the states are known.
type property struct {
	core.Named
	role role
}

type role uint8

const (
	propertyRole role = iota
	invariantRole
	deadlockRole
	formulaRole // given apart from the configuration
)

func newSpec(p *property) *ir.Spec {
	pos := p.Expr.Pos
	if p.role != formulaRole && p.Expr.Op == core.Call {
		pos = p.Expr.Def.Pos
	}
	return &ir.Spec{Name: p.Name, Pos: pos, Formula: &ir.Formula{Op: ir.And, Pos: pos, Text: p}}
}

func propertyOf(spec *ir.Spec) *property { return spec.Formula.Text.(*property) }

// String spells the property's definition, since its name is the spec's.
func (p *property) String() string {
	if p.role != formulaRole && p.Expr.Op == core.Call {
		return p.Expr.Def.Body.String()
	}
	return p.Expr.String()
}

// An obligation is a conjunct of a property.
type obligation struct {
	kind obligationKind
	expr *core.Expr
}

// All kinds but the last are refuted by a finite run, and like TLC we do not ask that it be fair.
type obligationKind uint8

const (
	initially    obligationKind = iota // a predicate holds in each initial state
	inEveryState                       // a predicate holds in each state
	onEveryStep                        // an action holds on each step
	noDeadlock
	onFairRuns // any formula
)

// obligations splits a property into its conjuncts.
func (x *expander) obligations(p *property) ([]obligation, error) {
	switch p.role {
	case deadlockRole:
		return []obligation{{noDeadlock, p.Expr}}, nil
	case invariantRole:
		return []obligation{always(p.Expr)}, nil
	}
	// Such a formula may be asked about in any state, and not only in the initial ones.
	if p.role == formulaRole && p.Expr.Level <= core.StateLevel {
		return []obligation{{onFairRuns, p.Expr}}, nil
	}
	conjuncts, err := x.conjuncts(p.Expr, 0)
	if err != nil {
		return nil, err
	}
	var obligations []obligation
	for _, e := range conjuncts {
		switch {
		case e.Op == core.Always:
			inner, err := x.conjuncts(e.Args[0], 0)
			if err != nil {
				return nil, err
			}
			for _, operand := range inner {
				obligations = append(obligations, always(operand))
			}
		case isPredicate(e):
			obligations = append(obligations, obligation{initially, e})
		default:
			obligations = append(obligations, obligation{onFairRuns, e})
		}
	}
	return obligations, nil
}

// always returns the obligation []e.
func always(e *core.Expr) obligation {
	switch {
	case isPredicate(e):
		return obligation{inEveryState, e}
	case e.Op == core.BoxAction && !hasKnowledge(e):
		return obligation{onEveryStep, e}
	}
	return obligation{onFairRuns, core.New(core.Always, e.Pos, e)}
}

// isPredicate reports whether a state alone gives e its value.
func isPredicate(e *core.Expr) bool { return e.Level <= core.StateLevel && !hasKnowledge(e) }

func isKnowledge(op core.Op) bool { return core.Knows <= op && op <= core.Possible }

func hasKnowledge(e *core.Expr) bool {
	found := false
	core.Walk(e, func(part *core.Expr) bool {
		found = found || isKnowledge(part.Op)
		return !found
	})
	return found
}

// A goal is an ir.Goal with the obligations of each spec.
type goal struct {
	ir.Goal
	obligations [][]obligation
}

// split finds the obligations of each spec.
func (x *expander) split(wanted ir.Goal) (*goal, error) {
	g := &goal{Goal: wanted}
	for _, spec := range wanted.Specs {
		obligations, err := x.obligations(propertyOf(spec))
		if err != nil {
			return nil, err
		}
		g.obligations = append(g.obligations, obligations)
	}
	return g, nil
}

// has reports whether some obligation passes a test.
func (g *goal) has(test func(obligation) bool) bool {
	return slices.ContainsFunc(slices.Concat(g.obligations...), test)
}

func (g *goal) hasKnowledge() bool {
	return g.has(func(o obligation) bool { return hasKnowledge(o.expr) })
}

// needsRuns reports whether the steps and the fairness conditions may be asked about.
func (g *goal) needsRuns() bool {
	return !g.SpecsOnly || g.has(func(o obligation) bool { return o.kind == onFairRuns })
}
