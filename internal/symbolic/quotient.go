package symbolic

import (
	"iter"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// A Quotient takes as one the states that agree on some variables. Their values, on Bits, are a look.
type Quotient struct {
	Bits []bdd.Bit

	structure *Structure
	pieces    []*ir.Var
	computed  []bdd.Bit // those of Bits that are no part of a state
	link      bdd.Func  // gives them their values
	cube      bdd.Cube
}

// Quotient returns the quotient by any variables, be they composite or computed.
func (s *Structure) Quotient(vars []*ir.Var) *Quotient {
	q := &Quotient{structure: s, pieces: ir.Pieces(vars...)}
	q.Bits = s.Bits(q.pieces...)
	q.link, q.computed = s.link(q.pieces)
	q.cube = s.m.Cube(q.Bits, nil)
	return q
}

// Looks returns the looks of a set of states.
func (q *Quotient) Looks(states bdd.Func) bdd.Func { return states.AndProject(q.link, q.cube) }

// Agreeing returns all states, reachable or not, that have the look of one of some states.
func (q *Quotient) Agreeing(states bdd.Func) bdd.Func {
	return q.Looks(states).AndExists(q.link, q.structure.m.Cube(q.computed, nil))
}

// Examples yields a point for each look of a set of states, in the order of the looks.
// The point has the look, and Structure.Value can read the quotient's variables from it.
func (q *Quotient) Examples(states bdd.Func) iter.Seq[Point] {
	s := q.structure
	if len(q.computed) == 0 && len(s.System.Composites) == 0 {
		return s.InOrder(q.Looks(states), q.pieces)
	}
	// Such values are read from a whole state, so each look keeps its least one.
	examples := states.And(q.link)
	vars := ir.Pieces(slices.Concat(q.pieces, s.System.Vars)...)
	for _, b := range s.Bits(vars[len(q.pieces):]...) {
		high := s.m.Current(b)
		examples = examples.Without(high.And(examples.AndProject(high.Not(), q.cube)))
	}
	return s.InOrder(examples, vars)
}

// setValue writes a value of a plain or computed variable into a point.
func (s *Structure) setValue(p Point, v *ir.Var, value int64) {
	for digit, b := range s.Bits(v) {
		p[b] = (value-v.Type.Lo)>>digit&1 == 1
	}
}

// PointOf returns the point at which System.Vars have some values, each within its type.
func (s *Structure) PointOf(values []int64) Point {
	p := make(Point, s.m.Bits())
	for i, v := range s.System.Vars {
		s.setValue(p, v, values[i])
	}
	return p
}
