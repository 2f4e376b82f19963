package bdd

import (
	"math"
	"math/rand/v2"
	"slices"
)

const visited = 1 << 31 // in node.level, during a walk

// walk calls visit once for each node of f, children first.
func (m *Manager) walk(f edge, visit func(index edge, n node)) {
	var mark, unmark func(edge)
	mark = func(index edge) {
		if n := m.nodes[index]; index != 0 && n.level&visited == 0 {
			m.nodes[index].level |= visited
			mark(n.lo.index())
			mark(n.hi.index())
			visit(index, n)
		}
	}
	unmark = func(index edge) {
		if n := &m.nodes[index]; n.level&visited != 0 {
			n.level &^= visited
			unmark(n.lo.index())
			unmark(n.hi.index())
		}
	}
	mark(f.index())
	unmark(f.index())
}

// A Shape describes a diagram.
type Shape struct {
	Size          int   // in nodes
	Current, Next []Bit // the values that it depends on, from the top down
	Bottom        int   // how far down the order the lowest of those is
}

// Shape walks over f.
func (f Func) Shape() Shape {
	m := f.manager
	var shape Shape
	seen := make([]uint64, len(m.order)/32+1)
	var levels []uint32
	m.walk(f.edge, func(_ edge, n node) {
		shape.Size++
		if seen[n.level/64]&(1<<(n.level%64)) == 0 {
			seen[n.level/64] |= 1 << (n.level % 64)
			levels = append(levels, n.level)
		}
	})
	slices.Sort(levels)
	for _, level := range levels {
		shape.Bottom = int(level / 2)
		if level%2 == 0 {
			shape.Current = append(shape.Current, m.order[level/2])
		} else {
			shape.Next = append(shape.Next, m.order[level/2])
		}
	}
	return shape
}

// Weigh sets what it costs Nearest to change a bit, which is otherwise 1.
func (m *Manager) Weigh(b Bit, cost int) { m.weight[b] = cost }

// Nearest returns current values, indexed by Bit, that make f true and differ
// from the preferred ones at the least cost. Bits past the end of preferred
// prefer false. f must not be false, nor mention next values.
func (f Func) Nearest(preferred []bool) []bool {
	m := f.manager
	values := make([]bool, len(m.order))
	copy(values, preferred)
	costs := map[edge]int{zero: math.MaxInt / 2, one: 0}
	var cost func(edge) int
	branches := func(e edge) (b Bit, keep, flip edge) {
		level := m.top(e)
		keep, flip = m.cofactors(e, level)
		b = m.order[level/2]
		if values[b] {
			keep, flip = flip, keep
		}
		return
	}
	cost = func(e edge) int {
		c, ok := costs[e]
		if !ok {
			m.step()
			b, keep, flip := branches(e)
			c = cost(keep)
			if c > m.weight[b] {
				c = min(c, m.weight[b]+cost(flip))
			}
			costs[e] = c
		}
		return c
	}
	cost(f.edge)
	for e := f.edge; e != one; {
		b, keep, flip := branches(e)
		if costs[e] == costs[keep] {
			e = keep
		} else {
			e, values[b] = flip, !values[b]
		}
	}
	return values
}

// Eval returns the value of f for the current values, indexed by Bit. f must not mention next values.
func (f Func) Eval(values []bool) bool {
	m, e := f.manager, f.edge
	for e > one {
		level := m.top(e)
		lo, hi := m.cofactors(e, level)
		e = lo
		if values[m.order[level/2]] {
			e = hi
		}
	}
	return e == one
}

// Sample returns current values, indexed by Bit, drawn evenly from those that
// make f true. f must not be false, nor mention next values.
func (f Func) Sample(random *rand.Rand) []bool {
	m := f.manager
	// Densities are kept as logarithms, since they can be far below any float.
	logs := map[edge]float64{zero: math.Inf(-1), one: 0}
	var logDensity func(edge) float64
	logDensity = func(e edge) float64 {
		d, ok := logs[e]
		if !ok {
			m.step()
			lo, hi := m.cofactors(e, m.top(e))
			a, b := logDensity(lo), logDensity(hi)
			d = max(a, b) + math.Log2(1+math.Exp2(-math.Abs(a-b))) - 1
			logs[e] = d
		}
		return d
	}
	values := make([]bool, len(m.order))
	for b := range values {
		values[b] = random.IntN(2) == 1
	}
	for e := f.edge; e != one; {
		level := m.top(e)
		lo, hi := m.cofactors(e, level)
		high := lo == zero || random.Float64() < math.Exp2(logDensity(hi)-1-logDensity(e))
		values[m.order[level/2]], e = high, lo
		if high {
			e = hi
		}
	}
	return values
}

// RecentBits returns the bit that each of up to n nodes tests, spread over the newer half of the store.
// Options.Poll may call it.
func (m *Manager) RecentBits(n int) []Bit {
	var bits []Bit
	for i := len(m.nodes) - 1; i > len(m.nodes)/2; i -= 1 + len(m.nodes)/2/n {
		bits = append(bits, m.order[m.nodes[i].level&^visited/2])
	}
	return bits
}
