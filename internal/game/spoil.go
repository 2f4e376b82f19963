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

// Spoiler returns one for the team.
func (t *Team) Spoiler() Spoiler { return Spoiler{t, t.plan(t.legalOptions())} }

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
func (s Spoiler) Variants(picks Options, at symbolic.Point, limit int) (variants []Options) {
	var bits []bdd.Bit
	for _, p := range s.Players {
		bits = append(bits, p.chosen...)
	}
	others := s.Legal.AndProject(s.Singleton(at), s.Choices).Without(s.Choice(picks, at))
	for _, choice := range symbolic.Members(s.m, others, bits, limit) {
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
	moves := s.Legal.And(s.m.All(picks...))
	g := s.Following(moves)
	stuck := s.Points.Without(moves.Exists(s.Choices))
	missed := s.Points.Without(s.Through).Without(s.Goal)
	if len(s.Constraints) > 0 && s.Op != ir.CanG {
		missed = missed.And(g.Always(s.Points))
	}
	within := s.Points
	if start.Meets(s.Lost()) {
		start, within = start.And(s.Lost()), s.Lost()
		missed = missed.Without(s.best.unfair.wins)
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
