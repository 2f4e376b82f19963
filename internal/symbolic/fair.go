package symbolic

import (
	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// Fair returns the graph of the states that begin a fair run. The function
// evaluates the formulas of the model's fairness conditions. A model with no
// such conditions keeps all its states, even those with no successor.
func (s *Structure) Fair(holds func(*ir.Formula) bdd.Func) *Graph {
	g := *s.Graph
	onlyActions := true
	for _, f := range s.System.Fairness {
		if f.Kind == ir.Often {
			g.Constraints, onlyActions = append(g.Constraints, Constraint{Trigger: s.yes, States: holds(f.Formula)}), false
			continue
		}
		taken, enabled := s.action(f, holds)
		if f.Step != nil && !enabled.And(s.Points).Implies(taken.Pre(s.yes)) {
			onlyActions = false
		}
		if f.Kind == ir.Weak {
			g.Constraints = append(g.Constraints, Constraint{s.yes, enabled.Not(), taken})
		} else {
			g.Constraints = append(g.Constraints, Constraint{enabled, s.no, taken})
		}
	}
	// A scheduler can always be fair to actions, so those alone drop no state.
	if len(g.Constraints) > 0 && !(onlyActions && g.Endless) {
		g.Endless = false
		g.Points = g.EG(g.Points)
		g.Init, g.Endless = g.Init.And(g.Points), true
	}
	return &g
}

// action returns the steps that a condition of weak or strong fairness is about, and where they are enabled.
func (s *Structure) action(f ir.Fairness, holds func(*ir.Formula) bdd.Func) (taken Steps, enabled bdd.Func) {
	if f.Step != nil {
		return s.Taking(f.Step), holds(f.Formula)
	}
	taken = s.compile(f.Events, nil, true)
	return taken, taken.Pre(s.yes)
}

// EG returns the points that begin a fair run that stays within a set.
func (g *Graph) EG(within bdd.Func) bdd.Func {
	if g.Endless && g.Points.Implies(within) {
		return within
	}
	return g.Backward(g.Core(within), within)
}

// allowance is work that is too little to worry about.
const allowance = 100_000

// CanStay reports whether a fair run from a set stays within another for ever.
func (g *Graph) CanStay(from, within bdd.Func) (can bool) {
	from = from.And(within)
	if from.IsFalse() || g.Endless && g.Points.Implies(within) {
		return !from.IsFalse()
	}
	if g.structure.method == listed {
		return !g.Core(g.Forward(from, within)).IsFalse()
	}
	if g.Interleaved() {
		return g.canStayInterleaved(from, within)
	}
	// Either short cut may be far cheaper than the other, so both are tried briefly before either at length.
	budgets := []int64{g.structure.exploreWork}
	if brief := budgets[0] / 16; brief > allowance {
		budgets = []int64{brief, budgets[0]}
	}
	for _, budget := range budgets {
		if can, known := g.canStayCheaply(from, within, budget); known {
			return can
		}
	}
	return from.Meets(g.EG(within))
}

// canStayCheaply tries two short cuts. Often no step lies on a cycle; or a loop is near, or the runs soon die out.
func (g *Graph) canStayCheaply(from, within bdd.Func, budget int64) (can, known bool) {
	m, noCycle := g.structure.m, false
	if g.mayDropSteps() && m.Within(allowance+budget/2, func() { noCycle = g.Core(within).IsFalse() }) && noCycle {
		return false, true
	}
	known = !m.Stressed() && m.Within(allowance+budget*3/2, func() { can = !g.NearCycle(from, within).IsFalse() })
	return can, known
}

func (g *Graph) canStayInterleaved(from, within bdd.Func) bool {
	if g.Stutters() && g.structure.reachable != nil && g.cyclicIn(within).isEmpty() {
		resting := g.resting(within)
		return !resting.IsFalse() && (from.Meets(resting) || g.ahead(from, within).Meets(resting))
	}
	ahead := g.ahead(from, within)
	return !g.resting(ahead).IsFalse() || !g.Core(ahead).IsFalse()
}

// resting returns the points of a set at which a fair run can idle for ever.
func (g *Graph) resting(within bdd.Func) bdd.Func {
	if !g.Stutters() {
		return g.structure.no
	}
	for _, c := range g.Constraints {
		within = within.And(c.States.Or(c.Trigger.Not()))
	}
	return within
}

// NearCycle returns points that from reaches within a set, enough of them to
// include a fair cycle and a shortest way to it. It is empty if there is none.
func (g *Graph) NearCycle(from, within bdd.Func) bdd.Func {
	m, seen := g.structure.m, from
	start := m.Work()
	for now, depth := from, 1; ; depth++ {
		now = g.Post(now).And(within)
		if now.IsFalse() {
			return now
		}
		if now.Implies(seen) {
			if g.Core(seen).IsFalse() {
				return g.structure.no
			}
			return seen
		}
		// An early look for a cycle must stay cheap beside the search.
		found := false
		seen = seen.Or(now)
		if depth&(depth-1) == 0 {
			budget := allowance + g.structure.exploreWork/16 + (m.Work()-start)/4
			m.Within(budget, func() { found = !g.Core(seen).IsFalse() })
			if found {
				return seen
			}
		}
	}
}

// Core returns a set that includes every fair cycle within a given one. Each
// of its points reaches such a cycle without leaving it.
func (g *Graph) Core(within bdd.Func) bdd.Func {
	return g.lastCore.result(g, within, within, func() bdd.Func {
		symbolic := func() bdd.Func { return g.onCycles(within).emersonLei(within) }
		return g.search(symbolic, func(l *listedGraph) []int32 { return l.fairCycles(g.Constraints, within) })
	})
}

// ahead is Forward, on the way to a loop.
func (g *Graph) ahead(from, within bdd.Func) bdd.Func {
	return g.lastAhead.result(g, from, within, func() bdd.Func { return g.Forward(from, within) })
}

// A lastSearch is kept because evidence asks again what the verdict asked. It is of no use to a copy of its graph.
type lastSearch struct {
	graph               *Graph
	from, within, found bdd.Func
}

func (l *lastSearch) result(g *Graph, from, within bdd.Func, search func() bdd.Func) bdd.Func {
	if l.graph != g || !l.from.Equal(from) || !l.within.Equal(within) {
		*l = lastSearch{g, from, within, search()}
	}
	return l.found
}

func (g *Graph) emersonLei(within bdd.Func) bdd.Func {
	core := g.endless(g.loosen(within))
	for i, unchanged := 0, 0; unchanged < len(g.Constraints) && g.inhabited(core); i = (i + 1) % len(g.Constraints) {
		c := g.Constraints[i]
		smaller := core.Without(c.Trigger).Or(g.backward(c.MetIn(core), core))
		unchanged++
		if g.inhabited(core.Without(smaller)) {
			core, unchanged = g.endless(g.loosen(smaller)), 0
		}
	}
	return core.And(within)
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
		doomed := set.Without(g.steps.Pre(set))
		if !g.inhabited(doomed) {
			break
		}
		set = g.loosen(set.Without(doomed))
	}
	return set
}
