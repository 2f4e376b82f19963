package shape

import (
	"cmp"
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/value"
)

// A place says what a variable is about: the keys that lead to it, and any element of a set.
type place struct {
	variable *ir.Var
	keys     []value.Value
	element  value.Value
}

// An index is a key of some function that is not a record, such as a process.
type index struct {
	value value.Value
	depth int // the fewest indices before it in any place
}

// arrange orders variables so that those about one index come together, whether it is
// a key that leads to them or a part of an element, such as the sender of a message.
func arrange(places []place) []*ir.Var {
	indices := indicesOf(places)
	about := map[*ir.Var][]int{}
	vars := make([]*ir.Var, len(places))
	for i, p := range places {
		var own []int
		for _, key := range p.keys {
			own = appendIndices(own, indices, key)
		}
		if p.element.Valid() {
			own = appendIndices(own, indices, p.element)
		}
		slices.SortStableFunc(own, func(x, y int) int { return cmp.Or(indices[x].depth-indices[y].depth, y-x) })
		vars[i], about[p.variable] = p.variable, slices.Compact(own)
	}
	slices.SortStableFunc(vars, func(x, y *ir.Var) int { return slices.Compare(about[x], about[y]) })
	return vars
}

func compareIndex(i index, v value.Value) int { return value.Compare(i.value, v) }

func indicesOf(places []place) []index {
	var indices []index
	for _, p := range places {
		depth := 0
		for _, key := range p.keys {
			if key.Kind() != value.KindModel && !key.IsInt() {
				continue
			}
			i, found := slices.BinarySearchFunc(indices, key, compareIndex)
			if !found {
				indices = slices.Insert(indices, i, index{key, depth})
			}
			indices[i].depth = min(indices[i].depth, depth)
			depth++
		}
	}
	return indices
}

// appendIndices appends the number of each index in v.
func appendIndices(own []int, indices []index, v value.Value) []int {
	if v.Kind() == value.KindFunction {
		for _, result := range v.Results() {
			own = appendIndices(own, indices, result)
		}
	}
	if i, found := slices.BinarySearchFunc(indices, v, compareIndex); found {
		return append(own, i)
	}
	return own
}
