package game

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A Team is the group of a contest, with what each member may base its choices on.
// A strategy has no memory: it gives a member one choice for each thing that it may see.
type Team struct {
	*Contest
	Players []Player
	pooled  []bdd.Bit // what the players see between them
}

// A Player is a member of a team.
type Player struct {
	Agent *ir.Agent
	Sees  []*ir.Var

	seen, chosen    []bdd.Bit
	view, choice    bdd.Cube
	viewsAndChoices bdd.Cube
}

// Uniform returns the team whose members see what they observe, and their places in their programs.
func (c *Contest) Uniform() *Team {
	t := &Team{Contest: c}
	for _, agent := range c.Agents {
		sees := agent.Observes
		if agent.Place != nil {
			sees = append(slices.Clip(sees), agent.Place)
		}
		t.add(agent, sees, c.structure.Bits(sees...))
	}
	return t
}

// Informed returns the team whose members see everything.
func (c *Contest) Informed() *Team {
	t := &Team{Contest: c}
	for _, agent := range c.Agents {
		t.add(agent, c.structure.System.Vars, c.PointBits())
	}
	return t
}

func (t *Team) add(agent *ir.Agent, sees []*ir.Var, seen []bdd.Bit) {
	p := Player{Agent: agent, Sees: sees, seen: seen, chosen: t.structure.Bits(agent.Choices...)}
	p.view, p.choice = t.m.Cube(p.seen, nil), t.m.Cube(p.chosen, nil)
	p.viewsAndChoices = p.view.Union(p.choice)
	t.Players = append(t.Players, p)
	t.pooled = slices.Concat(t.pooled, seen)
	slices.Sort(t.pooled)
	t.pooled = slices.Compact(t.pooled)
}

// Alike returns the points that the players together cannot tell from one of a set.
func (t *Team) Alike(set bdd.Func) bdd.Func {
	return t.Points.And(set.Project(t.m.Cube(t.pooled, nil)))
}

// Options have, for each player, the choices that are open to it for each thing that it sees.
// They are a strategy if there is one for each.
type Options []bdd.Func

// legalOptions returns all that the protocols allow.
func (t *Team) legalOptions() Options {
	options := make(Options, len(t.Players))
	for i, p := range t.Players {
		options[i] = t.Points.AndProject(t.Legal(), p.viewsAndChoices)
	}
	return options
}

// Free returns what the i-th player may see where its protocol leaves it more than one choice.
func (t *Team) Free(i int) bdd.Func {
	p, options := t.Players[i], t.legalOptions()[i]
	return options.Without(symbolic.Least(t.m, options, p.chosen)).Exists(p.choice)
}

// overridden returns the options with others in their place, wherever those have any.
func (t *Team) overridden(options, others Options) Options {
	result := make(Options, len(options))
	for i, p := range t.Players {
		result[i] = others[i].Or(options[i].Without(others[i].Exists(p.choice)))
	}
	return result
}

// pick returns one of a player's options for each thing that it sees. It
// narrows them by each of the preferences in turn, as far as that leaves any.
func (t *Team) pick(p Player, options bdd.Func, preferences ...bdd.Func) bdd.Func {
	for _, preferred := range preferences {
		options = options.And(preferred.Or(options.AndExists(preferred, p.choice).Not()))
	}
	return symbolic.Least(t.m, options, p.chosen)
}

// everywhere returns the player's choices that are part of one of the moves at every point of a set that looks alike.
func (t *Team) everywhere(p Player, moves, set bdd.Func) bdd.Func {
	own := moves.Project(t.m.Cube(slices.Concat(t.PointBits(), p.chosen), nil))
	return set.AndProject(own.Not(), p.viewsAndChoices).Not()
}
