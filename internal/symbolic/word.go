package symbolic

import (
	"math/bits"

	"ctlk/internal/bdd"
)

// A word is an integer that depends on the state: base plus an unsigned binary
// number, least significant bit first. Arithmetic on words is by circuits, so
// its cost does not grow with the number of values.
type word struct {
	bits []bdd.Func
	base int64
}

// arithmetic builds those circuits, modulo 2 to the width that each is given.
type arithmetic struct {
	m       *bdd.Manager
	no, yes bdd.Func
}

func newArithmetic(m *bdd.Manager) arithmetic { return arithmetic{m, m.Const(false), m.Const(true)} }

func widthOf(span int64) int { return bits.Len64(uint64(span)) }

func (a arithmetic) bit(x []bdd.Func, i int) bdd.Func {
	if i < len(x) {
		return x[i]
	}
	return a.no
}

func (a arithmetic) constant(value int64, width int) []bdd.Func {
	x := make([]bdd.Func, width)
	for i := range x {
		x[i] = a.m.Const(value>>min(i, 63)&1 == 1)
	}
	return x
}

// relative returns the binary digits of x - base.
func (a arithmetic) relative(x word, base int64, width int) []bdd.Func {
	if len(x.bits) == 0 {
		return a.constant(x.base-base, width)
	}
	if x.base != base {
		return a.add(x.bits, a.constant(x.base-base, width), a.no, width)
	}
	digits := make([]bdd.Func, width)
	for i := range digits {
		digits[i] = a.bit(x.bits, i)
	}
	return digits
}

func (a arithmetic) add(x, y []bdd.Func, carry bdd.Func, width int) []bdd.Func {
	sum := make([]bdd.Func, width)
	for i := range sum {
		differ := a.bit(x, i).Xor(a.bit(y, i))
		sum[i] = differ.Xor(carry)
		if i+1 < width {
			carry = differ.Ite(carry, a.bit(x, i))
		}
	}
	return sum
}

func (a arithmetic) subtract(x, y []bdd.Func, width int) []bdd.Func {
	inverted := make([]bdd.Func, width)
	for i := range inverted {
		inverted[i] = a.bit(y, i).Not()
	}
	return a.add(x, inverted, a.yes, width)
}

func (a arithmetic) multiply(x, y []bdd.Func, width int) []bdd.Func {
	product := a.constant(0, width)
	for shift, digit := range y {
		row := a.constant(0, width)
		for i := shift; i < width; i++ {
			row[i] = digit.And(a.bit(x, i-shift))
		}
		product = a.add(product, row, a.no, width)
	}
	return product
}

func (a arithmetic) choose(condition bdd.Func, x, y []bdd.Func) []bdd.Func {
	chosen := make([]bdd.Func, max(len(x), len(y)))
	for i := range chosen {
		chosen[i] = condition.Ite(a.bit(x, i), a.bit(y, i))
	}
	return chosen
}

func (a arithmetic) equal(x, y []bdd.Func) bdd.Func {
	same := a.yes
	for i := range max(len(x), len(y)) {
		same = same.And(a.bit(x, i).Iff(a.bit(y, i)))
	}
	return same
}

func (a arithmetic) less(x, y []bdd.Func) bdd.Func {
	smaller := a.no
	for i := range max(len(x), len(y)) {
		smaller = a.bit(x, i).Xor(a.bit(y, i)).Ite(a.bit(y, i), smaller)
	}
	return smaller
}

// divide returns ir.FloorDiv and ir.FloorMod of two's complement numbers of one width.
func (a arithmetic) divide(x, y []bdd.Func) (quotient, remainder []bdd.Func) {
	width := len(x)
	negateIf := func(condition bdd.Func, v []bdd.Func) []bdd.Func {
		if condition.IsFalse() {
			return v
		}
		return a.choose(condition, a.subtract(nil, v, width), v)
	}
	xNegative, yNegative := x[width-1], y[width-1]
	dividend, divisor := negateIf(xNegative, x), negateIf(yNegative, y)
	quotient, remainder = make([]bdd.Func, width), a.constant(0, width)
	for i := width - 1; i >= 0; i-- {
		remainder = append([]bdd.Func{dividend[i]}, remainder[:width-1]...)
		quotient[i] = a.less(remainder, divisor).Not()
		remainder = a.choose(quotient[i], a.subtract(remainder, divisor, width), remainder)
	}
	signsDiffer := xNegative.Xor(yNegative)
	roundDown := signsDiffer.Without(a.equal(remainder, nil))
	quotient = negateIf(signsDiffer, a.add(quotient, nil, roundDown, width))
	remainder = negateIf(yNegative, a.choose(roundDown, a.subtract(divisor, remainder, width), remainder))
	byZero := a.equal(y, nil)
	return a.choose(byZero, nil, quotient), a.choose(byZero, nil, remainder)
}

// within returns the condition lo <= x <= hi.
func (a arithmetic) within(x word, lo, hi int64) bdd.Func {
	top := x.base + 1<<len(x.bits) - 1
	if hi < x.base || top < lo {
		return a.no
	}
	inside := a.yes
	if lo > x.base {
		inside = inside.Without(a.less(x.bits, a.constant(lo-x.base, len(x.bits))))
	}
	if hi < top {
		inside = inside.Without(a.less(a.constant(hi-x.base, len(x.bits)), x.bits))
	}
	return inside
}
