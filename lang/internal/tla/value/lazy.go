package value

import (
	"math"
	"slices"
)

// A Form is how a set is held. Every form but Listed is lazy: it tests
// membership from its operands, and lists its elements only on demand.
type Form uint8

// The forms, with the operands of each.
const (
	Listed        Form = iota
	Intervals          // least, greatest
	Naturals           // none
	Integers           // none
	Strings            // none
	Subsets            // the base set
	Sequences          // the set of elements
	Products           // a set of results for each element of Domain: [S -> T], [a : S], S \X T
	Unions             // any number of sets
	Intersections      // two sets
	Differences        // two sets
)

// Nat, AllInts and AllStrings are Nat, Int and STRING.
var (
	Nat        = lazy(Naturals, Value{})
	AllInts    = lazy(Integers, Value{})
	AllStrings = lazy(Strings, Value{})
)

func lazy(form Form, domain Value, operands ...Value) Value {
	const hash = 3 // two spellings of a set must not be told apart by their hashes
	return Value{&object{kind: KindSet, form: form, elems: operands, domain: domain, detail: &detail{}}, hash}
}

// Form returns how a set is held.
func (v Value) Form() Form { return v.object.form }

// Operands returns what a lazy set is made from. The slice is read-only.
func (v Value) Operands() []Value { return v.object.elems }

// shortIntervals holds lo..hi at [lo][hi], for the domains of sequences and the like.
var shortIntervals = func() (table [2][33]Value) {
	var numbers []Value
	for hi := range table[0] {
		numbers = append(numbers, Int(int64(hi)))
		table[0][hi], table[1][hi] = sorted(numbers), sorted(numbers[1:])
	}
	return table
}()

// Interval returns lo..hi.
func Interval(lo, hi int64) Value {
	switch {
	case hi < lo:
		return Empty
	case (lo == 0 || lo == 1) && hi < int64(len(shortIntervals[0])):
		return shortIntervals[lo][hi]
	}
	return lazy(Intervals, Value{}, Int(lo), Int(hi))
}

// PowerSet returns SUBSET base.
func PowerSet(base Value) Value { return lazy(Subsets, Value{}, base) }

// SequenceSet returns Seq(elems).
func SequenceSet(elems Value) Value {
	if elems.bound() == 0 {
		return Set(Tuple())
	}
	return lazy(Sequences, Value{}, elems)
}

// FunctionSet returns [domain -> results].
func FunctionSet(domain, results Value) Value {
	return Product(domain, slices.Repeat([]Value{results}, len(domain.Elems())))
}

// Product returns the set of functions that map each element of domain, in
// order, into its own set. It does not keep the slice.
func Product(domain Value, sets []Value) Value {
	if slices.ContainsFunc(sets, func(set Value) bool { return set.bound() == 0 }) {
		return Empty
	}
	return lazy(Products, domain.Listed(), slices.Clone(sets)...)
}

func (v Value) lazyContains(x Value) bool {
	operands := v.object.elems
	switch v.object.form {
	case Intervals:
		return x.IsInt() && operands[0].n <= x.n && x.n <= operands[1].n
	case Naturals:
		return x.IsInt() && x.n >= 0
	case Integers:
		return x.IsInt()
	case Strings:
		return x.Kind() == KindString
	case Subsets:
		return x.Kind() == KindSet && x.SubsetOf(operands[0])
	case Sequences:
		return x.IsSequence() && !slices.ContainsFunc(x.Results(), func(e Value) bool { return !operands[0].Contains(e) })
	case Products:
		return x.Kind() == KindFunction && Equal(x.Domain(), v.object.domain) &&
			slices.EqualFunc(operands, x.Results(), Value.Contains)
	case Unions:
		return slices.ContainsFunc(operands, func(set Value) bool { return set.Contains(x) })
	case Intersections:
		return operands[0].Contains(x) && operands[1].Contains(x)
	}
	return operands[0].Contains(x) && !operands[1].Contains(x)
}

// bound returns a number of elements that a set does not exceed. It is infinite
// only if an infinite set is involved.
func (v Value) bound() float64 {
	operands := v.object.elems
	switch v.object.form {
	case Listed:
		return float64(len(operands))
	case Intervals:
		return float64(operands[1].n-operands[0].n) + 1
	case Subsets:
		return capped(math.Exp2(operands[0].bound()), operands)
	case Products:
		product := 1.0
		for _, set := range operands {
			product *= set.bound()
		}
		return capped(product, operands)
	case Unions:
		sum := 0.0
		for _, set := range operands {
			sum += set.bound()
		}
		return sum
	case Intersections, Differences:
		return operands[0].bound()
	}
	return math.Inf(1)
}

// capped keeps the size of a set that is made from finite sets finite.
func capped(size float64, operands []Value) float64 {
	const huge = 1e200
	if size > huge && !slices.ContainsFunc(operands, func(set Value) bool { return math.IsInf(set.bound(), 1) }) {
		return huge
	}
	return size
}

// Small reports whether a set is worth listing rather than keeping lazy.
func (v Value) Small() bool { return v.object.form == Listed || v.bound() <= 1<<12 }

// Listable reports whether Elems is sure to succeed on a set.
func (v Value) Listable() bool { return v.bound() <= MaxSetSize }

// Finite reports whether a set is finite. It fails if the set's form does not tell.
func (v Value) Finite() bool {
	if !math.IsInf(v.bound(), 1) {
		return true
	}
	operands := v.object.elems
	switch form := v.object.form; {
	case form == Intersections, form == Differences && !operands[1].Finite():
		Fail("cannot tell whether %s is finite", v.Brief())
	case form == Subsets, form >= Products:
		return !slices.ContainsFunc(operands, func(set Value) bool { return !set.Finite() })
	}
	return false
}

// Len returns the number of elements of a set, or of a function's domain.
func (v Value) Len() int {
	if v.object.form == Listed {
		return len(v.object.elems)
	}
	if v.exact() && v.bound() <= 1<<53 {
		return int(v.bound())
	}
	return len(v.Elems())
}

// exact reports whether bound is the size of the set.
func (v Value) exact() bool {
	if v.object.form == Subsets || v.object.form == Products {
		return !slices.ContainsFunc(v.object.elems, func(set Value) bool { return !set.exact() })
	}
	return v.object.form < Unions
}

// Settled returns v as it is held inside other values and in states: a lazy set
// is listed unless it is certainly too large.
func (v Value) Settled() Value {
	if v.object.form == Listed {
		return v
	}
	return v.settle()
}

func (v Value) settle() Value {
	if v.exact() && !v.Listable() || !v.Finite() {
		return v
	}
	return v.list()
}
