package mck

import (
	"fmt"
	"slices"
	"strings"

	"ctlk/internal/ir"
)

// A typ is the type of a value. The nil *typ is that of a value with an error,
// about which nothing more is reported.
type typ struct {
	shape     shape
	name      string  // as declared, if it was
	scalar    ir.Type // for a scalar
	literal   bool    // an enumeration made up of the constants that an expression mentions
	index     *typ    // of an array or a queue; nil if it is a parameter's and takes any
	element   *typ
	length    *typ // of a queue
	fields    []field
	positions map[string]int // of an enumeration's constants, or a record's fields
	members   []value        // of a set or a list
}

type shape uint8

const (
	scalar shape = iota
	array
	record
	queue
	// No variable has these shapes.
	set  // known when the model is read
	list // [a, b], which becomes an array or a queue where it meets one
)

type field struct {
	name string
	typ  *typ
}

var (
	boolType = &typ{
		name:      "Bool",
		scalar:    ir.Type{Kind: ir.Bool, Hi: 1, Names: []string{"False", "True"}},
		positions: map[string]int{"False": 0, "True": 1},
	}
	intType = &typ{name: "an integer", scalar: ir.Type{Kind: ir.Int}}
)

func rangeType(lo, hi int64) *typ { return &typ{scalar: ir.Type{Kind: ir.Int, Lo: lo, Hi: hi}} }

func enumeration(names []string, literal bool) *typ {
	return &typ{
		scalar:    ir.Type{Kind: ir.Enum, Hi: int64(len(names) - 1), Names: names},
		literal:   literal,
		positions: ir.Positions(names),
	}
}

func (t *typ) is(kind ir.Kind) bool { return t != nil && t.shape == scalar && t.scalar.Kind == kind }

func (t *typ) hasNames() bool { return t.is(ir.Bool) || t.is(ir.Enum) }

func (t *typ) has(name string) bool {
	_, found := t.positions[name]
	return found
}

func (t *typ) lacks(name string) bool { return !t.has(name) }

// sameNames is quick for two uses of one enumeration, however large.
func (t *typ) sameNames(other *typ) bool {
	a, b := t.scalar.Names, other.scalar.Names
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0] || slices.Equal(a, b))
}

// union returns an enumeration that starts with the constants of t, and has those of other.
func (t *typ) union(other *typ) *typ {
	literal := t.literal && other.literal
	if t.sameNames(other) || !slices.ContainsFunc(other.scalar.Names, t.lacks) {
		return &typ{scalar: t.scalar, literal: literal, positions: t.positions}
	}
	added := slices.DeleteFunc(slices.Clone(other.scalar.Names), t.has)
	return enumeration(slices.Concat(t.scalar.Names, added), literal)
}

// size is the number of elements that an array or a queue has room for.
func (t *typ) size() int { return int(t.index.scalar.Size()) }

// firstElement is the position of that among the parts.
func (t *typ) firstElement() int {
	if t.shape == queue {
		return 1
	}
	return 0
}

// parts counts the elements or fields, and a queue's length.
func (t *typ) parts() int {
	if t.index != nil {
		return t.firstElement() + t.size()
	}
	return len(t.fields)
}

func (t *typ) part(position int) *typ {
	switch {
	case t.shape == record:
		return t.fields[position].typ
	case position < t.firstElement():
		return t.length
	}
	return t.element
}

// selector is what follows the name of a value to name one of its parts.
func (t *typ) selector(position int) string {
	switch {
	case t.shape == record:
		return "." + t.fields[position].name
	case position < t.firstElement():
		return ".length"
	}
	index := t.index.scalar
	return "[" + index.Format(index.Lo+int64(position-t.firstElement())) + "]"
}

func (t *typ) String() string {
	switch {
	case t.name != "":
		return t.name
	case t.shape == array && t.index == nil:
		return t.element.String() + "[]"
	case t.shape == array:
		return fmt.Sprintf("%v[%v]", t.element, t.index)
	case t.shape == queue:
		return fmt.Sprintf("Queue(%v, %d)", t.element, t.size())
	case t.shape == record:
		return "a record"
	case t.shape == set:
		return "a set"
	case t.shape == list:
		return "a list"
	case t.is(ir.Int):
		return fmt.Sprintf("{%d..%d}", t.scalar.Lo, t.scalar.Hi)
	}
	return "{" + strings.Join(t.scalar.Names, ", ") + "}"
}

// accepts reports whether a parameter of type t can stand for a variable of type other.
func (t *typ) accepts(other *typ) bool {
	switch {
	case t.shape != other.shape:
		return false
	case t.element != nil:
		return (t.index == nil || t.index.accepts(other.index)) && t.element.accepts(other.element)
	case t.shape == record:
		same := func(a, b field) bool { return a.name == b.name && a.typ.accepts(b.typ) }
		return slices.EqualFunc(t.fields, other.fields, same)
	}
	a, b := t.scalar, other.scalar
	return a.Kind == b.Kind && a.Lo == b.Lo && a.Hi == b.Hi && t.sameNames(other)
}

// bits counts at least one for each variable, and stops just past the limit.
func (t *typ) bits() (total int64) {
	const tooMany = ir.MaxStateBits + 1
	switch t.shape {
	case scalar:
		return int64(max(1, t.scalar.Bits()))
	case record:
		for _, f := range t.fields {
			total += f.typ.bits()
			if total >= tooMany {
				return tooMany
			}
		}
		return total
	case queue:
		total = t.length.bits()
	}
	return min(tooMany, total+min(tooMany, t.index.scalar.Size())*t.element.bits())
}
