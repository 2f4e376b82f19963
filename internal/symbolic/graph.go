package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// A Graph is a set of points, with the steps between them and the runs that
// count. A point is a state of the model together with the state of any monitors.
type Graph struct {
	Init, Points bdd.Func
	Constraints  []Constraint
	// Endless says that every point is known to begin a fair run.
	Endless bool

	structure  *Structure
	steps      Steps
	saturation *saturation    // nil unless the steps are interleaved
	product    *listedProduct // nil if the graph has just the model's own steps
	monitors   []Monitor      // innermost first
	bits       []bdd.Bit
	lastCore   lastSearch
	lastAhead  lastSearch
	reachable  *reachable // nil if sets must stay exact
	// memory returns the monitors' bits that agents who pool their knowledge can see.
	memory func(agents []*ir.Agent) []bdd.Bit
}

// A Constraint makes a run unfair if Trigger holds infinitely often on it, yet
// it only finitely often is in States or takes one of Steps, which may be nil.
type Constraint struct {
	Trigger, States bdd.Func
	Steps           Steps
}

// Post returns the successors of a set of points.
func (g *Graph) Post(set bdd.Func) bdd.Func { return g.steps.Post(set).And(g.Points) }

// Pre returns the points with a successor in the set.
func (g *Graph) Pre(set bdd.Func) bdd.Func { return g.steps.Pre(set).And(g.Points) }

// Forward returns from, and the points that it reaches by steps into within.
func (g *Graph) Forward(from, within bdd.Func) bdd.Func {
	if from.IsFalse() || within.Implies(from) {
		return from
	}
	return g.search(func() bdd.Func { return g.forward(from, within) }, func(l *listedGraph) []int32 {
		return l.Forward(l.members(from), l.set(within))
	})
}

func (g *Graph) forward(from, within bdd.Func) bdd.Func {
	if g.Interleaved() {
		return g.accelerated(within, false).forward.Of(from, within)
	}
	step := g.steps.Post
	if mv, ok := g.steps.(*moves); ok {
		step = mv.relations().advance
	}
	for frontier := from; !frontier.IsFalse(); from = from.Or(frontier) {
		frontier = step(smallest(frontier, from)).And(within).Without(from)
	}
	return from
}

// Backward returns to, and the points that reach it by steps from within.
func (g *Graph) Backward(to, within bdd.Func) bdd.Func {
	if to.IsFalse() || within.Implies(to) {
		return to
	}
	symbolic := func() bdd.Func { return g.backward(g.loosen(to), g.loosen(within)) }
	listed := func(l *listedGraph) []int32 { return l.Backward(l.members(to), l.set(within)) }
	return g.search(symbolic, listed).And(g.Points)
}

// backward takes and returns loose sets.
func (g *Graph) backward(to, within bdd.Func) bdd.Func {
	if g.Interleaved() {
		return g.accelerated(within, true).backward.Of(to, within)
	}
	for frontier := to; ; to = g.loosen(to.Or(frontier)) {
		frontier = g.steps.Pre(smallest(frontier, to)).And(within).Without(to)
		if !g.inhabited(frontier) {
			return to
		}
		frontier = g.loosen(frontier)
	}
}

// IsSealed reports whether it is quick to show that no step enters a set from a point outside it.
// The set may have states that are not reachable, and should be a small diagram.
func (g *Graph) IsSealed(set bdd.Func) (sealed bool) {
	s := g.structure
	if s.method == eager && g.Interleaved() {
		s.m.Within(allowance+s.exploreWork/8, func() { sealed = !g.steps.Pre(set).Without(set).Meets(g.Points) })
	}
	return sealed
}

// Stutters reports whether every point is its own successor.
func (g *Graph) Stutters() bool {
	mv, ok := g.steps.(*moves)
	if ok && g.structure.method == listed {
		return mv.idles || g.structure.listing.Graph.Stutters
	}
	return ok && mv.relations().stutters
}

// Interleaved reports whether Forward and Backward saturate, and so cost little more than a step.
func (g *Graph) Interleaved() bool { return g.saturation != nil }

// With returns the graph in which a monitor runs too. The caller narrows its
// Init and Points, which still allow any state of the monitor.
func (g *Graph) With(monitor Monitor) *Graph {
	product := *g
	product.steps = monitored{g.steps, monitor}
	product.Endless, product.saturation = false, nil
	product.product = &listedProduct{}
	if mv, ok := g.steps.(*moves); ok && g.Interleaved() && monitor.Before == nil {
		product.saturation = mv.relations().followedBy(*monitor.After)
	}
	product.monitors = append(slices.Clip(g.monitors), monitor)
	product.bits = slices.Concat(g.bits, monitor.Bits)
	product.Constraints = slices.Clone(g.Constraints)
	for i, c := range g.Constraints {
		if c.Steps != nil {
			product.Constraints[i].Steps = monitored{c.Steps, monitor}
		}
	}
	return &product
}

// WithSteps returns the graph that has only some steps, which come from Taking, and idling. It must have no monitors.
func (g *Graph) WithSteps(steps Steps) *Graph {
	s, selected := g.structure, steps.(*moves).selection
	selected.idles = true
	mv := s.newMoves(selected)
	narrow := *g
	narrow.steps, narrow.Endless, narrow.product, narrow.saturation = mv, false, &listedProduct{}, nil
	if g.Interleaved() && len(mv.relations().joint) == 0 {
		narrow.saturation = mv.relations().saturation
	}
	return &narrow
}

// modelMoves returns the steps inside the monitors, or nil if they are of another kind.
func (g *Graph) modelMoves() *moves {
	steps := g.steps
	for range g.monitors {
		if around, ok := steps.(monitored); ok {
			steps = around.inner
		}
	}
	mv, _ := steps.(*moves)
	return mv
}

// Visiting returns the graph in which a fair run also visits each of the sets infinitely often.
func (g *Graph) Visiting(sets ...bdd.Func) *Graph {
	stricter := *g
	for _, set := range sets {
		stricter.Constraints = append(slices.Clip(stricter.Constraints), Constraint{Trigger: g.structure.yes, States: set})
	}
	stricter.Endless = false
	return &stricter
}

// Singleton returns the set of the one point p.
func (g *Graph) Singleton(p Point) bdd.Func { return g.structure.m.Assignment(g.bits, p) }

// IsOnePoint reports whether a set that is not empty has just one point.
func (g *Graph) IsOnePoint(set bdd.Func) bool {
	return set.Nodes() == len(g.bits) && g.Singleton(set.Nearest(nil)).Equal(set)
}

// Observed returns the bits that agents see when they pool what they observe and remember.
func (g *Graph) Observed(agents ...*ir.Agent) []bdd.Bit {
	var bits []bdd.Bit
	for _, agent := range agents {
		bits = append(bits, g.structure.Bits(agent.Observes...)...)
	}
	if g.memory != nil {
		bits = append(bits, g.memory(agents)...)
	}
	slices.Sort(bits)
	return slices.Compact(bits)
}
