package explicit

import (
	"slices"

	"ctlk/internal/ir"
)

// somePath returns the points with a fair run on which a path formula has a value.
// It pairs each point with every guess at the truth of the path operators there.
func (f *Frame) somePath(path *ir.Formula, want bool) set {
	if !path.IsPath() {
		return f.where(func(p int) bool { return f.Truth(path)[p] == want })
	}
	var operators []*ir.Formula
	var collect func(*ir.Formula)
	collect = func(g *ir.Formula) {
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
	var holds func(g *ir.Formula, node int) bool
	holds = func(g *ir.Formula, node int) bool {
		switch {
		case g.Op.IsLinear():
			return node>>slices.Index(operators, g)&1 == 1
		case g.Op.IsBoolean():
			return Connect(g, func(arg *ir.Formula) bool { return holds(arg, node) })
		}
		return f.Truth(g)[node/guesses]
	}
	consistent := func(from, to int) bool {
		now := func(g *ir.Formula) bool { return holds(g, from) }
		next := func(g *ir.Formula) bool { return holds(g, to) }
		return !slices.ContainsFunc(operators, func(g *ir.Formula) bool { return now(g) != Unroll(g, now, next) })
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
		promised := g.Op != ir.Globally
		if g.Op != ir.Next {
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
func Unroll(g *ir.Formula, now, next func(*ir.Formula) bool) bool {
	switch g.Op {
	case ir.Next:
		return next(g.Args[0])
	case ir.Finally:
		return now(g.Args[0]) || next(g)
	case ir.Globally:
		return now(g.Args[0]) && next(g)
	}
	return now(g.Args[1]) || now(g.Args[0]) && next(g)
}
