// Package shape learns which values a variable takes, and encodes them.
//
// Values and terms go into a Shape, which grows to hold them. Out comes a Layout: ir variables
// in which each value of the shapes has just one code, with the means to read and write them.
package shape

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/term"
	"ctlk/lang/internal/tla/value"
)

// A Shape is a set of values that is described kind by kind. The zero Shape is empty.
type Shape struct {
	atoms []value.Value // Booleans, strings and model values, in order
	ints  integers

	hasSets bool
	members []value.Value // a set of the shape has any of them

	hasFunctions bool
	hasMaps      bool // some function is not a sequence
	fields       []*field
}

// A field is a key of the functions of a shape.
type field struct {
	key      value.Value
	optional bool
	results  Shape
}

// Add widens s to hold v, and reports whether it had to. like is a value that s holds, or none.
func (s *Shape) Add(v, like value.Value) bool {
	if v == like {
		return false
	}
	switch v.Kind() {
	case value.KindInt:
		return s.ints.add(v.Int(), v.Int())
	case value.KindSet:
		return s.addSet(v, like)
	case value.KindFunction:
		return s.addFunction(v, like)
	}
	return insert(&s.atoms, v)
}

// insert adds v to a sorted list, and reports whether it was missing.
func insert(sorted *[]value.Value, v value.Value) bool {
	i, found := slices.BinarySearchFunc(*sorted, v, value.Compare)
	if !found {
		*sorted = slices.Insert(*sorted, i, v)
	}
	return !found
}

func (s *Shape) addSet(set, like value.Value) bool {
	if !set.Listable() || set.Len() > maxVariables {
		term.GiveUp("a variable holds a set that is too large")
	}
	var held []value.Value
	if like.Valid() && like.Kind() == value.KindSet {
		held = like.Elems()
	}
	grew := !s.hasSets
	s.hasSets = true
	for _, elem := range set.Elems() {
		if len(held) > 0 && held[0] == elem {
			held = held[1:]
			continue
		}
		grew = insert(&s.members, elem) || grew
	}
	return grew
}

func (s *Shape) addFunction(f, like value.Value) bool {
	grew := false
	if !s.hasJustKeysOf(f) {
		keys := make([]key, f.Len())
		for i := range keys {
			keys[i] = key{value: f.Key(i)}
		}
		grew = s.addKeys(keys, f.IsSequence())
	}
	alike := like.Valid() && like.Kind() == value.KindFunction
	for i, result := range f.Results() {
		var held value.Value
		if alike && i < like.Len() && like.Key(i) == f.Key(i) {
			held = like.Results()[i]
		}
		if result != held {
			grew = s.field(f.Key(i)).results.Add(result, held) || grew
		}
	}
	return grew
}

func (s *Shape) hasJustKeysOf(f value.Value) bool {
	if !s.hasFunctions || len(s.fields) != f.Len() {
		return false
	}
	for i, field := range s.fields {
		if field.key != f.Key(i) && !value.Equal(field.key, f.Key(i)) {
			return false
		}
	}
	return true
}

// A key is an element of the domain of some functions. They need not all have one that is optional.
type key struct {
	value    value.Value
	optional bool
}

// addKeys widens s to the domains that some keys, in order, can form. It reports whether it had to.
func (s *Shape) addKeys(keys []key, sequences bool) bool {
	grew := !s.hasFunctions || !s.hasMaps && !sequences
	for _, f := range s.fields {
		i, found := slices.BinarySearchFunc(keys, f.key, func(k key, v value.Value) int { return value.Compare(k.value, v) })
		if !f.optional && (!found || keys[i].optional) {
			f.optional, grew = true, true
		}
	}
	for _, k := range keys {
		i, found := s.search(k.value)
		if !found {
			s.fields = slices.Insert(s.fields, i, &field{key: k.value, optional: k.optional || s.hasFunctions})
			grew = true
		}
	}
	s.hasFunctions, s.hasMaps = true, s.hasMaps || !sequences
	return grew
}

func (s *Shape) search(key value.Value) (int, bool) {
	return slices.BinarySearchFunc(s.fields, key, func(f *field, key value.Value) int { return value.Compare(f.key, key) })
}

// field returns the field of a key that s has.
func (s *Shape) field(key value.Value) *field {
	i, _ := s.search(key)
	return s.fields[i]
}

// Cover widens s to hold every value that t has where some facts hold.
func (s *Shape) Cover(a *term.Algebra, t *term.Term, facts *term.Facts) {
	if t.Listed() {
		for _, c := range a.Cases(t) {
			if !facts.Excludes(c.When) {
				s.Add(c.Value, value.Value{})
			}
		}
		return
	}
	p := a.Parts(t)
	coverCases(&s.atoms, p.Atoms, facts)
	if !facts.Excludes(p.IsInt) {
		s.ints.add(facts.Bounds(p.Int))
	}
	if !facts.Excludes(p.IsSet) {
		s.hasSets = true
		coverCases(&s.members, p.Members, facts)
	}
	if facts.Excludes(p.IsFunction) {
		return
	}
	keys := make([]key, len(p.Fields))
	for i, f := range p.Fields {
		keys[i] = key{f.Key, !f.When.IsTrue()}
	}
	s.addKeys(keys, p.Sequence)
	for _, f := range p.Fields {
		s.field(f.Key).results.Cover(a, f.Result, facts)
	}
}

func coverCases(sorted *[]value.Value, cases []term.Case, facts *term.Facts) {
	for _, c := range cases {
		if !facts.Excludes(c.When) {
			insert(sorted, c.Value)
		}
	}
}

// join widens s to hold the values of another shape.
func (s *Shape) join(other *Shape) {
	for _, atom := range other.atoms {
		insert(&s.atoms, atom)
	}
	s.ints.join(&other.ints)
	s.hasSets = s.hasSets || other.hasSets
	for _, member := range other.members {
		insert(&s.members, member)
	}
	if !other.hasFunctions {
		return
	}
	keys := make([]key, len(other.fields))
	for i, f := range other.fields {
		keys[i] = key{f.key, f.optional}
	}
	s.addKeys(keys, !other.hasMaps)
	for _, f := range other.fields {
		s.field(f.key).results.join(&f.results)
	}
}

// Stretch is called once a round. It doubles each range of integers that keeps growing,
// so that a counter takes a number of rounds that is logarithmic in its range.
func (s *Shape) Stretch() {
	s.ints.stretch()
	for _, f := range s.fields {
		f.results.Stretch()
	}
}

// Size returns about how many variables a layout of s has.
func (s *Shape) Size() int {
	size := 1 + len(s.members)
	for _, f := range s.fields {
		size += f.results.Size()
	}
	return size
}

// maxVariables is the most variables in a layout.
const maxVariables = ir.MaxStateBits / 16

// Fit gives up unless some shapes are small enough to lay out.
func Fit(shapes []Shape) {
	size := 0
	for i := range shapes {
		size += shapes[i].Size()
	}
	if size > maxVariables {
		term.GiveUp("the states have too many parts")
	}
}
