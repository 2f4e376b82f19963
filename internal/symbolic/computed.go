package symbolic

import (
	"math/big"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// A variable with a definition gets bits when it is first needed. No set of points
// depends on them: they occur only in what Looks returns.

// Bits returns the bits of any variables, be they composite or computed.
func (s *Structure) Bits(vars ...*ir.Var) []bdd.Bit {
	if !slices.ContainsFunc(vars, isDerived) {
		return s.encoding.Bits(vars...)
	}
	pieces := ir.Pieces(vars...)
	for _, v := range pieces {
		if _, placed := s.bitsOf[v]; !placed {
			s.bitsOf[v] = s.m.AppendBlock(v.Type.Bits())
		}
	}
	return s.encoding.Bits(pieces...)
}

func isDerived(v *ir.Var) bool { return v.Type.Kind == ir.Composite || v.Definition != nil }

// Value returns the value of any variable at p.
func (s *Structure) Value(p Point, v *ir.Var) int64 {
	switch {
	case v.Type.Kind == ir.Composite:
		return s.Decode(p)[v.Index]
	case v.Definition == nil:
		return s.encoding.Value(p, v)
	case v.Definition.Op == ir.OpLookup:
		return v.Definition.Lookup(int32(s.encoding.Value(p, s.System.Vars[0])))
	}
	w := s.translator(p).word(v.Definition)
	value := w.Base
	for digit, f := range w.Bits {
		if f.IsTrue() {
			value += 1 << digit
		}
	}
	return value
}

// link relates the computed pieces of the variables to the state, and returns their bits.
func (s *Structure) link(vars []*ir.Var) (bdd.Func, []bdd.Bit) {
	var equations []bdd.Func
	var bits []bdd.Bit
	t := s.translator(nil)
	for _, v := range ir.Pieces(vars...) {
		if v.Definition == nil {
			continue
		}
		bits = append(bits, s.Bits(v)...)
		equations = append(equations, t.assigns(ir.Update{Var: v, Value: v.Definition}, s.m.Current))
	}
	return s.m.All(equations...), bits
}

// Looks returns the values that the variables have in a set of states, as a set over their bits.
func (s *Structure) Looks(set bdd.Func, vars ...*ir.Var) bdd.Func {
	link, _ := s.link(vars)
	return set.AndProject(link, s.m.Cube(s.Bits(vars...), nil))
}

// Having returns the states in which the variables have one of some looks.
func (s *Structure) Having(looks bdd.Func, vars ...*ir.Var) bdd.Func {
	link, bits := s.link(vars)
	return looks.AndExists(link, s.m.Cube(bits, nil))
}

// Agreeing returns the states that agree on the variables with some state of a set.
func (s *Structure) Agreeing(set bdd.Func, vars ...*ir.Var) bdd.Func {
	return s.Having(s.Looks(set, vars...), vars...)
}

// Distinct counts the states of a set, taking as one those that agree on the variables.
func (s *Structure) Distinct(set bdd.Func, vars ...*ir.Var) *big.Int {
	return s.Looks(set, vars...).Count(len(s.Bits(vars...)))
}

// Alike returns the points that the agents, pooling what they see, cannot tell from
// some point of a set. It may include points that are not the graph's.
func (g *Graph) Alike(set bdd.Func, agents ...*ir.Agent) bdd.Func {
	s := g.structure
	if g.memory != nil || !HasComputedView(agents...) {
		return set.Project(s.m.Cube(g.Observed(agents...), nil))
	}
	var vars []*ir.Var
	for _, agent := range agents {
		vars = append(vars, agent.Observes...)
	}
	return s.Agreeing(set, vars...)
}

// HasComputedView reports whether one of the agents observes something that is no part
// of the state.
func HasComputedView(agents ...*ir.Agent) bool {
	return slices.ContainsFunc(agents, func(a *ir.Agent) bool { return slices.ContainsFunc(a.Observes, isDerived) })
}
