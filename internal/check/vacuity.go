package check

import (
	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// A premiseSurvey finds the implications whose premises are never true. One that
// a quantifier repeats counts only if that goes for all its instances.
type premiseSurvey struct {
	*Evaluator
	idle      []*ir.Formula
	triggered map[ir.Pos]bool
	visits    map[Claim]int
}

// VacuousPremises returns the premises that a spec that holds would fail without.
func (c *Checker) VacuousPremises(spec *ir.Spec) []*ir.Formula {
	s := premiseSurvey{triggered: map[ir.Pos]bool{}}
	for _, piece := range c.pieces(spec.Formula, spec.View) {
		s.Evaluator = c.EvaluatorFor(piece, spec.View)
		s.visits = map[Claim]int{}
		s.visit(piece, true, s.Graph.Init)
	}
	var premises []*ir.Formula
	for _, implication := range s.idle {
		if s.triggered[implication.Pos] {
			continue
		}
		s.triggered[implication.Pos] = true
		without := map[*ir.Formula]*ir.Formula{}
		for _, f := range s.idle {
			if f.Pos == implication.Pos {
				without[f] = &ir.Formula{Op: ir.Or, Text: f.Text}
			}
		}
		if verdict, _ := c.decide(s.replace(spec.Formula, without), spec.View); verdict == Fails {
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
	s.visits[Claim{f, positive}]++
	switch visits := s.visits[Claim{f, positive}]; {
	case visits > maxVisits:
		return
	case visits == maxVisits:
		at = s.Graph.Points
	}
	switch op := f.Op; {
	case op == ir.Implies:
		s.visitImplication(f, positive, at)
		return
	case op == ir.Not:
		positive = !positive
	case takesOneStep(op):
		at = s.Graph.Post(at)
	case op.IsEpistemic() || op == ir.Obliged:
		at = s.Scope(f, at)
	case IsFixpoint(op):
		at = s.Graph.Points
	case !op.IsBoolean() && op != ir.SomePath && op != ir.AllPaths:
		at = s.Future(at)
	}
	for _, arg := range f.Args {
		s.visit(arg, positive, at)
	}
}

func (s *premiseSurvey) visitImplication(f *ir.Formula, positive bool, at bdd.Func) {
	premise := Derive(ir.SomePath, f.Args[0])
	if s.Of(premise).Open() {
		premise = Derive(ir.And) // it has no one value, so it may be true anywhere
	}
	if positive && !s.triggered[f.Pos] {
		s.triggered[f.Pos] = s.somewhere(premise, true, at)
		if !s.triggered[f.Pos] {
			s.idle = append(s.idle, f)
		}
	}
	s.visit(f.Args[0], !positive, at)
	if s.Of(f.Args[1]).implication {
		s.visit(f.Args[1], positive, s.Where(premise, true, at))
	}
}

// replace returns f with some implications replaced. It adds each formula that it copies to the map.
func (s *premiseSurvey) replace(f *ir.Formula, replacements map[*ir.Formula]*ir.Formula) *ir.Formula {
	if !s.Of(f).implication {
		return f
	}
	if replacements[f] == nil {
		changed := *f
		changed.Args = nil
		for _, arg := range f.Args {
			changed.Args = append(changed.Args, s.replace(arg, replacements))
		}
		replacements[f] = &changed
	}
	return replacements[f]
}
