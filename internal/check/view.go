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
	g := c.Base.Graph
	switch {
	case c.refuted[f] != nil:
		return c.refuted[f]
	case f.Unfair:
		return c.Unfair()
	case view != ir.Observational && c.Uniform() && c.Of(f).strategic:
		bdd.Stop(errors.New("uniform strategies have no memory, so they are decided only under the observational view"))
	case view == ir.Observational || len(d.observers) == 0:
		return c.Base
	case symbolic.HasComputedView(slices.Concat(d.observers...)...):
		bdd.Stop(errors.New("what an agent knows from a computed view is decided only under the observational view"))
	case view == ir.Clock && d.unbounded != nil:
		return c.view("clock", g.Clocked)
	case view == ir.Clock:
		return c.recording(demands{horizon: d.horizon})
	case d.unbounded == nil && d.nested == nil:
		return c.cheaperRecall(d)
	case d.unbounded == nil:
		return c.recording(d)
	case d.nested != nil:
		bdd.Stop(d.obstacle())
	}
	return c.believing(d)
}

func (c *Checker) recording(d demands) *Evaluator {
	key := fmt.Sprint("records to ", d.horizon, d.observers)
	return c.view(key, func() *symbolic.Graph {
		g, _ := c.Base.Graph.Recorded(d.horizon, slices.Concat(d.observers...))
		return g
	})
}

func (c *Checker) believing(d demands) *Evaluator {
	return c.view(fmt.Sprint("beliefs ", d.observers), func() *symbolic.Graph { return c.Base.Graph.Believing(d.observers) })
}

// cheaperRecall tries both methods in turn with a growing budget. Records suit
// wide observations over a few steps, and beliefs narrow ones over many.
func (c *Checker) cheaperRecall(d demands) *Evaluator {
	key := fmt.Sprint("recall to ", d.horizon, d.observers)
	methods := []func(demands) *Evaluator{c.recording, c.believing}
	if c.Manager.Stressed() {
		slices.Reverse(methods)
	}
	for turn, budget := 0, int64(8_000_000); c.views[key] == nil; turn++ {
		method := methods[turn%len(methods)]
		switch err := bdd.Try(func() { c.Manager.Within(budget, func() { c.views[key] = method(d) }) }); {
		case errors.Is(err, symbolic.ErrBeliefs):
			c.views[key] = c.recording(d)
		case err != nil:
			bdd.Stop(err)
		case turn%len(methods) == len(methods)-1:
			budget *= 4
		}
	}
	return c.views[key]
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
