package game

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A Spoiler finds the runs by which the others defeat a team's strategies.
type Spoiler struct {
	*Team
	best plan
}

// Spoiler returns one for a team whose members see less than everything.
func (t *Team) Spoiler() Spoiler { return Spoiler{t, t.plan(t.legalOptions())} }

// InformedSpoiler returns one for the points that are lost with full information. No
// attempt is better than another there, so it needs no winning moves, which cost the most.
func (c *Contest) InformedSpoiler() Spoiler {
	t := c.Informed()
	return Spoiler{t, plan{solution: c.solve(unlimited{c}), options: t.legalOptions()}}
}

// Lost returns the points from which the team loses even with full information.
func (s Spoiler) Lost() bdd.Func { return s.Points.Without(s.best.wins) }

// Attempt returns a strategy for every point. As far as it can, it makes the moves that win with full information.
func (s Spoiler) Attempt() Options {
	picks := make(Options, len(s.Players))
	for i, p := range s.Players {
		picks[i] = s.pick(p, s.best.options[i], s.best.moves.Project(p.viewsAndChoices))
	}
	return picks
}

// Choice returns the choices that a strategy makes at a point, as a set over their bits.
func (s Spoiler) Choice(picks Options, at symbolic.Point) bdd.Func {
	return s.m.All(picks...).AndProject(s.Singleton(at), s.Choices)
}

// Variants returns up to limit strategies that differ from one only in what it does at a point.
// Each leads somewhere else from there, or from a point that looks alike.
func (s Spoiler) Variants(picks Options, at symbolic.Point, limit int) (variants []Options) {
	const mostChoices = 16
	var bits []bdd.Bit
	for _, p := range s.Players {
		bits = append(bits, p.chosen...)
	}
	alike := s.Alike(s.Singleton(at))
	outcomes := []bdd.Func{s.Following(s.Choice(picks, at)).Post(alike)}
	for _, choice := range symbolic.Members(s.m, s.Legal().AndProject(s.Singleton(at), s.Choices), bits, mostChoices) {
		if len(variants) == limit {
			break
		}
		outcome := s.Following(s.m.Assignment(bits, choice)).Post(alike)
		if slices.ContainsFunc(outcomes, outcome.Equal) {
			continue
		}
		outcomes = append(outcomes, outcome)
		changed := slices.Clone(picks)
		for i, p := range s.Players {
			changed[i] = s.m.Assignment(p.seen, at).And(s.m.Assignment(p.chosen, choice))
		}
		variants = append(variants, s.overridden(picks, changed))
	}
	return variants
}

// Defeat returns a run that follows a strategy from a point of a set and misses the objective,
// as a path and the index that its end leads back to, or -1. There must be one.
// From a point that is lost with full information, the others never give the team a chance.
func (s Spoiler) Defeat(picks Options, start bdd.Func) (path []symbolic.Point, loop int) {
	moves := s.Legal().And(s.m.All(picks...))
	g := s.Following(moves)
	stuck := s.Points.Without(moves.Exists(s.Choices))
	missed := s.Points.Without(s.Through).Without(s.Goal)
	within := s.Points
	if start.Meets(s.Lost()) {
		start, within = start.And(s.Lost()), s.Lost()
		missed = missed.Without(s.best.unfair.wins)
	}
	if len(s.Constraints) > 0 && s.Op != ir.CanG && !missed.IsFalse() {
		missed = missed.And(g.EG(g.Forward(start, s.Points)))
	}
	if s.Op == ir.CanX {
		return firstStep(g, start, stuck, missed), -1
	}
	open := within.And(s.Through).Without(s.Goal)
	end := missed.Or(open.And(stuck))
	within = open.Or(end)
	start = start.And(within)
	if g.Forward(start, within).Meets(end) {
		return symbolic.ShortestPath(g, start, end, within), -1
	}
	return symbolic.Lasso(g, start, open)
}

// firstStep returns a point of start that is stuck, or else a step from there into a set.
func firstStep(g *symbolic.Graph, start, stuck, into bdd.Func) []symbolic.Point {
	if start.Meets(stuck) {
		return []symbolic.Point{start.And(stuck).Nearest(nil)}
	}
	next := g.Post(start).And(into)
	return symbolic.Retrace(g, []bdd.Func{start, next}, next.Nearest(start.Nearest(nil)))
}
