package symbolic

import (
	"iter"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// sortedAtOnce is how many points InOrder lists and sorts, rather than split their set further.
const sortedAtOnce = 1024

// InOrder yields the points of a set over some variables, sorted by their values. The order is the same
// however the diagrams are arranged, and the first points of a huge set come at once.
func (s *Structure) InOrder(set bdd.Func, vars []*ir.Var) iter.Seq[Point] {
	var digits []bdd.Bit // most significant first
	for _, v := range vars {
		bits := s.Bits(v)
		slices.Reverse(bits)
		digits = append(digits, bits...)
	}
	return func(yield func(Point) bool) { s.inOrder(set, digits, 0, yield) }
}

// inOrder takes a set whose points agree on the digits before a place.
func (s *Structure) inOrder(set bdd.Func, digits []bdd.Bit, place int, yield func(Point) bool) bool {
	var points []Point
	for p := range set.Assignments(digits, nil) {
		points = append(points, slices.Clone(p))
		if len(points) > sortedAtOnce {
			break
		}
	}
	if len(points) > sortedAtOnce {
		return s.split(set, digits, place, yield)
	}
	slices.SortFunc(points, func(a, b Point) int { return compareDigits(a, b, digits[place:]) })
	for _, p := range points {
		if !yield(p) {
			return false
		}
	}
	return true
}

func (s *Structure) split(set bdd.Func, digits []bdd.Bit, place int, yield func(Point) bool) bool {
	for ; ; place++ {
		digit := s.m.Current(digits[place])
		low, high := set.Without(digit), set.And(digit)
		if !low.IsFalse() && !high.IsFalse() {
			return s.inOrder(low, digits, place+1, yield) && s.inOrder(high, digits, place+1, yield)
		}
	}
}

func compareDigits(a, b Point, digits []bdd.Bit) int {
	for _, digit := range digits {
		switch {
		case a[digit] == b[digit]:
		case a[digit]:
			return 1
		default:
			return -1
		}
	}
	return 0
}
