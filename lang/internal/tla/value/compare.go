package value

import (
	"cmp"
	"slices"
	"strings"
)

// Equal reports whether a and b are the same value. Values of different kinds differ.
func Equal(a, b Value) bool { return a == b || same(a.Settled(), b.Settled()) }

// same is Equal for settled values.
func same(a, b Value) bool {
	return a.n == b.n && (a.object == b.object || sameContent(a, b))
}

func sameContent(a, b Value) bool {
	x, y := a.object, b.object
	switch {
	case x.kind != y.kind:
		return false
	case x.kind <= KindString:
		return x.detail.text == y.detail.text
	case x.form != Listed || y.form != Listed:
		return compareLazy(a, b) == 0
	case len(x.elems) != len(y.elems), !sameDomain(x, y):
		return false
	}
	for i, elem := range x.elems {
		if elem != y.elems[i] && !same(elem, y.elems[i]) {
			return false
		}
	}
	return true
}

func sameDomain(x, y *object) bool {
	return x.domain == y.domain || x.domain.Valid() && y.domain.Valid() && same(x.domain, y.domain)
}

// Compare orders values as TLC does: sets by size and then by their elements,
// and functions by their domains and then by their results. Values of different
// kinds, which TLC cannot compare, are in the order of their kinds.
func Compare(a, b Value) int { return compare(a.Settled(), b.Settled()) }

func compare(a, b Value) int {
	x, y := a.object, b.object
	switch {
	case x == y:
		return cmp.Compare(a.n, b.n)
	case x.kind != y.kind:
		return cmp.Compare(x.kind, y.kind)
	case x.rank != y.rank:
		return cmp.Compare(x.rank, y.rank)
	case x.kind <= KindString:
		return strings.Compare(x.detail.text, y.detail.text)
	case x.form != Listed || y.form != Listed:
		return compareLazy(a, b)
	case len(x.elems) != len(y.elems):
		return cmp.Compare(len(x.elems), len(y.elems))
	case !sameDomain(x, y):
		return compare(a.Domain().Listed(), b.Domain().Listed())
	}
	for i, elem := range x.elems {
		if !same(elem, y.elems[i]) {
			return compare(elem, y.elems[i])
		}
	}
	return 0
}

// compareLazy orders two sets of which one at least is too large to list.
func compareLazy(a, b Value) int {
	x, y := a.object, b.object
	if x.form == Listed || y.form == Listed {
		return cmp.Compare(x.form, y.form)
	}
	if x.form == y.form && sameDomain(x, y) && slices.EqualFunc(x.elems, y.elems, Equal) {
		return 0
	}
	if x.form >= Unions || y.form >= Unions {
		Fail("cannot tell whether %s equals %s", a.Brief(), b.Brief())
	}
	return strings.Compare(a.String(), b.String())
}

// find returns the index of x in sorted, distinct values, or -1.
func find(values []Value, x Value) int {
	const few = 48 // up to here, scanning the hashes beats a search that compares contents
	if len(values) > few {
		i, found := slices.BinarySearchFunc(values, x, compare)
		if !found {
			return -1
		}
		return i
	}
	for i, v := range values {
		if v.n == x.n && (v.object == x.object || sameContent(v, x)) {
			return i
		}
	}
	return -1
}
