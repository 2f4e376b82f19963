package bdd

import (
	"math"
	"math/big"
	"math/bits"
)

// Nodes is the number of f's nodes.
func (f Func) Nodes() int { return f.NodesUpTo(math.MaxInt) }

// NodesUpTo is the lesser of Nodes and a limit, and costs no more than that.
func (f Func) NodesUpTo(limit int) int {
	m := f.manager
	found := m.found[:0]
	add := func(e edge) {
		if n := &m.nodes[e.index()]; e > one && n.level&visited == 0 {
			n.level |= visited
			found = append(found, e.index())
		}
	}
	add(f.edge)
	for i := 0; i < len(found) && len(found) < limit; i++ {
		n := m.nodes[found[i]]
		add(n.lo)
		add(n.hi)
	}
	for _, index := range found {
		m.nodes[index].level &^= visited
	}
	m.found = found
	return min(len(found), limit)
}

// Count returns the exact number of assignments to the current values of n bits
// that make f true. Those bits must include all that f depends on.
func (f Func) Count(n int) *big.Int {
	m := f.manager
	if n < 127 {
		return f.countInWords(n)
	}
	// A fraction is of all assignments: numerator / 2^exponent, in lowest terms.
	type fraction struct {
		numerator big.Int
		exponent  uint
	}
	var known []fraction
	place := make([]uint32, f.edge.index()+1) // in known, of each node
	known = append(known, fraction{})
	unit := big.NewInt(1)
	scaled := func(into *big.Int, e edge, exponent uint) *big.Int {
		child := &known[place[e.index()]]
		into.Lsh(&child.numerator, exponent-child.exponent)
		if e.parity() == 1 {
			into.Sub(new(big.Int).Lsh(unit, exponent), into)
		}
		return into
	}
	var lo, hi big.Int
	m.walk(f.edge, func(index edge, n node) {
		exponent := max(known[place[n.lo.index()]].exponent, known[place[n.hi.index()]].exponent)
		lo.Add(scaled(&lo, n.lo, exponent), scaled(&hi, n.hi, exponent))
		zeros := lo.TrailingZeroBits()
		place[index] = uint32(len(known))
		known = append(known, fraction{exponent: exponent + 1 - zeros})
		known[place[index]].numerator.Rsh(&lo, zeros)
	})
	return scaled(new(big.Int), f.edge, uint(n))
}

// countInWords is Count, where twice the number of all assignments fits in two words.
func (f Func) countInWords(n int) *big.Int {
	type number struct{ high, low uint64 }
	all := number{low: 1 << n}
	if n >= 64 {
		all = number{high: 1 << (n - 64)}
	}
	known := []number{{}}
	place := make([]uint32, f.edge.index()+1) // in known, of each node
	count := func(e edge) number {
		c := known[place[e.index()]]
		if e.parity() == 1 {
			low, borrow := bits.Sub64(all.low, c.low, 0)
			return number{all.high - c.high - borrow, low}
		}
		return c
	}
	f.manager.walk(f.edge, func(index edge, n node) {
		lo, hi := count(n.lo), count(n.hi)
		low, carry := bits.Add64(lo.low, hi.low, 0)
		high := lo.high + hi.high + carry
		place[index] = uint32(len(known))
		known = append(known, number{high >> 1, high<<63 | low>>1})
	})
	c := count(f.edge)
	total := new(big.Int).SetUint64(c.high)
	return total.Lsh(total, 64).Or(total, new(big.Int).SetUint64(c.low))
}
