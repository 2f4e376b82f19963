package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// A premiseSurvey finds the implications whose premises are never true. One that
// a quantifier repeats counts only if that goes for all its instances.
type premiseSurvey struct {
	*Evaluator
	idle      []*ir.Formula
	triggered map[ir.Pos]bool
}

// VacuousPremises returns the premises that a spec that holds would fail without.
func (c *Checker) VacuousPremises(spec *ir.Spec) []*ir.Formula {
	s := premiseSurvey{triggered: map[ir.Pos]bool{}}
	for _, piece := range c.pieces(spec.Formula, spec.View) {
		s.Evaluator = c.EvaluatorFor(piece, spec.View)
		s.visit(piece, true, s.Graph.Init)
	}
	var premises []*ir.Formula
	for _, implication := range s.idle {
		if s.triggered[implication.Pos] {
			continue
		}
		s.triggered[implication.Pos] = true
		sameText := func(f *ir.Formula) bool { return f.Pos == implication.Pos && slices.Contains(s.idle, f) }
		if verdict, _ := c.decide(s.falsify(spec.Formula, sameText), spec.View); verdict == Fails {
			premises = append(premises, implication.Args[0])
		}
	}
	return premises
}

// visit walks f, which is evaluated at the points of a set, and helps the spec
// by being true if positive.
func (s *premiseSurvey) visit(f *ir.Formula, positive bool, at bdd.Func) {
	if !s.Of(f).implication || at.IsFalse() || f.Op == ir.Iff {
		return
	}
	switch op := f.Op; {
	case op == ir.Implies:
		premise := Derive(ir.SomePath, f.Args[0])
		if !s.triggered[f.Pos] && positive {
			if s.triggered[f.Pos] = s.somewhere(premise, true, at); !s.triggered[f.Pos] {
				s.idle = append(s.idle, f)
			}
		}
		s.visit(f.Args[0], !positive, at)
		if s.Of(f.Args[1]).implication {
			s.visit(f.Args[1], positive, s.Where(premise, true, at))
		}
		return
	case op == ir.Not:
		positive = !positive
	case op == ir.EX || op == ir.AX || op == ir.Next || op == ir.CanX:
		at = s.Graph.Post(at)
	case op.IsEpistemic() || op == ir.Obliged:
		at = s.Scope(f, at)
	case !op.IsBoolean() && op != ir.SomePath && op != ir.AllPaths:
		at = s.Future(at)
	}
	for _, arg := range f.Args {
		s.visit(arg, positive, at)
	}
}

// falsify returns f with the chosen implications replaced by false.
func (s *premiseSurvey) falsify(f *ir.Formula, chosen func(*ir.Formula) bool) *ir.Formula {
	switch {
	case !s.Of(f).implication:
		return f
	case f.Op == ir.Implies && chosen(f):
		return &ir.Formula{Op: ir.Or, Text: f.Text}
	}
	changed := *f
	changed.Args = nil
	for _, arg := range f.Args {
		changed.Args = append(changed.Args, s.falsify(arg, chosen))
	}
	return &changed
}
