package walk

import (
	"errors"
	"math/big"

	"ctlk/internal/bdd"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A Belief is the states that an agent thinks possible at the end of a run.
type Belief struct {
	run  *Run
	view ir.View
	// layers has, under the clock and perfect-recall views, the states that are possible at each earlier time too.
	layers []bdd.Func
}

// Belief returns what an agent thinks possible at the last step.
func (r *Run) Belief(agent *ir.Agent, view ir.View) *Belief {
	g := r.checker.Base.Graph
	if !g.Points.Eval(r.last()) {
		bdd.Stop(errUnfair)
	}
	b := &Belief{run: r, view: view}
	alike := func(set bdd.Func, p symbolic.Point) bdd.Func { return set.And(g.Alike(g.Singleton(p), agent)) }
	if view == ir.Observational {
		b.layers = []bdd.Func{alike(g.Points, r.last())}
		return b
	}
	for time, p := range r.points {
		layer := g.Init
		if time > 0 {
			layer = g.Post(b.layers[time-1])
		}
		if view == ir.PerfectRecall || time == len(r.points)-1 {
			layer = alike(layer, p)
		}
		b.layers = append(b.layers, layer)
	}
	return b
}

func (b *Belief) states() bdd.Func { return b.layers[len(b.layers)-1] }

// Actual returns the last state of the run. It is read anew, since naming the agent may have added its view.
func (b *Belief) Actual() explain.State { return b.run.structure.Decode(b.run.last()) }

// Count returns the number of states, the actual one included.
func (b *Belief) Count() *big.Int { return b.run.structure.Count(b.states()) }

// Values returns up to limit of the values that the agent thinks a variable may have.
func (b *Belief) Values(v *ir.Var, limit int) (values []int64) {
	r := b.run
	add := func(p symbolic.Point) bool {
		values = append(values, r.structure.Value(p, v))
		return len(values) < limit
	}
	if v.Type.Kind == ir.Composite {
		r.splitBy(b.states(), v, r.last())(func(p symbolic.Point, _ bdd.Func) bool { return add(p) })
	} else {
		r.quotient(v).Examples(b.states())(add)
	}
	return values
}

// Others returns up to limit of the states other than the actual one, the most like it first.
func (b *Belief) Others(limit int) (others []explain.State) {
	s, here := b.run.structure, b.run.last()
	rest := b.states().Without(s.Singleton(here))
	for !rest.IsFalse() && len(others) < limit {
		p := rest.Nearest(here)
		others = append(others, s.Decode(p))
		rest = rest.Without(s.Singleton(p))
	}
	return others
}

// Visit returns a run that the agent cannot tell from the actual one. It ends in a state that fits the
// description, and is otherwise as like the actual state as it can be.
func (b *Belief) Visit(end Description) *Run {
	r, g := b.run, b.run.checker.Base.Graph
	targets := r.matching(b.states(), end, r.last())
	if targets.IsFalse() {
		bdd.Stop(errors.New("the agent thinks no such state possible"))
	}
	var path []symbolic.Point
	if b.view == ir.Observational {
		path = symbolic.RunTo(g, targets.Nearest(r.last()))
	} else {
		path = symbolic.Retrace(g, b.layers, targets.Nearest(r.last()))
	}
	other := r.Prefix(0)
	for _, p := range path {
		other.add(p, nil)
	}
	return other
}
