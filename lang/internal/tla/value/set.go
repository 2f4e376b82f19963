package value

import "slices"

// MaxSetSize is the most elements that a listed set or a function can have.
const MaxSetSize = 1 << 23

// Empty is the empty set, and Booleans is BOOLEAN.
var (
	Empty    = sorted(nil)
	Booleans = Set(False, True)
)

// Set returns the set of the given values. It does not keep or change the slice.
func Set(elems ...Value) Value {
	o := allocate(KindSet, len(elems))
	inOrder := true
	for i, elem := range elems {
		o.elems[i] = elem.Settled()
		inOrder = inOrder && (i == 0 || compare(o.elems[i-1], o.elems[i]) < 0)
	}
	if !inOrder {
		slices.SortFunc(o.elems, compare)
		o.elems = slices.CompactFunc(o.elems, same)
	}
	return hashed(o)
}

// Subset returns the set of some elements of a set, given in their order. It
// does not keep the slice.
func Subset(elems []Value) Value {
	if len(elems) == 0 {
		return Empty
	}
	return sorted(elems)
}

func sorted(elems []Value) Value {
	o := allocate(KindSet, len(elems))
	copy(o.elems, elems)
	return hashed(o)
}

func checkSize(size int) {
	if size > MaxSetSize {
		Fail("this set has over %d elements, which is the limit", MaxSetSize)
	}
}

// hashed gives a set a hash that is a sum, so that Insert and Remove can update it.
func hashed(set *object) Value {
	checkSize(len(set.elems))
	hash := int64(2)
	for _, elem := range set.elems {
		hash += mix(elem.n)
	}
	return Value{set, hash}
}

// Elems returns a set's elements in order. The slice is read-only.
func (v Value) Elems() []Value { return v.Listed().object.elems }

// Contains reports whether x is an element of a set.
func (v Value) Contains(x Value) bool {
	if v.object.form != Listed {
		return v.lazyContains(x)
	}
	return find(v.object.elems, x.Settled()) >= 0
}

// SubsetOf reports whether every element of the set v is in another.
func (v Value) SubsetOf(other Value) bool {
	if v == other || v.object.form == Naturals && other.object.form == Integers {
		return true
	}
	if v.object.form == Subsets && other.object.form == Subsets {
		return v.object.elems[0].SubsetOf(other.object.elems[0])
	}
	if v.object.form == Intervals && other.object.form != Listed && other.object.form <= Integers {
		return other.Contains(v.object.elems[0]) && other.Contains(v.object.elems[1])
	}
	for _, elem := range v.Elems() {
		if !other.Contains(elem) {
			return false
		}
	}
	return true
}

// Union returns the union of two sets.
func Union(a, b Value) Value {
	if !a.Small() || !b.Small() {
		return lazy(Unions, Value{}, a, b)
	}
	a, b = a.Listed(), b.Listed()
	if len(a.object.elems) < len(b.object.elems) {
		a, b = b, a
	}
	var buffer [8]Value
	added := buffer[:0]
	for _, elem := range b.object.elems {
		if find(a.object.elems, elem) < 0 {
			added = append(added, elem)
		}
	}
	if len(added) == 0 {
		return a
	}
	return insert(a, added)
}

// Insert returns the union of a set and {x}.
func Insert(set, x Value) Value {
	if set.object.form != Listed {
		return Union(set, Set(x))
	}
	x = x.Settled()
	if find(set.object.elems, x) >= 0 {
		return set
	}
	return insert(set, []Value{x})
}

// Remove returns the difference of a set and {x}.
func Remove(set, x Value) Value {
	if set.object.form != Listed {
		return Difference(set, Set(x))
	}
	old := set.object.elems
	i := find(old, x.Settled())
	if i < 0 {
		return set
	}
	o := allocate(KindSet, len(old)-1)
	copy(o.elems, old[:i])
	copy(o.elems[i:], old[i+1:])
	return Value{o, set.n - mix(old[i].n)}
}

// insert adds sorted values that a listed set does not have.
func insert(set Value, added []Value) Value {
	old, hash := set.object.elems, set.n
	checkSize(len(old) + len(added))
	o := allocate(KindSet, len(old)+len(added))
	merged := o.elems[:0]
	for _, elem := range added {
		i, _ := slices.BinarySearchFunc(old, elem, compare)
		merged = append(append(merged, old[:i]...), elem)
		old = old[i:]
		hash += mix(elem.n)
	}
	copy(o.elems[len(merged):], old)
	return Value{o, hash}
}

// UnionAll returns the union of any number of sets.
func UnionAll(sets []Value) Value {
	var buffer [32]Value
	elems := buffer[:0]
	var large []Value
	for _, set := range sets {
		if set.Small() {
			elems = append(elems, set.Elems()...)
		} else {
			large = append(large, set)
		}
		if len(elems) > 2*MaxSetSize {
			elems = slices.Clone(Set(elems...).Elems())
		}
	}
	if large != nil {
		return lazy(Unions, Value{}, append(large, Set(elems...))...)
	}
	return Set(elems...)
}

// Intersection returns the intersection of two sets.
func Intersection(a, b Value) Value {
	if a.object.form != Listed && b.bound() < a.bound() {
		a, b = b, a
	}
	if !a.Small() {
		return lazy(Intersections, Value{}, a, b)
	}
	return a.keep(b, true)
}

// Difference returns the elements of a that are not in b.
func Difference(a, b Value) Value {
	if !a.Small() {
		return lazy(Differences, Value{}, a, b)
	}
	return a.keep(b, false)
}

// keep returns the elements of v that are in other, or those that are not.
func (v Value) keep(other Value, inside bool) Value {
	var buffer [16]Value
	kept := buffer[:0]
	v = v.Listed()
	for _, elem := range v.object.elems {
		if other.Contains(elem) == inside {
			kept = append(kept, elem)
		}
	}
	if len(kept) == len(v.object.elems) {
		return v
	}
	return Subset(kept)
}
