package check

import (
	"errors"
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// EvaluatorFor returns an evaluator in which f has its meaning under the view,
// at the initial points. It stops with the reason if there is none.
func (c *Checker) EvaluatorFor(f *ir.Formula, view ir.View) *Evaluator {
	d := c.demandsOf(f)
	switch {
	case c.refuted[f] != nil:
		return c.refuted[f]
	case f.Unfair:
		return c.Unfair()
	case view != ir.Observational && c.Uniform() && c.Of(f).strategic:
		bdd.Stop(errors.New("uniform strategies have no memory, so they are decided only under the observational view"))
	case view == ir.Observational || len(d.observers) == 0:
		return c.Base
	case view == ir.Clock:
		return c.clocked(d)
	case d.nested == nil:
		return c.cheapestRecall(f, d)
	case d.unbounded != nil:
		bdd.Stop(d.obstacle())
	}
	return c.recording(d)
}

// observed returns the graph that has bits for all that the observers see, and a name for it.
func (c *Checker) observed(d demands) (g *symbolic.Graph, name string) {
	agents := slices.Concat(d.observers...)
	agents = slices.DeleteFunc(agents, func(a *ir.Agent) bool { return !symbolic.HasComputedView(a) })
	if len(agents) == 0 {
		return c.Base.Graph, ""
	}
	name = fmt.Sprint("shown ", c.groupKey(agents))
	return c.view(name, symbolic.Forever, func() *symbolic.Graph { return c.Base.Graph.Showing(agents) }).Graph, name
}

func (c *Checker) clocked(d demands) *Evaluator {
	g, name := c.observed(d)
	if d.unbounded != nil {
		return c.view("clock "+name, symbolic.Forever, g.Clocked)
	}
	return c.view("clock "+name, d.horizon, func() *symbolic.Graph {
		timed, _ := g.Recorded(d.horizon, nil)
		return timed
	})
}

// groupKey tells groups apart. Their names may not.
func (c *Checker) groupKey(groups ...[]*ir.Agent) string {
	var key []byte
	for _, group := range groups {
		for _, agent := range group {
			key = fmt.Append(key, number(c.agents, agent), ",")
		}
		key = append(key, ';')
	}
	return string(key)
}

// pieces splits a conjunction, also below AG, if it needs the beliefs of several
// observers. Tracking those one at a time is exponentially cheaper than all at once.
// It also splits one with a conjunct that ignores fairness.
func (c *Checker) pieces(whole *ir.Formula, view ir.View) (pieces []*ir.Formula) {
	seen := map[*Entry]bool{}
	var visit func(*ir.Formula)
	visit = func(f *ir.Formula) {
		if seen[c.Of(f)] && !f.Unfair {
			return
		}
		seen[c.Of(f)] = !f.Unfair
		conjuncts := c.conjunctsToSplit(f, view)
		if conjuncts == nil {
			pieces = append(pieces, f)
		}
		for _, conjunct := range conjuncts {
			visit(conjunct)
		}
	}
	visit(whole)
	return pieces
}

func (c *Checker) conjunctsToSplit(f *ir.Formula, view ir.View) (conjuncts []*ir.Formula) {
	d := c.demandsOf(f)
	costly := view == ir.PerfectRecall && d.unbounded != nil && len(d.observers) > 1
	unfair := func(arg *ir.Formula) bool { return arg.Unfair }
	switch {
	case f.Op == ir.And && (costly || slices.ContainsFunc(f.Args, unfair)):
		return f.Args
	case costly && f.Op == ir.AG && f.Args[0].Op == ir.And:
		for _, conjunct := range f.Args[0].Args {
			always := Derive(ir.AG, conjunct)
			always.Text = ir.Words("AG (" + conjunct.String() + ")")
			conjuncts = append(conjuncts, always)
		}
	}
	return conjuncts
}

// view returns the evaluator for a graph that is right up to a horizon. The key tells it from others.
func (c *Checker) view(key string, horizon int, build func() *symbolic.Graph) *Evaluator {
	key = fmt.Sprint(key, " until ", horizon)
	if c.views[key] == nil {
		c.views[key] = c.evaluatorUntil(build(), horizon)
	}
	return c.views[key]
}

func (c *Checker) evaluatorUntil(graph *symbolic.Graph, horizon int) *Evaluator {
	e := c.NewEvaluator(graph, c.Base)
	e.horizon = horizon
	return e
}

// LastTime is the latest at which the evaluator is right about a part of the formula that it was made for.
func (e *Evaluator) LastTime(part *ir.Formula) int {
	if !e.Of(part).Epistemic {
		return symbolic.Forever
	}
	return e.horizon - e.demandsOf(part).horizon
}
