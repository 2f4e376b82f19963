package explicit

import (
	"slices"

	"ctlk/internal/lang"
)

// Holds reports whether a state formula is true at every initial point.
func (f *Frame) Holds(formula *lang.Formula) bool {
	truth := f.Truth(formula)
	return !slices.ContainsFunc(f.Init, func(p int) bool { return !truth[p] })
}

// Truth returns the value of a state formula at each point.
func (f *Frame) Truth(formula *lang.Formula) []bool {
	if f.truths[formula] == nil {
		f.truths[formula] = f.evaluate(formula)
	}
	return f.truths[formula]
}

// Connect applies a Boolean connective.
func Connect(formula *lang.Formula, value func(*lang.Formula) bool) bool {
	switch args := formula.Args; formula.Op {
	case lang.Not:
		return !value(args[0])
	case lang.And:
		return !slices.ContainsFunc(args, func(arg *lang.Formula) bool { return !value(arg) })
	case lang.Or:
		return slices.ContainsFunc(args, value)
	case lang.Implies:
		return !value(args[0]) || value(args[1])
	default:
		return value(args[0]) == value(args[1])
	}
}

func (f *Frame) not(s set) set { return f.where(func(p int) bool { return !s[p] }) }

func (f *Frame) evaluate(formula *lang.Formula) set {
	switch op := formula.Op; {
	case op == lang.Atom:
		return f.where(func(p int) bool { return Eval(formula.Atom, f.States[f.state[p]], nil) == 1 })
	case op.IsBoolean():
		return f.where(func(p int) bool { return Connect(formula, func(arg *lang.Formula) bool { return f.Truth(arg)[p] }) })
	case op == lang.SomePath:
		return f.somePath(formula.Args[0], true)
	case op == lang.AllPaths:
		return f.not(f.somePath(formula.Args[0], false))
	}
	all := f.where(func(int) bool { return true })
	first, last := f.Truth(formula.Args[0]), f.Truth(formula.Args[len(formula.Args)-1])
	switch formula.Op {
	case lang.EX:
		return f.where(func(p int) bool { return slices.ContainsFunc(f.next[p], func(q int) bool { return last[q] }) })
	case lang.AX:
		return f.where(func(p int) bool { return !slices.ContainsFunc(f.next[p], func(q int) bool { return !last[q] }) })
	case lang.EF:
		return f.reaching(last, all)
	case lang.AG:
		return f.not(f.reaching(f.not(last), all))
	case lang.EU:
		return f.reaching(last, first)
	case lang.EG:
		return f.staying(f.graph, last, nil)
	case lang.AF:
		return f.not(f.staying(f.graph, f.not(last), nil))
	case lang.AU:
		never := f.staying(f.graph, f.not(last), nil)
		breaks := f.reaching(f.where(func(p int) bool { return !first[p] && !last[p] }), f.not(last))
		return f.where(func(p int) bool { return !never[p] && !breaks[p] })
	case lang.Knows, lang.DistributedKnowledge:
		return f.known(last, formula.Agents)
	case lang.EveryoneKnows:
		return f.knownToAll(last, formula.Agents)
	case lang.CommonKnowledge:
		return iterate(last, func(s set) set { return f.knownToAll(s, formula.Agents) })
	case lang.Obliged:
		violations := f.where(func(p int) bool { return !last[p] && Eval(formula.Agents[0].Red, f.States[f.state[p]], nil) == 0 })
		return slices.Repeat(set{!slices.Contains(violations, true)}, len(all))
	case lang.CanX:
		return f.where(func(p int) bool { return f.forces(formula.Agents, p, last) })
	case lang.CanG:
		return iterate(last, func(s set) set { return f.where(func(p int) bool { return s[p] && f.forces(formula.Agents, p, s) }) })
	case lang.CanF:
		first = all
	}
	return iterate(last, func(s set) set {
		return f.where(func(p int) bool { return s[p] || first[p] && f.forces(formula.Agents, p, s) })
	})
}

func iterate(s set, next func(set) set) set {
	for after := next(s); !slices.Equal(after, s); after = next(s) {
		s = after
	}
	return s
}

