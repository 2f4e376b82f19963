package check

import (
	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// temporal evaluates an operator of CTL or a path quantifier. Every point of a
// graph with fairness begins a fair run, so only EG has to look at fairness.
func (e *Evaluator) temporal(f *ir.Formula, care bdd.Func) answer {
	g, value := e.Graph, WitnessValue(f.Op)
	operand := func(i int) bdd.Func { return e.Where(f.Args[i], value, g.Points) }
	switch f.Op {
	case ir.EX, ir.AX:
		if care.Equal(g.Points) {
			return answer{g.Pre(operand(0)), care}
		}
		return answer{g.Pre(e.Where(f.Args[0], value, g.Post(care))), care}
	case ir.EF, ir.AG:
		if e.isNeverEntered(Claim{f.Args[0], value}) {
			return answer{operand(0), g.Points}
		}
		return answer{g.Backward(operand(0), g.Points), g.Points}
	case ir.EU:
		return answer{g.Backward(operand(1), operand(0)), g.Points}
	case ir.EG, ir.AF:
		return answer{g.EG(operand(0)), g.Points}
	}
	t := e.tableau(f)
	return answer{t.begins.AndExists(t.Graph.EG(t.within), t.predictions), g.Points}
}

// isNeverEntered reports whether a claim about the state alone plainly never turns from false to true.
// That is how a spec says that something is stable, and it spares a search.
func (e *Evaluator) isNeverEntered(c Claim) bool {
	return !e.Of(c.Formula).Modal && e.Graph.IsSealed(keep(e.Manager.Const(true), e.holding(c.Formula), c.Value))
}

// Future returns the points of a set and all that they reach.
func (e *Evaluator) Future(from bdd.Func) bdd.Func {
	if g := e.Graph; !g.Init.Implies(from) {
		return g.Forward(from, g.Points)
	}
	return e.Graph.Points
}

// InfiniteWitness returns, if a claim's witness is an infinite run from care, the graph
// that it is a fair run of, where it may start and where it must stay.
func (e *Evaluator) InfiniteWitness(c Claim, care bdd.Func) (g *symbolic.Graph, starts, within bdd.Func) {
	switch f := e.Rewrite(c.Formula); {
	case c.Value != WitnessValue(f.Op):
	case f.Op == ir.EG || f.Op == ir.AF:
		g, starts, within = e.Graph, care, e.Where(f.Args[0], c.Value, e.Graph.Points)
	case f.Op == ir.SomePath || f.Op == ir.AllPaths:
		t := e.tableau(f)
		g, starts, within = t.Graph, care.And(t.begins), t.within
	}
	return g, starts, within
}
