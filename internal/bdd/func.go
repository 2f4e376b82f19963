package bdd

import (
	"cmp"
	"slices"
)

// A Func is a Boolean function of current and next bits. Compare with Equal.
type Func struct {
	_ [0]func() // makes == a compile-time error
	*root
}

// Const returns the function that is always value.
func (m *Manager) Const(value bool) Func {
	if value {
		return m.wrap(one)
	}
	return m.wrap(zero)
}

// Current returns the function that is the current value of b.
func (m *Manager) Current(b Bit) Func {
	m.safePoint()
	return m.wrap(m.mk(m.level(b), zero, one))
}

// Next returns the function that is the next value of b.
func (m *Manager) Next(b Bit) Func {
	m.safePoint()
	return m.wrap(m.mk(m.level(b)+1, zero, one))
}

// IsFalse reports whether f is never true.
func (f Func) IsFalse() bool { return f.edge == zero }

// IsTrue reports whether f is always true.
func (f Func) IsTrue() bool { return f.edge == one }

// Equal reports whether f and g are the same function.
func (f Func) Equal(g Func) bool { return f.edge == g.edge }

// Not returns ¬f.
func (f Func) Not() Func { return f.manager.wrap(f.edge.not()) }

// begin passes a safe point. Edges may be read only after it.
func (f Func) begin() *Manager {
	f.manager.safePoint()
	return f.manager
}

// And returns f ∧ g.
func (f Func) And(g Func) Func {
	m := f.begin()
	return m.wrap(m.and(f.edge, g.edge))
}

// Or returns f ∨ g.
func (f Func) Or(g Func) Func {
	m := f.begin()
	return m.wrap(m.or(f.edge, g.edge))
}

// Without returns f ∧ ¬g.
func (f Func) Without(g Func) Func {
	m := f.begin()
	return m.wrap(m.and(f.edge, g.edge.not()))
}

// Xor returns f ≠ g.
func (f Func) Xor(g Func) Func {
	m := f.begin()
	return m.wrap(m.xor(f.edge, g.edge))
}

// Iff returns f = g.
func (f Func) Iff(g Func) Func {
	m := f.begin()
	return m.wrap(m.xor(f.edge, g.edge).not())
}

// Ite returns g where f is true and h elsewhere.
func (f Func) Ite(g, h Func) Func {
	m := f.begin()
	return m.wrap(m.ite(f.edge, g.edge, h.edge))
}

// Meets reports whether f ∧ g is ever true, without building it.
func (f Func) Meets(g Func) bool { return !f.manager.disjoint(f.edge, g.edge) }

// Implies reports whether g is true wherever f is.
func (f Func) Implies(g Func) bool { return f.manager.disjoint(f.edge, g.edge.not()) }

// Restrict returns a function, usually smaller, that equals f wherever care is true.
func (f Func) Restrict(care Func) Func {
	m := f.begin()
	return m.wrap(m.restrict(f.edge, care.edge))
}

// Constrain is like Restrict, and also commutes with every Boolean operation. So all that is
// built from constrained functions stays about as small as care, which must not be false.
func (f Func) Constrain(care Func) Func {
	m := f.begin()
	return m.wrap(m.constrain(f.edge, care.edge))
}

// All returns the conjunction of fs.
func (m *Manager) All(fs ...Func) Func { return m.combine(fs, Func.And, true) }

// Any returns the disjunction of fs.
func (m *Manager) Any(fs ...Func) Func { return m.combine(fs, Func.Or, false) }

// combine joins neighbours in the order pairwise, so that no long result is
// walked again for each short operand.
func (m *Manager) combine(fs []Func, join func(f, g Func) Func, empty bool) Func {
	if len(fs) == 0 {
		return m.Const(empty)
	}
	fs = slices.Clone(fs)
	slices.SortStableFunc(fs, func(f, g Func) int { return cmp.Compare(m.top(f.edge), m.top(g.edge)) })
	for len(fs) > 1 {
		joined := fs[:0]
		for i := 0; i+1 < len(fs); i += 2 {
			joined = append(joined, join(fs[i], fs[i+1]))
		}
		if len(fs)%2 == 1 {
			joined = append(joined, fs[len(fs)-1])
		}
		clear(fs[len(joined):])
		fs = joined
	}
	return fs[0]
}

// A Cube is a set of current and next bits, to quantify or rename.
type Cube struct{ f Func }

// Cube returns the set of the current values of some bits and the next values of others.
func (m *Manager) Cube(current, next []Bit) Cube {
	m.safePoint()
	levels := make([]uint32, 0, len(current)+len(next))
	for _, b := range current {
		levels = append(levels, m.level(b))
	}
	for _, b := range next {
		levels = append(levels, m.level(b)+1)
	}
	slices.Sort(levels)
	cube := one
	for _, level := range slices.Backward(slices.Compact(levels)) {
		cube = m.mk(level, zero, cube)
	}
	return Cube{m.wrap(cube)}
}

// Union returns the members of either cube.
func (c Cube) Union(other Cube) Cube { return Cube{c.f.And(other.f)} }

// Assignment returns the function that is true when each of bits currently has
// its value in values, which is indexed by Bit.
func (m *Manager) Assignment(bits []Bit, values []bool) Func {
	m.safePoint()
	bits = slices.Clone(bits)
	slices.SortFunc(bits, func(a, b Bit) int { return cmp.Compare(m.position[b], m.position[a]) })
	f := one
	for _, b := range slices.Compact(bits) {
		if values[b] {
			f = m.mk(m.level(b), zero, f)
		} else {
			f = m.mk(m.level(b), f, zero)
		}
	}
	return m.wrap(f)
}

// Fixpoint applies next to a set until that changes nothing.
func Fixpoint(set Func, next func(Func) Func) Func {
	for {
		old := set
		set = next(set)
		if set.Equal(old) {
			return set
		}
	}
}
