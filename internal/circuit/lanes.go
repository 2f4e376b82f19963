package circuit

import (
	"iter"
	"math/bits"
)

// Width is the number of lanes of a Machine: how many sets of inputs it takes at once.
const Width = 256

// Lanes has a wire's value in each lane.
type Lanes [Width / 64]uint64

// Has reports whether the wire is true in a lane.
func (l *Lanes) Has(lane int) bool { return l[lane/64]>>(lane%64)&1 == 1 }

// Below yields the lanes before a limit in which the wire is true.
func (l Lanes) Below(limit int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for group, rest := range l {
			for ; rest != 0; rest &= rest - 1 {
				if lane := 64*group + bits.TrailingZeros64(rest); lane >= limit || !yield(lane) {
					return
				}
			}
		}
	}
}

func (l Lanes) not() Lanes        { return Lanes{^l[0], ^l[1], ^l[2], ^l[3]} }
func (l Lanes) and(k Lanes) Lanes { return Lanes{l[0] & k[0], l[1] & k[1], l[2] & k[2], l[3] & k[3]} }
func (l Lanes) or(k Lanes) Lanes  { return Lanes{l[0] | k[0], l[1] | k[1], l[2] | k[2], l[3] | k[3]} }
func (l Lanes) xor(k Lanes) Lanes { return Lanes{l[0] ^ k[0], l[1] ^ k[1], l[2] ^ k[2], l[3] ^ k[3]} }

// conjoin finds where some of one list of values are all true, and some of another all false.
func conjoin(result *Lanes, values []Lanes, plain []int32, others []Lanes, negated []int32) {
	// Separate variables stay in registers, and an array would not.
	var a, b, c, d uint64
	for _, operand := range negated {
		v := &others[operand]
		a, b, c, d = a|v[0], b|v[1], c|v[2], d|v[3]
	}
	a, b, c, d = ^a, ^b, ^c, ^d
	for _, operand := range plain {
		v := &values[operand]
		a, b, c, d = a&v[0], b&v[1], c&v[2], d&v[3]
	}
	result[0], result[1], result[2], result[3] = a, b, c, d
}

// transpose exchanges the rows and columns of a matrix of bits, by exchanging ever smaller blocks.
// Each pass keeps eight rows in registers for three sizes of block.
func transpose(m *[64]uint64) {
	for i := range 8 {
		a, b, c, d, e, f, g, h := m[i], m[i+8], m[i+16], m[i+24], m[i+32], m[i+40], m[i+48], m[i+56]
		a, e = exchange(a, e, 32)
		b, f = exchange(b, f, 32)
		c, g = exchange(c, g, 32)
		d, h = exchange(d, h, 32)
		a, c = exchange(a, c, 16)
		b, d = exchange(b, d, 16)
		e, g = exchange(e, g, 16)
		f, h = exchange(f, h, 16)
		m[i], m[i+8] = exchange(a, b, 8)
		m[i+16], m[i+24] = exchange(c, d, 8)
		m[i+32], m[i+40] = exchange(e, f, 8)
		m[i+48], m[i+56] = exchange(g, h, 8)
	}
	for i := 0; i < 64; i += 8 {
		r := (*[8]uint64)(m[i:])
		a, e := exchange(r[0], r[4], 4)
		b, f := exchange(r[1], r[5], 4)
		c, g := exchange(r[2], r[6], 4)
		d, h := exchange(r[3], r[7], 4)
		a, c = exchange(a, c, 2)
		b, d = exchange(b, d, 2)
		e, g = exchange(e, g, 2)
		f, h = exchange(f, h, 2)
		r[0], r[1] = exchange(a, b, 1)
		r[2], r[3] = exchange(c, d, 1)
		r[4], r[5] = exchange(e, f, 1)
		r[6], r[7] = exchange(g, h, 1)
	}
}

// exchange swaps the higher block of each pair in one row with the lower one in another.
func exchange(x, y uint64, size uint) (uint64, uint64) {
	lower := ^uint64(0) / (1<<size + 1)
	differ := (x>>size ^ y) & lower
	return x ^ differ<<size, y ^ differ
}
