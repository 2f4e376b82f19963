package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/digraph"
	"ctlk/internal/ir"
)

// Forced is Force, by the listing where that is cheaper.
func (g *Graph) Forced(agents []*ir.Agent, set bdd.Func) bdd.Func {
	return g.play(agents, func() bdd.Func { return g.Force(agents, set) }, func(l *listedGraph, game *digraph.Game) []int32 {
		return game.Force(l.set(set))
	})
}

// Attractor returns the points from which the agents can force the goal, passing only through a set.
func (g *Graph) Attractor(agents []*ir.Agent, goal, through bdd.Func) bdd.Func {
	symbolic := func() bdd.Func {
		return g.byStrata(goal, func(set bdd.Func, in stratum) bdd.Func {
			return set.And(in.states).Or(through.And(g.force(agents, set, in)))
		})
	}
	return g.play(agents, symbolic, func(l *listedGraph, game *digraph.Game) []int32 {
		return game.Attractor(l.set(goal), l.set(through)).Members()
	})
}

// Safe returns the points from which the agents can stay within a set for ever.
func (g *Graph) Safe(agents []*ir.Agent, within bdd.Func) bdd.Func {
	symbolic := func() bdd.Func {
		return g.byStrata(within, func(set bdd.Func, in stratum) bdd.Func { return set.And(g.force(agents, set, in)) })
	}
	return g.play(agents, symbolic, func(l *listedGraph, game *digraph.Game) []int32 { return game.Safe(l.set(within)) })
}

// play is search, for a game on all the reachable states.
func (g *Graph) play(agents []*ir.Agent, symbolic func() bdd.Func, inListing func(*listedGraph, *digraph.Game) []int32) bdd.Func {
	if len(g.monitors) > 0 || !g.Points.Equal(g.structure.Points) {
		return symbolic()
	}
	return g.search(symbolic, func(l *listedGraph) []int32 { return inListing(l, l.listing.game(agents)) })
}

// game returns the game in which the agents choose together, and everyone else after them.
func (l *listing) game(agents []*ir.Agent) *digraph.Game {
	if !l.IsGame {
		bdd.Stop(unlistedError{})
	}
	key := teamName(agents)
	if l.games[key] == nil {
		l.games[key] = digraph.NewGame(l.Graph, l.Blocked, l.Classes(agents))
	}
	return l.games[key]
}

// offer returns all that one player may choose in some state, if a condition reads nothing but its choices.
func (l *listing) offer(condition *ir.Expr) (choices bdd.Func, ok bool) {
	s, vars := l.structure, ir.VarsIn(condition)
	for _, agent := range s.System.Agents {
		rows, plays := l.Offered[agent]
		if !plays || slices.ContainsFunc(vars, func(v *ir.Var) bool { return s.owners[v] != agent }) {
			continue
		}
		if _, known := l.offers[agent]; !known {
			l.offers[agent] = s.m.NewTable(s.layoutOf(l.Choices, agent.Choices), slices.Clone(rows)).All()
		}
		return l.offers[agent], true
	}
	return choices, false
}
