package game

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// To find a team's strategy is NP-hard. The search solves the game with full information,
// and follows the winning moves forwards, picking one choice for each thing that a player
// sees. Where the picks allow no winning move, it narrows the options and solves again.

// A Strategy wins for a team from some points.
type Strategy struct {
	Picks Options
	// Reached is the points at which the team has to move before it has won.
	Reached bdd.Func
}

// Knowing returns the points of care at which the team has one strategy that
// wins from all the points that its members together cannot tell from there.
func (t *Team) Knowing(care bdd.Func) bdd.Func {
	won := t.m.Const(false)
	pending := t.promising(t.Alike(care))
	for !pending.IsFalse() {
		// One strategy often serves many.
		_, settled := t.greedy(pending)
		won = won.Or(settled)
		if settled.IsFalse() {
			settled = t.Alike(t.Singleton(pending.Nearest(nil)))
			if t.Win(settled) != nil {
				won = won.Or(settled)
			}
		}
		pending = pending.Without(settled)
	}
	return care.And(won)
}

// promising drops the points that look like one that is lost with full information, or whose first move must lose.
func (t *Team) promising(set bdd.Func) bdd.Func {
	p := t.plan(t.legalOptions())
	set = set.Without(t.Alike(set.Without(p.wins)))
	pooled := t.m.Cube(t.pooled, nil).Union(t.Choices)
	losing := t.begin(set).pursuing.AndProject(p.safe.Not(), pooled)
	return set.AndExists(losing.Not(), t.Choices)
}

// Win returns a strategy that wins from every point of a set, or nil if there is none.
func (t *Team) Win(start bdd.Func) *Strategy {
	// Stress leaves it all to the complete search.
	if !t.m.Stressed() {
		if strategy, won := t.greedy(start); won.Equal(start) {
			return strategy
		}
	}
	return t.search(t.legalOptions(), start)
}

// greedy never takes back a pick. It gives up the points that this loses, with those
// that look like them, and returns a strategy for the rest.
func (t *Team) greedy(start bdd.Func) (strategy *Strategy, won bdd.Func) {
	options := t.legalOptions()
	for {
		p := t.plan(options)
		start = start.Without(t.Alike(start.Without(p.wins)))
		attempt, conflicts := t.follow(p, start)
		if conflicts.IsFalse() {
			return attempt, start
		}
		options = t.overridden(options, attempt.Picks)
	}
}

// search tries both ways of settling each conflict: with the pick that caused it, and without.
func (t *Team) search(options Options, start bdd.Func) *Strategy {
	for {
		p := t.plan(options)
		if !start.Implies(p.wins) {
			return nil
		}
		attempt, conflicts := t.follow(p, start)
		if conflicts.IsFalse() {
			return attempt
		}
		with, without := t.split(options, attempt.Picks, conflicts.Nearest(nil))
		if strategy := t.search(with, start); strategy != nil {
			return strategy
		}
		options = without
	}
}

// split divides the options of a player that has more than its pick at a point of conflict.
// There is one, since some of the options there make a winning move.
func (t *Team) split(options, picks Options, at symbolic.Point) (with, without Options) {
	with, without = slices.Clone(options), slices.Clone(options)
	for i, p := range t.Players {
		here := t.m.Assignment(p.seen, at)
		if others := options[i].And(here).Without(picks[i]); !others.IsFalse() {
			with[i] = options[i].Without(others)
			without[i] = options[i].Without(here).Or(others)
			break
		}
	}
	return with, without
}

// A plan is the solution with full information, for a team that keeps to some options.
type plan struct {
	solution
	options Options
	safe    bdd.Func // the moves that do not lose, though they may bring the goal no nearer
}

func (t *Team) plan(options Options) plan {
	s := limited{t.Contest, t.m.All(options...)}
	p := plan{solution: t.solve(s), options: options}
	into := p.wins
	if t.Op == ir.CanX {
		into = t.Goal.Or(p.unfair.wins)
	}
	p.safe = s.moves(p.wins, into)
	return p
}

// A front is points at which the team still pursues its objective, and
// points at which it can win only by making the run unfair.
type front struct{ pursuing, stalling bdd.Func }

func (f front) points() bdd.Func { return f.pursuing.Or(f.stalling) }

func (t *Team) begin(start bdd.Func) front {
	if t.Op == ir.CanX {
		return front{start, t.m.Const(false)}
	}
	return t.arrive(start)
}

// arrive sorts the points that a step in pursuit leads to.
func (t *Team) arrive(set bdd.Func) front {
	set = set.Without(t.Goal)
	return front{set.And(t.Through), set.Without(t.Through)}
}

// follow picks along the plan's moves, until the runs have all won or there are
// conflicts: points at which the picks make no move of the plan.
func (t *Team) follow(p plan, start bdd.Func) (attempt *Strategy, conflicts bdd.Func) {
	none := t.m.Const(false)
	attempt = &Strategy{slices.Repeat(Options{none}, len(t.Players)), none}
	seen := front{none, none}
	for now := t.begin(start); !now.points().IsFalse(); {
		moves := now.points().
			Without(now.pursuing.Without(p.moves)).
			Without(now.stalling.Without(p.unfair.moves))
		moves = t.extend(attempt.Picks, p, moves, now.points())
		conflicts = now.points().Without(moves.Exists(t.Choices))
		if !conflicts.IsFalse() {
			return attempt, conflicts
		}
		seen = front{seen.pursuing.Or(now.pursuing), seen.stalling.Or(now.stalling)}
		g := t.Following(moves)
		next := t.arrive(g.Post(now.pursuing))
		next.stalling = next.stalling.Or(g.Post(now.stalling))
		now = front{next.pursuing.Without(seen.pursuing), next.stalling.Without(seen.stalling)}
	}
	attempt.Reached = seen.points()
	return attempt, none
}

// extend adds a pick for all that the players see at some points, if it can one
// that is part of the wanted moves. It returns those of them that the picks make.
func (t *Team) extend(picks Options, p plan, wanted, points bdd.Func) bdd.Func {
	wanted = wanted.And(t.m.All(t.overridden(p.options, picks)...))
	planned := p.moves.Exists(t.Choices)
	for i, player := range t.Players {
		unseen := points.Project(player.view).Without(picks[i].Exists(player.choice))
		picks[i] = picks[i].Or(t.pick(player, p.options[i].And(unseen),
			t.everywhere(player, wanted, points),
			t.everywhere(player, p.safe, points),
			wanted.Project(player.viewsAndChoices),
			t.everywhere(player, p.moves, planned),
		))
		wanted = wanted.And(picks[i])
	}
	return wanted
}
