package explicit

import (
	"slices"

	"ctlk/internal/ir"
)

// Holds reports whether a state formula is true at every initial point.
func (f *Frame) Holds(formula *ir.Formula) bool {
	truth := f.Truth(formula)
	return !slices.ContainsFunc(f.Init, func(p int) bool { return !truth[p] })
}

// Truth returns the value of a state formula at each point.
func (f *Frame) Truth(formula *ir.Formula) []bool {
	if f.truths[formula] == nil {
		f.truths[formula] = f.evaluate(formula)
	}
	return f.truths[formula]
}

// Connect applies a Boolean connective.
func Connect(formula *ir.Formula, value func(*ir.Formula) bool) bool {
	args := formula.Args
	switch formula.Op {
	case ir.Not:
		return !value(args[0])
	case ir.And:
		return !slices.ContainsFunc(args, func(arg *ir.Formula) bool { return !value(arg) })
	case ir.Or:
		return slices.ContainsFunc(args, value)
	case ir.Implies:
		return !value(args[0]) || value(args[1])
	default:
		return value(args[0]) == value(args[1])
	}
}

func (f *Frame) not(s set) set { return f.where(func(p int) bool { return !s[p] }) }

// before returns the points with a successor in a set.
func (f *Frame) before(s set) set {
	isMember := func(p int) bool { return s[p] }
	return f.where(func(p int) bool { return slices.ContainsFunc(f.next[p], isMember) })
}

func (f *Frame) evaluate(formula *ir.Formula) set {
	switch op := formula.Op; {
	case op == ir.Atom:
		return f.where(func(p int) bool { return Eval(formula.Atom, f.States[f.state[p]], nil) == 1 })
	case op.IsBoolean():
		return f.where(func(p int) bool {
			return Connect(formula, func(arg *ir.Formula) bool { return f.Truth(arg)[p] })
		})
	case op == ir.SomePath:
		return f.somePath(formula.Args[0], true)
	case op == ir.AllPaths:
		return f.not(f.somePath(formula.Args[0], false))
	case op == ir.Greatest || op == ir.Least:
		return f.fixpoint(formula)
	case op.IsStrategic():
		return f.strategic(formula)
	case op == ir.Recur:
		return f.bound[formula.Variable]
	}
	all := f.where(func(int) bool { return true })
	first, last := f.Truth(formula.Args[0]), f.Truth(formula.Args[len(formula.Args)-1])
	switch formula.Op {
	case ir.EX:
		return f.before(last)
	case ir.AX:
		return f.not(f.before(f.not(last)))
	case ir.EF:
		return f.reaching(last, all)
	case ir.AG:
		return f.not(f.reaching(f.not(last), all))
	case ir.EU:
		return f.reaching(last, first)
	case ir.EG:
		return f.staying(f.graph, last, nil)
	case ir.AF:
		return f.not(f.staying(f.graph, f.not(last), nil))
	case ir.AU:
		never := f.staying(f.graph, f.not(last), nil)
		breaks := f.reaching(f.where(func(p int) bool { return !first[p] && !last[p] }), f.not(last))
		return f.where(func(p int) bool { return !never[p] && !breaks[p] })
	case ir.Knows, ir.DistributedKnowledge:
		return f.known(last, formula.Agents)
	case ir.EveryoneKnows:
		return f.knownToAll(last, formula)
	case ir.CommonKnowledge:
		return iterate(all, func(s set) set {
			return f.knownToAll(f.where(func(p int) bool { return last[p] && s[p] }), formula)
		})
	}
	red := formula.Agents[0].Red
	violations := f.where(func(p int) bool { return !last[p] && Eval(red, f.States[f.state[p]], nil) == 0 })
	return slices.Repeat(set{!slices.Contains(violations, true)}, len(all))
}

func iterate(s set, next func(set) set) set {
	for after := next(s); !slices.Equal(after, s); after = next(s) {
		s = after
	}
	return s
}

func (f *Frame) known(fact set, agents []*ir.Agent) set {
	looks, doubtful := make([]string, len(fact)), map[string]bool{}
	for p := range fact {
		looks[p] = f.Looks(p, agents)
		if !fact[p] {
			doubtful[looks[p]] = true
		}
	}
	return f.where(func(p int) bool { return !doubtful[looks[p]] })
}

// IsMember reports whether the i-th agent of a formula is in its group at a point.
func (f *Frame) IsMember(formula *ir.Formula, i, point int) bool {
	return formula.Members == nil || Eval(formula.Members[i], f.States[f.state[point]], nil) == 1
}

// knownToAll returns where each member of the formula's group knows that the fact holds if it is a member.
func (f *Frame) knownToAll(fact set, formula *ir.Formula) set {
	result := f.where(func(int) bool { return true })
	for i := range formula.Agents {
		member := f.where(func(p int) bool { return f.IsMember(formula, i, p) })
		ifMember := f.where(func(p int) bool { return !member[p] || fact[p] })
		for p, knows := range f.known(ifMember, formula.Agents[i:i+1]) {
			result[p] = result[p] && (!member[p] || knows)
		}
	}
	return result
}

// fixpoint leaves the variable bound to the result, so that Truth can be asked about the parts of the formula.
func (f *Frame) fixpoint(formula *ir.Formula) set {
	start := f.where(func(int) bool { return formula.Op == ir.Greatest })
	return iterate(start, func(s set) set {
		f.bound[formula.Variable] = s
		round := *f
		round.truths = map[*ir.Formula]set{}
		return round.Truth(formula.Args[0])
	})
}
