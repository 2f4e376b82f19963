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
	uniform := c.Uniform() && c.Of(f).strategic
	switch {
	case c.refuted[f] != nil:
		return c.refuted[f]
	case f.Unfair:
		return c.Unfair()
	case uniform && view != ir.Observational:
		bdd.Stop(errors.New("uniform strategies have no memory, so they are decided only under the observational view"))
	case uniform && symbolic.HasComputedView(c.System.Agents...):
		return c.showingAll()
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

// showingAll returns the evaluator in which strategies can depend on what agents compute from the state.
func (c *Checker) showingAll() *Evaluator {
	e := c.view("shown", func() *symbolic.Graph { return c.Base.Graph.Showing(c.System.Agents) })
	e.Base = nil
	return e
}

// observed returns the graph that has bits for all that the observers see, and a name for it.
func (c *Checker) observed(d demands) (g *symbolic.Graph, name string) {
	agents := slices.Concat(d.observers...)
	agents = slices.DeleteFunc(agents, func(a *ir.Agent) bool { return !symbolic.HasComputedView(a) })
	if len(agents) == 0 {
		return c.Base.Graph, ""
	}
	name = fmt.Sprint("shown ", c.groupKey(agents))
	return c.view(name, func() *symbolic.Graph { return c.Base.Graph.Showing(agents) }).Graph, name
}

func (c *Checker) clocked(d demands) *Evaluator {
	g, name := c.observed(d)
	if d.unbounded != nil {
		return c.view("clock "+name, g.Clocked)
	}
	return c.view(fmt.Sprint("clock to ", d.horizon, name), func() *symbolic.Graph {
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
func (c *Checker) pieces(f *ir.Formula, view ir.View) (pieces []*ir.Formula) {
	var d demands
	if view == ir.PerfectRecall {
		d = c.demandsOf(f)
	}
	costly := d.unbounded != nil && len(d.observers) > 1
	unfair := func(arg *ir.Formula) bool { return arg.Unfair }
	switch {
	case f.Op == ir.And && (costly || slices.ContainsFunc(f.Args, unfair)):
		for _, conjunct := range f.Args {
			pieces = append(pieces, c.pieces(conjunct, view)...)
		}
		return pieces
	case costly && f.Op == ir.AG && f.Args[0].Op == ir.And:
		for _, conjunct := range f.Args[0].Args {
			always := Derive(ir.AG, conjunct)
			always.Text = ir.Words("AG (" + conjunct.String() + ")")
			pieces = append(pieces, c.pieces(always, view)...)
		}
		return pieces
	}
	return []*ir.Formula{f}
}

func (c *Checker) view(key string, build func() *symbolic.Graph) *Evaluator {
	if c.views[key] == nil {
		c.views[key] = c.NewEvaluator(build(), c.Base)
	}
	return c.views[key]
}
