package shape

import "slices"

// maxScattered is the most integers that are told apart from the range that they span.
const maxScattered = 32

// integers is the integers of a shape.
type integers struct {
	any    bool
	lo, hi int64
	// few lists them in order. It is nil once there are over maxScattered.
	few []int64

	// What stretch saw last, and how often it has seen the range grow.
	seen           bool
	seenLo, seenHi int64
	growths        int
}

// add takes in the integers from lo to hi, and reports whether any was missing.
func (n *integers) add(lo, hi int64) bool {
	if !n.any {
		n.any, n.lo, n.hi, n.few = true, lo, hi, []int64{}
	}
	grew := lo < n.lo || n.hi < hi
	n.lo, n.hi = min(n.lo, lo), max(n.hi, hi)
	for k := lo; k <= hi && n.few != nil; k++ {
		i, found := slices.BinarySearch(n.few, k)
		switch {
		case found:
		case len(n.few) == maxScattered:
			n.few, grew = nil, true
		default:
			n.few, grew = slices.Insert(n.few, i, k), true
		}
	}
	return grew
}

func (n *integers) join(other *integers) {
	if other.any && other.few == nil {
		n.add(other.lo, other.hi)
	}
	for _, k := range other.few {
		n.add(k, k)
	}
}

// scattered reports whether the integers are better numbered than held as a range.
func (n *integers) scattered() bool {
	const gap = 16
	return n.few != nil && n.hi-n.lo > gap*int64(max(gap, len(n.few)))
}

func (n *integers) stretch() {
	below, above := n.lo < n.seenLo, n.seenHi < n.hi
	if n.seen && (below || above) {
		n.growths++
	}
	if n.growths > 1 && !n.scattered() {
		lo, hi, width := n.lo, n.hi, n.hi-n.lo+1
		if below {
			lo -= width
		}
		if above {
			hi += width
		}
		n.add(lo, hi)
	}
	n.seen, n.seenLo, n.seenHi = n.any, n.lo, n.hi
}
