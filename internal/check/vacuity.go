package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/lang"
)

// A premiseSurvey finds the implications whose premises are never true. One that
// a quantifier repeats counts only if that goes for all its instances.
type premiseSurvey struct {
	*evaluator
	idle      []*lang.Formula
	triggered map[lang.Pos]bool
}

// vacuousPremises returns the premises that a spec that holds would fail without.
func (c *Checker) vacuousPremises(spec *lang.Spec) []*lang.Formula {
	s := premiseSurvey{triggered: map[lang.Pos]bool{}}
	for _, piece := range c.pieces(spec.Formula, spec.View) {
		s.evaluator = c.evaluatorFor(piece, spec.View)
		s.visit(piece, true, s.graph.Init)
	}
	var premises []*lang.Formula
	for _, implication := range s.idle {
		if s.triggered[implication.Pos] {
			continue
		}
		s.triggered[implication.Pos] = true
		sameText := func(f *lang.Formula) bool { return f.Pos == implication.Pos && slices.Contains(s.idle, f) }
		if verdict, _ := c.decide(s.falsify(spec.Formula, sameText), spec.View); verdict == Fails {
			premises = append(premises, implication.Args[0])
		}
	}
	return premises
}

// visit walks f, which is evaluated at the points of a set, and helps the spec
// by being true if positive.
func (s *premiseSurvey) visit(f *lang.Formula, positive bool, at bdd.Func) {
	if !s.of(f).implication || at.IsFalse() || f.Op == lang.Iff {
		return
	}
	switch op := f.Op; {
	case op == lang.Implies:
		premise := derive(lang.SomePath, f.Args[0])
		if !s.triggered[f.Pos] && positive {
			if s.triggered[f.Pos] = s.somewhere(premise, true, at); !s.triggered[f.Pos] {
				s.idle = append(s.idle, f)
			}
		}
		s.visit(f.Args[0], !positive, at)
		if s.of(f.Args[1]).implication {
			s.visit(f.Args[1], positive, s.where(premise, true, at))
		}
		return
	case op == lang.Not:
		positive = !positive
	case op == lang.EX || op == lang.AX || op == lang.Next || op == lang.CanX:
		at = s.graph.Post(at)
	case op.IsEpistemic() || op == lang.Obliged:
		at = s.scope(f, at)
	case !op.IsBoolean() && op != lang.SomePath && op != lang.AllPaths:
		at = s.future(at)
	}
	for _, arg := range f.Args {
		s.visit(arg, positive, at)
	}
}

// falsify returns f with the chosen implications replaced by false.
func (s *premiseSurvey) falsify(f *lang.Formula, chosen func(*lang.Formula) bool) *lang.Formula {
	switch {
	case !s.of(f).implication:
		return f
	case f.Op == lang.Implies && chosen(f):
		return &lang.Formula{Op: lang.Or, Text: f.Text}
	}
	changed := *f
	changed.Args = nil
	for _, arg := range f.Args {
		changed.Args = append(changed.Args, s.falsify(arg, chosen))
	}
	return &changed
}
