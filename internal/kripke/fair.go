package kripke

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/lang"
)

// Fair returns the graph of the states that begin a fair run. The function
// evaluates the formulas of the model's fairness conditions. A model with no
// such conditions keeps all its states, even those with no successor.
func (s *Structure) Fair(holds func(*lang.Formula) bdd.Func) *Graph {
	g := *s.Graph
	onlyActions := true
	for _, f := range s.System.Fairness {
		if f.Kind == lang.Often {
			g.Constraints, onlyActions = append(g.Constraints, Constraint{Trigger: s.yes, States: holds(f.Formula)}), false
			continue
		}
		taken := s.compile(f.Events, nil, true)
		enabled := taken.Pre(s.yes)
		if f.Kind == lang.Weak {
			g.Constraints = append(g.Constraints, Constraint{s.yes, enabled.Not(), taken})
		} else {
			g.Constraints = append(g.Constraints, Constraint{enabled, s.no, taken})
		}
	}
	// A scheduler can always be fair to actions, so those alone drop no state.
	if len(g.Constraints) > 0 && !(onlyActions && g.Endless) {
		g.Points = g.Always(g.Points)
		g.Init, g.Endless = g.Init.And(g.Points), true
	}
	return &g
}

// Always returns the points that begin a fair run that stays within a set.
func (g *Graph) Always(within bdd.Func) bdd.Func {
	core := g.Core(within)
	if slices.ContainsFunc(g.Constraints, func(c Constraint) bool { return !c.Trigger.IsTrue() }) {
		return g.Backward(core, within)
	}
	return core
}

// Core is the fixpoint of Emerson and Lei. It includes every fair cycle within
// the set, and each of its points reaches one without leaving it.
func (g *Graph) Core(within bdd.Func) bdd.Func {
	core := g.endless(within)
	for i, unchanged := 0, 0; unchanged < len(g.Constraints) && !core.IsFalse(); i = (i + 1) % len(g.Constraints) {
		c := g.Constraints[i]
		smaller := core.Without(c.Trigger).Or(g.Backward(c.MetIn(core), core))
		if unchanged++; !smaller.Equal(core) {
			core, unchanged = g.endless(smaller), 0
		}
	}
	return core
}

// MetIn returns the points of a set at which a run can meet c without leaving the set.
func (c Constraint) MetIn(set bdd.Func) bdd.Func {
	if c.Steps == nil {
		return set.And(c.States)
	}
	return set.And(c.States.Or(c.Steps.Pre(set)))
}

// endless returns the points that begin an infinite run within a set, fair or not.
func (g *Graph) endless(set bdd.Func) bdd.Func {
	for !g.Stutters() {
		smaller := set.And(g.steps.Pre(set))
		if smaller.Equal(set) {
			break
		}
		set = smaller
	}
	return set
}
