package bdd

import (
	"cmp"
	"iter"
	"slices"
)

// Assignments yields each assignment to the current values of some bits and the next values of others that
// makes f true. They must cover all that f depends on. Both slices are indexed by Bit, and are reused.
// The loop's body must not build a Func, since that could reorder the diagram under the walk.
func (f Func) Assignments(current, next []Bit) iter.Seq2[[]bool, []bool] {
	return func(yield func(now, then []bool) bool) {
		m := f.manager
		type slot struct {
			level uint32
			value *bool
		}
		now, then := make([]bool, m.Bits()), make([]bool, m.Bits())
		var slots []slot
		for _, b := range current {
			slots = append(slots, slot{m.level(b), &now[b]})
		}
		for _, b := range next {
			slots = append(slots, slot{m.level(b) + 1, &then[b]})
		}
		slices.SortFunc(slots, func(a, b slot) int { return cmp.Compare(a.level, b.level) })

		var visit func(e edge, slots []slot) bool
		visit = func(e edge, slots []slot) bool {
			if e == zero {
				return true
			}
			if len(slots) == 0 {
				m.step()
				return yield(now, then)
			}
			lo, hi := m.cofactors(e, slots[0].level)
			*slots[0].value = false
			if !visit(lo, slots[1:]) {
				return false
			}
			*slots[0].value = true
			return visit(hi, slots[1:])
		}
		visit(f.edge, slots)
	}
}
