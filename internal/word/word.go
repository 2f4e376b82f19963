// Package word does arithmetic on integers that depend on a state.
//
// Binary digits of any kind go in, be they diagrams or wires, and digits of that kind come
// out. The arithmetic is by circuits, so its cost does not grow with the number of values.
package word

import "math/bits"

// A Bit is a condition on the state.
type Bit[B Bit[B]] interface {
	IsFalse() bool
	Not() B
	And(B) B
	Without(B) B
	Xor(B) B
	Iff(B) B
	Ite(then, otherwise B) B
}

// A Word is Base plus an unsigned binary number, least significant bit first.
type Word[B Bit[B]] struct {
	Bits []B
	Base int64
}

// Arithmetic builds the circuits, modulo 2 to the width that each is given.
type Arithmetic[B Bit[B]] struct{ no, yes B }

// New takes the bits that are never and always true.
func New[B Bit[B]](no, yes B) Arithmetic[B] { return Arithmetic[B]{no, yes} }

// Width is the number of bits that the values from 0 to span take.
func Width(span int64) int { return bits.Len64(uint64(span)) }

func (a Arithmetic[B]) bit(x []B, i int) B {
	if i < len(x) {
		return x[i]
	}
	return a.no
}

// Constant returns the binary digits of a number.
func (a Arithmetic[B]) Constant(value int64, width int) []B {
	x := make([]B, width)
	for i := range x {
		x[i] = a.no
		if value>>min(i, 63)&1 == 1 {
			x[i] = a.yes
		}
	}
	return x
}

// Relative returns the binary digits of x - base.
func (a Arithmetic[B]) Relative(x Word[B], base int64, width int) []B {
	if len(x.Bits) == 0 {
		return a.Constant(x.Base-base, width)
	}
	if x.Base != base {
		return a.add(x.Bits, a.Constant(x.Base-base, width), a.no, width)
	}
	digits := make([]B, width)
	for i := range digits {
		digits[i] = a.bit(x.Bits, i)
	}
	return digits
}

func (a Arithmetic[B]) add(x, y []B, carry B, width int) []B {
	sum := make([]B, width)
	for i := range sum {
		differ := a.bit(x, i).Xor(a.bit(y, i))
		sum[i] = differ.Xor(carry)
		if i+1 < width {
			carry = differ.Ite(carry, a.bit(x, i))
		}
	}
	return sum
}

func (a Arithmetic[B]) subtract(x, y []B, width int) []B {
	inverted := make([]B, width)
	for i := range inverted {
		inverted[i] = a.bit(y, i).Not()
	}
	return a.add(x, inverted, a.yes, width)
}

func (a Arithmetic[B]) multiply(x, y []B, width int) []B {
	product := a.Constant(0, width)
	for shift, digit := range y {
		row := a.Constant(0, width)
		for i := shift; i < width; i++ {
			row[i] = digit.And(a.bit(x, i-shift))
		}
		product = a.add(product, row, a.no, width)
	}
	return product
}

// Choose returns x where the condition holds and y elsewhere.
func (a Arithmetic[B]) Choose(condition B, x, y []B) []B {
	chosen := make([]B, max(len(x), len(y)))
	for i := range chosen {
		chosen[i] = condition.Ite(a.bit(x, i), a.bit(y, i))
	}
	return chosen
}

// Equal compares unsigned numbers.
func (a Arithmetic[B]) Equal(x, y []B) B {
	same := a.yes
	for i := range max(len(x), len(y)) {
		same = same.And(a.bit(x, i).Iff(a.bit(y, i)))
	}
	return same
}

// Less compares unsigned numbers.
func (a Arithmetic[B]) Less(x, y []B) B {
	smaller := a.no
	for i := range max(len(x), len(y)) {
		smaller = a.bit(x, i).Xor(a.bit(y, i)).Ite(a.bit(y, i), smaller)
	}
	return smaller
}

// divide returns ir.FloorDiv and ir.FloorMod of two's complement numbers of one width.
func (a Arithmetic[B]) divide(x, y []B) (quotient, remainder []B) {
	width := len(x)
	negateIf := func(condition B, v []B) []B {
		if condition.IsFalse() {
			return v
		}
		return a.Choose(condition, a.subtract(nil, v, width), v)
	}
	xNegative, yNegative := x[width-1], y[width-1]
	dividend, divisor := negateIf(xNegative, x), negateIf(yNegative, y)
	quotient, remainder = make([]B, width), a.Constant(0, width)
	for i := width - 1; i >= 0; i-- {
		remainder = append([]B{dividend[i]}, remainder[:width-1]...)
		quotient[i] = a.Less(remainder, divisor).Not()
		remainder = a.Choose(quotient[i], a.subtract(remainder, divisor, width), remainder)
	}
	signsDiffer := xNegative.Xor(yNegative)
	roundDown := signsDiffer.Without(a.Equal(remainder, nil))
	quotient = negateIf(signsDiffer, a.add(quotient, nil, roundDown, width))
	remainder = negateIf(yNegative, a.Choose(roundDown, a.subtract(divisor, remainder, width), remainder))
	byZero := a.Equal(y, nil)
	return a.Choose(byZero, nil, quotient), a.Choose(byZero, nil, remainder)
}

// Between returns the condition lo <= x <= hi.
func (a Arithmetic[B]) Between(x Word[B], lo, hi int64) B {
	top := x.Base + 1<<len(x.Bits) - 1
	if hi < x.Base || top < lo {
		return a.no
	}
	inside := a.yes
	if lo > x.Base {
		inside = inside.Without(a.Less(x.Bits, a.Constant(lo-x.Base, len(x.Bits))))
	}
	if hi < top {
		inside = inside.Without(a.Less(a.Constant(hi-x.Base, len(x.Bits)), x.Bits))
	}
	return inside
}
