package explicit

import (
	"maps"
	"slices"

	"ctlk/internal/ir"
)

// A Filter says whether a strategy lets an agent make some choices at a point.
type Filter func(point int, agent *ir.Agent, values []int64) bool

// A move is a choice for each agent of a group, with the points that it may lead to.
type move struct {
	values [][]int64
	next   []int
}

func valuesOf(agents []*ir.Agent, chosen []int64) (values [][]int64) {
	for _, agent := range agents {
		own := []int64{}
		for _, v := range agent.Choices {
			own = append(own, chosen[v.Index])
		}
		values = append(values, own)
	}
	return values
}

// moves returns those that the protocols allow at each point.
func (f *Frame) moves(agents []*ir.Agent) [][]*move {
	moves := make([][]*move, len(f.next))
	for p, state := range f.state {
		byValues := map[string]*move{}
		f.eachChoice(state, f.choicesOf(&ir.Event{}), func(chosen []int64) {
			values := valuesOf(agents, chosen)
			byValues[keyOf(slices.Concat(values...))] = &move{values: values}
		})
		for _, step := range f.Steps[state] {
			if to := f.Follow(p, step.To); to >= 0 {
				m := byValues[keyOf(slices.Concat(valuesOf(agents, step.Choices)...))]
				m.next = append(m.next, to)
			}
		}
		moves[p] = slices.Collect(maps.Values(byValues))
	}
	return moves
}

func (f *Frame) strategic(formula *ir.Formula) set {
	// Only a script of actions has other kinds of fairness, and its agents choose nothing.
	if slices.ContainsFunc(f.System.Fairness, func(c ir.Fairness) bool { return c.Kind != ir.Often }) {
		universal := map[ir.Connective]ir.Connective{ir.CanX: ir.AX, ir.CanF: ir.AF, ir.CanG: ir.AG, ir.CanU: ir.AU}
		return f.Truth(&ir.Formula{Op: universal[formula.Op], Args: formula.Args})
	}
	moves := f.moves(formula.Agents)
	if !f.Uniform {
		return f.wins(formula, moves)
	}
	truth := make(set, len(f.next))
	f.eachUniform(formula.Agents, moves, func(strategy Filter) {
		wins := f.wins(formula, filter(moves, formula.Agents, strategy))
		for p, knows := range f.known(wins, formula.Agents) {
			truth[p] = truth[p] || knows
		}
	})
	return truth
}

// Wins returns where the agents of an operator of ATL win with the choices that a filter leaves them.
func (f *Frame) Wins(formula *ir.Formula, strategy Filter) []bool {
	return f.wins(formula, filter(f.moves(formula.Agents), formula.Agents, strategy))
}

func filter(moves [][]*move, agents []*ir.Agent, strategy Filter) [][]*move {
	kept := make([][]*move, len(moves))
	for p := range moves {
		kept[p] = slices.DeleteFunc(slices.Clone(moves[p]), func(m *move) bool {
			for i, agent := range agents {
				if !strategy(p, agent, m.values[i]) {
					return true
				}
			}
			return false
		})
	}
	return kept
}

// eachUniform visits every strategy in which each agent's choices depend only on what it observes.
func (f *Frame) eachUniform(agents []*ir.Agent, moves [][]*move, visit func(Filter)) {
	situation := func(p int, agent *ir.Agent) string { return agent.Name + f.Observe(f.state[p], []*ir.Agent{agent}) }
	options := map[string][][]int64{}
	for p := range moves {
		for _, m := range moves[p] {
			for i, agent := range agents {
				options[situation(p, agent)] = append(options[situation(p, agent)], m.values[i])
			}
		}
	}
	picks := map[string][]int64{}
	var choose func(situations []string)
	choose = func(situations []string) {
		if len(situations) == 0 {
			visit(func(p int, agent *ir.Agent, values []int64) bool {
				return slices.Equal(picks[situation(p, agent)], values)
			})
			return
		}
		all := slices.SortedFunc(slices.Values(options[situations[0]]), slices.Compare)
		for _, values := range slices.CompactFunc(all, slices.Equal) {
			picks[situations[0]] = values
			choose(situations[1:])
		}
	}
	choose(slices.Collect(maps.Keys(options)))
}

// wins finds where the others can spoil the objective, and returns the rest.
func (f *Frame) wins(formula *ir.Formula, moves [][]*move) set {
	o := opponent{f, moves}
	first, last := f.Truth(formula.Args[0]), f.Truth(formula.Args[len(formula.Args)-1])
	none := make(set, len(moves))
	if formula.Op == ir.CanG {
		return f.not(o.reach(f.not(last), f.not(none)))
	}
	fair := f.not(none)
	if len(f.System.Fairness) > 0 {
		fair = o.stay(fair, none)
	}
	switch formula.Op {
	case ir.CanX:
		return f.not(o.step(f.where(func(p int) bool { return !last[p] && fair[p] })))
	case ir.CanF:
		return f.not(o.stay(f.not(last), none))
	}
	return f.not(o.stay(f.not(last), f.where(func(p int) bool { return !first[p] && !last[p] && fair[p] })))
}

// An opponent is all who reply to a group's moves.
type opponent struct {
	*Frame
	moves [][]*move
}

// step returns where each move has a reply that leads into a set.
func (o opponent) step(into set) set {
	avoids := func(m *move) bool { return !slices.ContainsFunc(m.next, func(q int) bool { return into[q] }) }
	return o.where(func(p int) bool { return !slices.ContainsFunc(o.moves[p], avoids) })
}

func (o opponent) reach(goal, through set) set {
	return iterate(goal, func(s set) set {
		step := o.step(s)
		return o.where(func(p int) bool { return s[p] || through[p] && step[p] })
	})
}

// stay returns where the opponent can keep a fair run within a set, for ever or until it is at an exit.
func (o opponent) stay(within, exit set) set {
	return iterate(within, func(s set) set {
		kept := o.step(s)
		for _, c := range o.System.Fairness {
			met := o.where(func(p int) bool { return exit[p] || s[p] && o.often[c.Formula][o.state[p]] })
			for p, can := range o.step(o.reach(met, within)) {
				kept[p] = kept[p] && can
			}
		}
		return o.where(func(p int) bool { return exit[p] || s[p] && kept[p] })
	})
}
