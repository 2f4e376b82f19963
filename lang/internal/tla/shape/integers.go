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

	// What stretch saw last, and whether it has seen the range grow.
	seen, grown    bool
	seenLo, seenHi int64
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

// loosen moves the ends of the range towards lo and hi, by up to half its width. It reports whether they moved.
func (n *integers) loosen(lo, hi int64) bool {
	if !n.any || n.scattered() || n.lo <= lo && hi <= n.hi {
		return false
	}
	slack := 1 + (n.hi-n.lo)/2
	return n.add(max(n.lo-slack, min(n.lo, lo)), min(n.hi+slack, max(n.hi, hi)))
}

func (n *integers) stretch() {
	below, above := n.lo < n.seenLo, n.seenHi < n.hi
	if n.grown && !n.scattered() {
		width := n.hi - n.lo + 1
		if below {
			n.add(n.lo-width, n.lo)
		}
		if above {
			n.add(n.hi, n.hi+width)
		}
	}
	n.grown = n.grown || n.seen && (below || above)
	n.seen, n.seenLo, n.seenHi = n.any, n.lo, n.hi
}
