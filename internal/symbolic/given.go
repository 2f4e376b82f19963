package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// An Input is a state bit that Init leaves free and no step writes. It stands for a
// condition that is partly known: true in one set of states, and false in another.
type Input struct {
	Bit         bdd.Bit
	True, False bdd.Func // disjoint, and free of inputs
	Matters     bdd.Func // see Structure.Matters
}

// Matters returns a superset of the states whose steps depend on the value of an input.
func (s *Structure) Matters(input bdd.Bit, inputs []bdd.Bit) bdd.Func {
	mv := s.moves().relations()
	var conjuncts []bdd.Func
	for _, r := range mv.local {
		conjuncts = append(conjuncts, r.Pairs)
	}
	for _, p := range mv.joint {
		for _, stage := range p.forward {
			conjuncts = append(conjuncts, stage.conjunct)
		}
	}
	own := slices.DeleteFunc(slices.Clone(s.stateBits), func(b bdd.Bit) bool { return slices.Contains(inputs, b) })
	state, cube := s.m.Cube(own, nil), s.m.Cube([]bdd.Bit{input}, nil)
	matters := s.no
	for _, f := range conjuncts {
		matters = matters.Or(f.Exists(cube).AndProject(f.Not().Exists(cube), state))
	}
	return matters
}

// Given returns a graph over some points in which the inputs have the values that are known. Where
// one is unknown it has the steps of both values or, if sure is set, only steps that do not depend on it.
// The Structure need not be explored, and no set of the graph mentions an input.
func (s *Structure) Given(inputs []Input, points bdd.Func, sure bool) *Graph {
	g := &Graph{structure: s, bits: s.bits, Init: s.Init, Points: points}
	g.steps = s.givenMoves(s.moves(), inputs, sure)
	if fixed, local := g.steps.(*moves); local && s.Interleaved() {
		g.saturation = fixed.built.saturation
	}
	return g
}

// GivenFairness returns a function that bounds a condition of weak or strong fairness to
// some events. If sure is set, a run that meets the constraint meets the condition, whatever
// the unknown inputs are. If not, a run that meets the condition meets the constraint.
func (s *Structure) GivenFairness(f ir.Fairness) func(inputs []Input, sure bool) Constraint {
	events := s.compile(f.Events, nil, true)
	return func(inputs []Input, sure bool) Constraint {
		taken, enabled := s.givenMoves(events, inputs, sure), s.givenMoves(events, inputs, !sure).Pre(s.yes)
		if f.Kind == ir.Weak {
			return Constraint{s.yes, enabled.Not(), taken}
		}
		return Constraint{enabled, s.no, taken}
	}
}

func (s *Structure) givenMoves(mv *moves, inputs []Input, sure bool) Steps {
	all := mv.relations()
	if len(all.joint) > 0 {
		return s.givenSteps(mv, inputs, sure)
	}
	fixed := *all
	fixed.local = nil
	for _, r := range all.local {
		r.Pairs = s.givenPairs(r.Pairs, inputs, sure)
		fixed.local = append(fixed.local, r)
	}
	fixed.close()
	return &moves{structure: s, built: &fixed}
}

func (s *Structure) allowed(in Input) bdd.Func {
	return s.m.Current(in.Bit).Ite(in.False, in.True).Not()
}

func (s *Structure) givenPairs(pairs bdd.Func, inputs []Input, sure bool) bdd.Func {
	if sure {
		return s.givenPairs(pairs.Not(), inputs, false).Not()
	}
	read := pairs.Shape().Current
	for _, in := range inputs {
		if slices.Contains(read, in.Bit) {
			pairs = pairs.AndExists(s.allowed(in), s.m.Cube([]bdd.Bit{in.Bit}, nil))
		}
	}
	return pairs
}

// given is steps whose relation is too large to quantify, so the inputs are set on each set of states.
type given struct {
	inner   Steps
	allowed []bdd.Func
	inputs  bdd.Cube
}

func (s *Structure) givenSteps(inner Steps, inputs []Input, sure bool) given {
	steps := given{inner: inner}
	var bits []bdd.Bit
	for _, in := range inputs {
		allowed := s.allowed(in)
		if sure {
			allowed = allowed.And(s.m.Any(in.True, in.False, in.Matters.Not()))
		}
		steps.allowed = append(steps.allowed, allowed)
		bits = append(bits, in.Bit)
	}
	steps.inputs = s.m.Cube(bits, nil)
	return steps
}

func (g given) set(states bdd.Func) bdd.Func {
	for _, allowed := range g.allowed {
		states = states.And(allowed)
	}
	return states
}

func (g given) Post(set bdd.Func) bdd.Func { return g.inner.Post(g.set(set)).Exists(g.inputs) }
func (g given) Pre(set bdd.Func) bdd.Func  { return g.set(g.inner.Pre(set)).Exists(g.inputs) }

// Among returns the structure's graph with other points. The Structure need not be explored.
func (s *Structure) Among(points bdd.Func) *Graph {
	return &Graph{structure: s, steps: s.steps, bits: s.bits, Init: s.Init, Points: points}
}
