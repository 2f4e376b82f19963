package term

import (
	"testing"

	"ctlk/internal/ir"
)

// Package lower compares the operations on terms with the interpreter. These tests are
// about what they see in advance, which keeps events small and doubts few.

func setUp() (a *Algebra, x, y *ir.Expr) {
	a = New(func(int64) error { return nil })
	digit := ir.Type{Kind: ir.Int, Hi: 9}
	return a, a.Var(&ir.Var{Type: digit}), a.Var(&ir.Var{Type: digit})
}

func TestBounds(t *testing.T) {
	a, x, y := setUp()
	k := a.Const
	low, high := a.Less(x, k(3)), a.Less(k(6), y)
	for i, test := range []struct {
		given, of *ir.Expr
		lo, hi    int64
	}{
		{low, x, 0, 2},
		{a.Not(low), x, 3, 9},
		{a.Less(x, y), y, 1, 9},
		{a.Equal(x, k(4)), x, 4, 4},
		{a.And(high, a.Equal(x, y)), x, 7, 9},
		{a.And(low, a.Equal(x, y)), y, 0, 2},
		{a.Not(a.Equal(x, k(0))), x, 1, 9},
		{a.Not(a.Equal(x, k(9))), x, 0, 8},
		{a.Not(a.Equal(x, k(5))), x, 0, 9},
		{a.Not(a.Equal(x, y)), x, 0, 9},
		{a.Or(low, high), x, 0, 9},
		{a.Not(a.And(low, high)), x, 0, 9},
		{a.Not(a.Or(low, high)), a.Add(x, y, k(1)), 4, 16},
		{a.And(low, high), a.Sub(x, y), -9, -5},
		{a.And(low, high), a.Equal(x, y), 0, 0},
		{a.And(low, high), a.Less(x, y), 1, 1},
		{a.And(low, high), a.Less(y, x), 0, 0},
		{low, a.Less(x, k(2)), 0, 1},
		{low, a.Less(k(2), x), 0, 0},
		{low, a.Equal(x, k(2)), 0, 1},
		{low, a.Equal(x, k(0)), 0, 1},
		{a.Less(x, k(1)), a.Equal(x, k(0)), 1, 1},
		{low, a.And(low, high), 0, 1},
		{low, a.Or(low, high), 1, 1},
		{low, a.If(low, x, y), 0, 2},
		{a.And(high, a.Not(low)), a.If(low, x, y), 7, 9},
		{high, a.If(low, k(1), y), 1, 9},
		{low, a.Mul(x, y), 0, 81},
	} {
		facts := a.Given(test.given)
		if lo, hi := facts.Bounds(test.of); lo != test.lo || hi != test.hi || facts.Contradictory() {
			t.Errorf("case %d: got %d..%d, want %d..%d", i, lo, hi, test.lo, test.hi)
		}
	}
}

func TestContradictions(t *testing.T) {
	a, x, y := setUp()
	low := a.Less(x, a.Const(3))
	for i, condition := range []*ir.Expr{
		a.No,
		a.And(low, a.Equal(x, a.Const(3))),
		a.And(low, a.Less(y, a.Const(3)), a.Less(a.Const(4), a.Add(x, y))),
		a.And(low, a.Or(a.Equal(x, a.Const(3)), a.Equal(x, a.Const(4)))),
	} {
		if !a.Given(condition).Contradictory() {
			t.Errorf("case %d is not seen to be false", i)
		}
	}
}

func TestFactsStopAtAQuantifier(t *testing.T) {
	a, _, _ := setUp()
	choice := &ir.Var{Type: ir.Type{Kind: ir.Int, Hi: 3}, Choice: true}
	isOne := a.Equal(a.Var(choice), a.Const(1))
	if a.Given(a.Not(isOne)).Excludes(a.Exists(isOne, choice)) {
		t.Error("a fact about a choice was used where that is bound anew")
	}
}

func TestWhatIsPlain(t *testing.T) {
	a, x, y := setUp()
	one, two, other := a.Equal(x, a.Const(1)), a.Equal(x, a.Const(2)), a.Equal(y, a.Const(2))
	pick := func() *Term { return a.Either(one, a.Integer(a.Const(5)), a.Integer(a.Const(7))) }
	for i, test := range [][2]*ir.Expr{
		{a.And(one, two), a.No},
		{a.And(one, a.Not(one)), a.No},
		{a.And(a.And(one, other), a.Not(one)), a.No},
		{a.And(one, other), a.Builder.And(one, other)},
		{a.Or(a.Not(one), one), a.Yes},
		{a.Same(a.Integer(a.Add(x, a.Const(1))), a.Integer(x)), a.No},
		{a.Same(a.Integer(x), a.Integer(a.Sub(x, a.Const(1)))), a.No},
		{a.Same(a.Integer(a.Add(x, y)), a.Integer(x)), a.Equal(a.Add(x, y), x)},
		{a.Same(pick(), pick()), a.Yes},
	} {
		if test[0] != test[1] {
			t.Errorf("case %d is not simplified as it should be", i)
		}
	}
}
