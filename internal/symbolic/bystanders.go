package symbolic

import (
	"cmp"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// Most of a model has no part in a given run. Yet a search between two states goes through
// all that the bystanders could do and undo meanwhile, which multiplies its sets.

// stillness returns a set in which a path from a set to a point can stay.
// It fixes as many as it can of the variables that are the same at both ends.
func stillness(g *Graph, from bdd.Func, last Point, within bdd.Func) (still bdd.Func) {
	s, first := g.structure, from.Nearest(last)
	still = s.yes
	s.m.Within(10*allowance+s.exploreWork, func() {
		b := s.newBystanders()
		for _, v := range s.System.Vars {
			if s.Value(first, v) != s.Value(last, v) {
				b.free(v)
			}
		}
		for more := 1; len(b.fixed) > 0; more += more/2 + 1 {
			set := s.m.Assignment(s.Bits(b.fixed...), last)
			if g.Forward(from.And(set), within.And(set)).Eval(last) {
				still = set
				return
			}
			for range min(more, len(b.fixed)) {
				b.free(b.closest())
			}
		}
	})
	return still
}

// bystanders tells which of the fixed variables change most closely with the free ones.
type bystanders struct {
	m         *bdd.Manager
	fixed     []*ir.Var
	writtenBy map[*ir.Var][][]*ir.Var // for each event that writes a variable, all that it writes
	closeness map[*ir.Var]float64
}

func (s *Structure) newBystanders() *bystanders {
	b := &bystanders{m: s.m, writtenBy: map[*ir.Var][][]*ir.Var{}, closeness: map[*ir.Var]float64{}}
	for _, event := range s.events {
		vars := written(event.Parts...)
		for _, v := range vars {
			b.writtenBy[v] = append(b.writtenBy[v], vars)
		}
	}
	b.fixed = slices.DeleteFunc(slices.Clone(s.System.Vars), func(v *ir.Var) bool { return b.writtenBy[v] == nil })
	return b
}

// free counts an event for less the more it writes.
func (b *bystanders) free(v *ir.Var) {
	b.m.Spend(int64(len(b.fixed)))
	b.fixed = slices.DeleteFunc(b.fixed, func(other *ir.Var) bool { return other == v })
	for _, vars := range b.writtenBy[v] {
		b.m.Spend(int64(len(vars)))
		for _, other := range vars {
			b.closeness[other] += 1 / float64(len(vars)*len(vars))
		}
	}
}

func (b *bystanders) closest() *ir.Var {
	return slices.MaxFunc(b.fixed, func(u, v *ir.Var) int { return cmp.Compare(b.closeness[u], b.closeness[v]) })
}
