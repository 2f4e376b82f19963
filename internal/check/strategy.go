package check

import (
	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// force evaluates an operator of ATL, with perfect information.
func (e *Evaluator) force(f *ir.Formula) bdd.Func {
	g := e.Graph
	goal := e.Where(f.Args[len(f.Args)-1], true, g.Points)
	step := func(set bdd.Func) bdd.Func { return g.Force(f.Agents, set) }
	switch f.Op {
	case ir.CanX:
		return step(goal)
	case ir.CanG:
		return bdd.Fixpoint(goal, func(set bdd.Func) bdd.Func { return set.And(step(set)) })
	}
	through := g.Points
	if f.Op == ir.CanU {
		through = e.Where(f.Args[0], true, g.Points)
	}
	return bdd.Fixpoint(goal, func(set bdd.Func) bdd.Func { return set.Or(through.And(step(set))) })
}
