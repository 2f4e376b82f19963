package value

import (
	"iter"
	"math"
	"slices"
)

// maxVisited is the most elements of a lazy set that All goes through.
const maxVisited = 1 << 32

// Listed returns a set in the form Listed.
func (v Value) Listed() Value {
	if v.object.form == Listed {
		return v
	}
	return v.list()
}

func (v Value) list() Value {
	if known := v.object.detail.listed.Load(); known != nil {
		return *known
	}
	if v.exact() && !v.Listable() {
		v.refuseToList()
	}
	var elems []Value
	for elem := range v.All() {
		elems = append(elems, elem)
		if len(elems) > MaxSetSize {
			v.refuseToList()
		}
	}
	listed := hashed(&object{kind: KindSet, elems: elems})
	v.object.detail.listed.Store(&listed)
	return listed
}

func (v Value) refuseToList() {
	if math.IsInf(v.bound(), 1) {
		Fail("cannot list the elements of %s, which is built on an infinite set", v.Brief())
	}
	Fail("cannot list the elements of %s: there are over %d, which is the limit", v.Brief(), MaxSetSize)
}

// All goes through a set's elements in order, without holding them all if it is lazy.
func (v Value) All() iter.Seq[Value] {
	if v.object.form == Listed {
		return slices.Values(v.object.elems)
	}
	if form := v.object.form; (form == Subsets || form == Products) && !v.exact() {
		// With its operands listed, its size is known.
		v = lazy(form, v.object.domain, slices.Clone(v.object.elems)...)
		for i, set := range v.object.elems {
			v.object.elems[i] = set.Listed()
		}
	}
	if v.bound() > maxVisited {
		v.refuseToList()
	}
	operands := v.object.elems
	switch v.object.form {
	case Intervals:
		return integers(operands[0].n, operands[1].n)
	case Subsets:
		return allSubsets(operands[0])
	case Products:
		return functions(v.object.domain, operands)
	case Unions:
		union := Empty
		for _, set := range operands {
			union = Union(union, set.Listed())
		}
		return union.All()
	}
	return func(yield func(Value) bool) {
		for elem := range operands[0].All() {
			if v.Contains(elem) && !yield(elem) {
				return
			}
		}
	}
}

func integers(lo, hi int64) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for n := lo; n <= hi && yield(Int(n)); n++ {
		}
	}
}

func allSubsets(base Value) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		elems := base.Elems()
		for size := 0; size <= len(elems) && combine(elems, nil, size, yield); size++ {
		}
	}
}

// SubsetsOfSize goes in order through the subsets of base that have a size.
func SubsetsOfSize(base Value, size int) iter.Seq[Value] {
	return func(yield func(Value) bool) { combine(base.Elems(), nil, size, yield) }
}

// combine yields each set of those chosen and so many more of the rest.
func combine(rest, chosen []Value, more int, yield func(Value) bool) bool {
	if more == 0 {
		return yield(sorted(chosen))
	}
	for i := 0; i+more <= len(rest); i++ {
		if !combine(rest[i+1:], append(chosen, rest[i]), more-1, yield) {
			return false
		}
	}
	return true
}

func functions(domain Value, sets []Value) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		results := make([]Value, len(sets))
		var from func(i int) bool
		from = func(i int) bool {
			if i == len(sets) {
				return yield(Function(domain, results))
			}
			for _, results[i] = range sets[i].Elems() {
				if !from(i + 1) {
					return false
				}
			}
			return true
		}
		from(0)
	}
}