func (f *Frame) known(fact set, agents []*lang.Agent) set {
	looks, doubtful := make([]string, len(fact)), map[string]bool{}
	for p := range fact {
		if looks[p] = f.Looks(p, agents); !fact[p] {
			doubtful[looks[p]] = true
		}
	}
	return f.where(func(p int) bool { return !doubtful[looks[p]] })
}

func (f *Frame) knownToAll(fact set, agents []*lang.Agent) set {
	result := slices.Clone(fact)
	for agent := range slices.Chunk(agents, 1) {
		for p, knows := range f.known(fact, agent) {
			result[p] = result[p] && knows
		}
	}
	return result
}

// forces reports whether the protocols allow choices in which the agents' share has no successor outside the set.
func (f *Frame) forces(agents []*lang.Agent, point int, goal set) (can bool) {
	var choices []*lang.Var
	for _, agent := range agents {
		choices = append(choices, agent.Choices...)
	}
	f.eachChoice(f.state[point], f.choicesOf(&lang.Event{}), func(chosen []int64) {
		can = can || !slices.ContainsFunc(f.Steps[f.state[point]], func(step Step) bool {
			differs := func(v *lang.Var) bool { return step.Choices[v.Index] != chosen[v.Index] }
			return !slices.ContainsFunc(choices, differs) && !goal[f.Follow(point, step.To)]
		})
	})
	return can
}

// somePath returns the points with a fair run on which a path formula has a value.
// It pairs each point with every guess at the truth of the path operators there.
func (f *Frame) somePath(path *lang.Formula, want bool) set {
	if !path.IsPath() {
		return f.where(func(p int) bool { return f.Truth(path)[p] == want })
	}
	var operators []*lang.Formula
	var collect func(*lang.Formula)
	collect = func(g *lang.Formula) {
		if g.Op.IsLinear() {
			operators = append(operators, g)
		}
		for _, arg := range g.Args {
			if arg.IsPath() {
				collect(arg)
			}
		}
	}
	collect(path)
	guesses := 1 << len(operators)
	var holds func(g *lang.Formula, node int) bool
	holds = func(g *lang.Formula, node int) bool {
		switch {
		case g.Op.IsLinear():
			return node>>slices.Index(operators, g)&1 == 1
		case g.Op.IsBoolean():
			return Connect(g, func(arg *lang.Formula) bool { return holds(arg, node) })
		}
		return f.Truth(g)[node/guesses]
	}
	consistent := func(from, to int) bool {
		return !slices.ContainsFunc(operators, func(g *lang.Formula) bool {
			return holds(g, from) != Unroll(g, func(arg *lang.Formula) bool { return holds(arg, from) }, func(arg *lang.Formula) bool { return holds(arg, to) })
		})
	}
	product := graph{make([]int, len(f.next)*guesses), make([][]int, len(f.next)*guesses)}
	for node := range product.next {
		product.state[node] = f.state[node/guesses]
		for _, point := range f.next[node/guesses] {
			for to := point * guesses; to < (point+1)*guesses; to++ {
				if consistent(node, to) {
					product.next[node] = append(product.next[node], to)
				}
			}
		}
	}
	var goals []set
	for _, g := range operators {
		if promised := g.Op != lang.Globally; g.Op != lang.Next {
			goals = append(goals, product.where(func(node int) bool {
				return holds(g, node) != promised || holds(g.Args[len(g.Args)-1], node) == promised
			}))
		}
	}
	result := make(set, len(f.next))
	for node, fair := range f.staying(product, product.where(func(int) bool { return true }), goals) {
		result[node/guesses] = result[node/guesses] || fair && holds(path, node) == want
	}
	return result
}

// Unroll gives the value of a path operator from values now and at the next step.
func Unroll(g *lang.Formula, now, next func(*lang.Formula) bool) bool {
	switch g.Op {
	case lang.Next:
		return next(g.Args[0])
	case lang.Finally:
		return now(g.Args[0]) || next(g)
	case lang.Globally:
		return now(g.Args[0]) && next(g)
	}
	return now(g.Args[1]) || now(g.Args[0]) && next(g)
}
