// Package game solves the games that the operators of ATL describe.
//
// A graph, a group of agents and an objective go in. Out come the points from which the
// group wins, a strategy that does, or a run that defeats a strategy that does not.
// Everything here works on a bdd.Manager, and so must run under bdd.Try.
package game

import (
	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// An Objective is what a group wants of every run. For ir.CanX that is Goal at the
// next point, for ir.CanG it is Through for ever, and otherwise Through until Goal.
//
// Each constraint of the graph must be a set to visit infinitely often. As in MCMAS,
// the group also wins by making the run unfair, except that for ir.CanG it must keep
// to Through for as long as the run stays among the graph's points.
type Objective struct {
	Op            ir.Connective
	Through, Goal bdd.Func
}

// A Contest is a game with its objective.
type Contest struct {
	*symbolic.Game
	Objective
	structure *symbolic.Structure
	m         *bdd.Manager
}

// New returns the contest of some agents against all others.
func New(s *symbolic.Structure, g *symbolic.Graph, agents []*ir.Agent, objective Objective) *Contest {
	return &Contest{g.Game(agents), objective, s, s.Manager()}
}

// Wins returns the points from which the group wins if it sees everything.
func (c *Contest) Wins() bdd.Func { return c.solve(unlimited{c}).wins }

// A solver finds where the group can force a step into a set.
type solver interface {
	force(set bdd.Func) bdd.Func
	// keep returns the points from which it can stay within a set for ever.
	keep(within bdd.Func) bdd.Func
	// attract returns the points from which it can force a run through one set into another.
	attract(goal, through bdd.Func) region
	// moves returns those that force a step from one set into another.
	moves(from, into bdd.Func) bdd.Func
}

// A region is points from which the group wins, with moves of which any will do.
type region struct{ wins, moves bdd.Func }

// A solution also has the region in which the group can make the run unfair, if it needs that.
type solution struct {
	region
	unfair region
}

func (c *Contest) solve(s solver) solution {
	none := c.m.Const(false)
	unfair := region{none, none}
	if c.Op == ir.CanG {
		wins := s.keep(c.Through)
		return solution{region{wins, s.moves(wins, wins)}, unfair}
	}
	if len(c.Constraints) > 0 && (c.Op == ir.CanX || !c.Points.Implies(c.Through)) {
		unfair = c.until(s, none, c.Points)
	}
	if c.Op != ir.CanX {
		return solution{c.until(s, c.Goal.Or(unfair.wins.Without(c.Through)), c.Through), unfair}
	}
	direct, either := s.force(c.Goal), c.Goal.Or(unfair.wins)
	moves := s.moves(direct, c.Goal).Or(s.moves(direct.Not(), either))
	return solution{region{s.force(either), moves}, unfair}
}

// until returns the region in which the group can keep to one set until the run is
// in another, or else for ever while one of the constraints is never met again.
func (c *Contest) until(s solver, goal, through bdd.Func) region {
	r := s.attract(goal, through)
	unchanged := 0
	for i := 0; unchanged < len(c.Constraints); i = (i + 1) % len(c.Constraints) {
		avoiding := through.Without(c.Constraints[i].States).Without(r.wins)
		avoiding = bdd.Fixpoint(avoiding, func(set bdd.Func) bdd.Func { return set.And(s.force(set.Or(r.wins))) })
		unchanged++
		if !avoiding.IsFalse() {
			wider := s.attract(r.wins.Or(avoiding), through)
			r = region{wider.wins, c.m.Any(r.moves, s.moves(avoiding, avoiding.Or(r.wins)), wider.moves)}
			unchanged = 0
		}
	}
	return r
}

// unlimited lets the group make any move, and records none.
type unlimited struct{ *Contest }

func (u unlimited) force(set bdd.Func) bdd.Func { return u.Forced(u.Agents, set) }

func (u unlimited) keep(within bdd.Func) bdd.Func { return u.Safe(u.Agents, within) }

func (u unlimited) moves(_, _ bdd.Func) bdd.Func { return u.m.Const(false) }

func (u unlimited) attract(goal, through bdd.Func) region {
	return region{u.Attractor(u.Agents, goal, through), u.m.Const(false)}
}

// limited lets the group make only the allowed moves.
type limited struct {
	*Contest
	allowed bdd.Func
}

func (l limited) force(set bdd.Func) bdd.Func { return l.Forcing(set).AndExists(l.allowed, l.Choices) }

func (l limited) keep(within bdd.Func) bdd.Func {
	return bdd.Fixpoint(within, func(set bdd.Func) bdd.Func { return set.And(l.force(set)) })
}

func (l limited) moves(from, into bdd.Func) bdd.Func { return l.Forcing(into).And(l.allowed).And(from) }

func (l limited) attract(goal, through bdd.Func) region {
	r := region{goal, l.m.Const(false)}
	for {
		moves := l.moves(through.Without(r.wins), r.wins)
		if moves.IsFalse() {
			return r
		}
		r = region{r.wins.Or(moves.Exists(l.Choices)), r.moves.Or(moves)}
	}
}
