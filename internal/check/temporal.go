package check

import (
	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// temporal evaluates an operator of CTL or a path quantifier. Every point of a
// graph with fairness begins a fair run, so only EG has to look at fairness.
func (e *evaluator) temporal(f *ir.Formula, care bdd.Func) answer {
	g, value := e.graph, witnessValue(f.Op)
	operand := func(i int) bdd.Func { return e.where(f.Args[i], value, g.Points) }
	switch f.Op {
	case ir.EX, ir.AX:
		if care.Equal(g.Points) {
			return answer{g.Pre(operand(0)), care}
		}
		return answer{g.Pre(e.where(f.Args[0], value, g.Post(care))), care}
	case ir.EF, ir.AG:
		return answer{g.Backward(operand(0), g.Points), g.Points}
	case ir.EU:
		return answer{g.Backward(operand(1), operand(0)), g.Points}
	case ir.EG, ir.AF:
		return answer{g.Always(operand(0)), g.Points}
	}
	t := e.tableau(f)
	return answer{t.begins.AndExists(t.graph.Always(t.within), t.predictions), g.Points}
}

// future returns the points of a set and all that they reach.
func (e *evaluator) future(from bdd.Func) bdd.Func {
	if g := e.graph; !g.Init.Implies(from) {
		return g.Forward(from, g.Points)
	}
	return e.graph.Points
}

// forever returns, if a claim's witness is an infinite run from care, the graph
// that it is a fair run of, where it may start and where it must stay.
func (e *evaluator) forever(c claim, care bdd.Func) (g *symbolic.Graph, starts, within bdd.Func) {
	switch f := e.rewrite(c.f); {
	case c.value != witnessValue(f.Op):
	case f.Op == ir.EG || f.Op == ir.AF:
		g, starts, within = e.graph, care, e.where(f.Args[0], c.value, e.graph.Points)
	case f.Op == ir.SomePath || f.Op == ir.AllPaths:
		t := e.tableau(f)
		g, starts, within = t.graph, care.And(t.begins), t.within
	}
	return g, starts, within
}

// force evaluates an operator of ATL, with perfect information.
func (e *evaluator) force(f *ir.Formula) bdd.Func {
	g := e.graph
	goal := e.where(f.Args[len(f.Args)-1], true, g.Points)
	step := func(set bdd.Func) bdd.Func { return g.Force(f.Agents, set) }
	switch f.Op {
	case ir.CanX:
		return step(goal)
	case ir.CanG:
		return fixpoint(goal, func(set bdd.Func) bdd.Func { return set.And(step(set)) })
	}
	through := g.Points
	if f.Op == ir.CanU {
		through = e.where(f.Args[0], true, g.Points)
	}
	return fixpoint(goal, func(set bdd.Func) bdd.Func { return set.Or(through.And(step(set))) })
}

func fixpoint(set bdd.Func, next func(bdd.Func) bdd.Func) bdd.Func {
	for {
		old := set
		if set = next(set); set.Equal(old) {
			return set
		}
	}
}
