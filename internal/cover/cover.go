// Package cover writes a set of states as a short condition.
//
// The states to include and those to exclude go in. A condition in the model's own
// syntax comes out, and is whatever is shortest on all other states.
package cover

import (
	"slices"
	"sort"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A literal says that a variable is from lo to hi, or for an enumeration that it
// is one of some values, or else that a relation holds.
type literal struct {
	relation *relation
	v        *ir.Var
	lo, hi   int64
	values   []int64
	set      bdd.Func
}

// A term is a conjunction.
type term []literal

const maxTerms = 2_000

// A coverer finds few, short terms that together include on and exclude off.
// It expands one uncovered point at a time as far as off allows, as Espresso does.
type coverer struct {
	structure *symbolic.Structure
	vars      []*ir.Var
	tallies   map[*ir.Var]tally // those of vars that count others
	relations []relation
	on, off   bdd.Func
}

// cover gives up if it needs more terms than the limit.
func (c *coverer) cover(limit int) (terms []term, ok bool) {
	for left := c.on; !left.IsFalse(); left = left.Without(c.set(terms[len(terms)-1])) {
		if len(terms) == limit {
			return nil, false
		}
		terms = append(terms, c.bestTerm(left))
	}
	m := c.structure.Manager()
	// later[i] is what the terms from i on cover.
	later := make([]bdd.Func, len(terms)+1)
	later[len(terms)] = m.Const(false)
	for i, t := range slices.Backward(terms) {
		later[i] = later[i+1].Or(c.set(t).And(c.on))
	}
	var needed []term
	left := c.on
	for i, t := range terms {
		if !left.Implies(later[i+1]) {
			needed, left = append(needed, t), left.Without(c.set(t))
		}
	}
	slices.SortStableFunc(needed, func(a, b term) int { return c.rank(a) - c.rank(b) })
	return needed, true
}

func (c *coverer) cube(vars ...*ir.Var) bdd.Cube {
	return c.structure.Manager().Cube(c.structure.Bits(vars...), nil)
}

// drop leaves out some variables, and reports whether the others still tell on from off.
// If they do not, it changes nothing.
func (c *coverer) drop(vars ...*ir.Var) bool {
	cube := c.cube(vars...)
	on, off := c.on.Exists(cube), c.off.Exists(cube)
	if on.Meets(off) {
		return false
	}
	c.on, c.off = on, off
	c.vars = slices.DeleteFunc(slices.Clone(c.vars), func(v *ir.Var) bool { return slices.Contains(vars, v) })
	return true
}

func (c *coverer) set(t term) bdd.Func {
	sets := make([]bdd.Func, len(t))
	for i, l := range t {
		sets[i] = l.set
	}
	return c.structure.Manager().All(sets...)
}

// least returns the point of a set that has the least values. It does not depend
// on the order of the bits in the diagrams, and so neither does a cover.
func (c *coverer) least(set bdd.Func) []bool {
	m := c.structure.Manager()
	p := make([]bool, m.Bits())
	for _, v := range c.vars {
		for _, bit := range slices.Backward(c.structure.Bits(v)) {
			if low := set.Without(m.Current(bit)); low.IsFalse() {
				p[bit] = true
			} else {
				set = low
			}
		}
	}
	return p
}

// rank is the place of a term's first variable.
func (c *coverer) rank(t term) int {
	if len(t) == 0 || t[0].v == nil {
		return len(c.vars)
	}
	return slices.Index(c.vars, t[0].v)
}

// bestTerm expands a point of left in both directions, and keeps what covers more.
func (c *coverer) bestTerm(left bdd.Func) term {
	p := c.least(left)
	var point term
	for _, v := range c.vars {
		value := v.Type.Lo
		for digit, bit := range c.structure.Bits(v) {
			if p[bit] {
				value += 1 << digit
			}
		}
		point = append(point, c.interval(v, value, value))
	}
	for _, r := range c.relations {
		point = append(point, r.at(p))
	}
	forwards := c.expand(point)
	slices.Reverse(point)
	backwards := c.expand(point)
	slices.Reverse(backwards)
	more, first, second := 0, c.set(forwards), c.set(backwards)
	if !first.Equal(second) {
		bits := c.structure.Manager().Bits()
		more = left.And(second).Count(bits).Cmp(left.And(first).Count(bits))
	}
	if more > 0 || more == 0 && len(backwards) < len(forwards) {
		return backwards
	}
	return forwards
}

func (c *coverer) expand(t term) term {
	without := func(i int) term { return slices.Concat(t[:i], t[i+1:]) }
	for i := 0; i < len(t); i++ {
		if !c.set(without(i)).Meets(c.off) {
			t, i = without(i), i-1
		}
	}
	t = slices.Clone(t)
	for i, l := range t {
		if l.relation == nil {
			rest := c.set(without(i))
			t[i] = c.widen(l, rest.AndProject(c.on, c.cube(l.v)), rest.AndProject(c.off, c.cube(l.v)))
		}
	}
	return t
}

func (c *coverer) interval(v *ir.Var, lo, hi int64) literal {
	return literal{v: v, lo: lo, hi: hi, set: c.structure.Within(v, lo, hi)}
}

// widen returns a literal for one value that also takes in the wanted values,
// as far as the forbidden ones let it.
func (c *coverer) widen(l literal, wanted, forbidden bdd.Func) literal {
	v, typ := l.v, l.v.Type
	if wanted.Equal(l.set) && typ.Kind != ir.Int {
		return l
	}
	if typ.Kind == ir.Int {
		blocked := func(lo, hi int64) bool { return c.structure.Within(v, lo, hi).Meets(forbidden) }
		down := sort.Search(int(l.lo-typ.Lo), func(n int) bool { return blocked(l.lo-int64(n)-1, l.lo) })
		up := sort.Search(int(typ.Hi-l.hi), func(n int) bool { return blocked(l.hi, l.hi+int64(n)+1) })
		wide := c.interval(v, l.lo-int64(down), l.hi+int64(up))
		if wide.lo > typ.Lo && wide.hi < typ.Hi && wide.set.And(wanted).Equal(l.set) {
			return l
		}
		return wide
	}
	var needed, allowed []int64
	for value := typ.Lo; value <= typ.Hi; value++ {
		is := c.structure.Within(v, value, value)
		if is.Meets(forbidden) {
			continue
		}
		allowed = append(allowed, value)
		if is.Meets(wanted) {
			needed = append(needed, value)
		}
	}
	l.values = needed
	if int(typ.Size())-len(allowed) < len(needed) {
		l.values = allowed
	}
	for _, value := range l.values {
		l.set = l.set.Or(c.structure.Within(v, value, value))
	}
	return l
}
