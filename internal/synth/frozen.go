package synth

import (
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A guesses is a system that holds every way to fill in some open entries. Each has a
// frozen variable that all agents observe, so one evaluation of a test serves all the ways.
type guesses struct {
	*Implementation
	checker *check.Checker
	bits    []bdd.Bit // one for each entry
	cube    bdd.Cube
}

// solveFrozen records the implementations that agree with the tables, in which only these entries are open.
func (s *search) solveFrozen(tables []table, within bdd.Func, open []entry) {
	settled := s.conditions(tables, within)
	locals := make([]*ir.Expr, len(open))
	frozen := make([]ir.Register, len(open))
	for k, e := range open {
		locals[k] = s.localState(e)
		frozen[k] = newInput(fmt.Sprint("guess ", k), s.program.Agents...)
	}
	filled := func(value func(k int) *ir.Expr) []*ir.Expr {
		conditions := slices.Clone(settled)
		for k, e := range open {
			conditions[e.test] = s.builder.Or(conditions[e.test], s.builder.And(value(k), locals[k]))
		}
		return conditions
	}
	all := filled(func(k int) *ir.Expr { return s.builder.Var(frozen[k].Var) })
	g := guesses{Implementation: implement(s.program, all, frozen).scaffold(s.program)}
	var err error
	g.checker, err = check.Open(s.ctx, g.System, s.options)
	if isFault(err) {
		return // no guess has a fair run
	}
	var solutions []symbolic.Point
	if err == nil {
		err = g.checker.Run(s.ctx, phase, func() { solutions = s.solutions(&g, open, locals) })
	}
	if err != nil {
		bdd.Stop(err)
	}
	for _, p := range solutions {
		s.record(filled(func(k int) *ir.Expr { return s.builder.Bool(p[g.bits[k]]) }))
	}
}

// localState returns the condition that an entry's agent is in its local state.
func (s *search) localState(e entry) *ir.Expr {
	var equations []*ir.Expr
	for _, v := range s.tests[e.test].Agent.Observes {
		value := s.checker.Structure.Value(e.point, v)
		equations = append(equations, s.builder.Equal(s.builder.Var(v), s.builder.Const(value)))
	}
	return s.builder.And(equations...)
}

// solutions returns the guesses that bear themselves out. An entry that
// no run reaches must be false, so that each implementation comes once.
func (s *search) solutions(g *guesses, open []entry, locals []*ir.Expr) []symbolic.Point {
	m, structure := g.checker.Manager, g.checker.Structure
	for _, r := range g.Memory {
		g.bits = append(g.bits, structure.Bits(r.Var)...)
	}
	g.cube = m.Cube(g.bits, nil)
	wrong := make([]bdd.Func, len(s.tests))
	for i := range wrong {
		wrong[i] = g.wrong(i)
	}
	right := g.checker.Base.Graph.Init.Project(g.cube)
	for k, e := range open {
		local := structure.States(locals[k])
		unreached := m.Current(g.bits[k]).Without(structure.Points.AndProject(local, g.cube))
		right = right.Without(unreached).Without(wrong[e.test].AndProject(local, g.cube))
		if right.IsFalse() && s.unsettled == nil {
			s.unsettled = &e
		}
	}
	for _, set := range wrong {
		right = right.Without(set.Project(g.cube))
	}
	return symbolic.Members(m, right, g.bits, maxImplementations+1)
}

// wrong returns the reachable local states, with their guesses, at which a test differs from the knowledge.
func (g *guesses) wrong(test int) bdd.Func {
	f := g.System.Specs[test].Formula
	e := g.checker.EvaluatorFor(f, ir.Observational)
	sees := e.Observation(f.Agents...)
	unknown := e.Where(f, false, e.Graph.Points).Project(sees)
	structure := g.checker.Structure
	return structure.Points.Project(sees).And(structure.States(g.Conditions[test]).Iff(unknown))
}
