// Package value holds the values of TLA+: Booleans, integers, strings, model
// values, sets and functions. Records, tuples and sequences are functions.
//
// A value is immutable, two words long, and carries its hash. An operation with
// no result, such as listing Nat, panics with an Error, which Catch turns into
// an error. Operands must be of the kind that an operation names.
package value

import "fmt"

// A Kind is a class of values that can be compared with each other.
type Kind uint8

// The kinds, in the order in which Compare sorts them.
const (
	KindModel Kind = iota
	KindBool
	KindInt
	KindString
	KindFunction
	KindSet
)

// String names the kind, with its article.
func (k Kind) String() string {
	return [...]string{"a model value", "a Boolean", "an integer", "a string", "a function", "a set"}[k]
}

// A Value is a TLA+ value. The zero Value stands for none. Values are compared
// with Equal: == only tells that two are the same object.
type Value struct {
	object *object
	n      int64 // an integer, 0 or 1 for a Boolean, and otherwise the hash
}

type object struct {
	kind   Kind
	form   Form
	shared bool    // it came from Table.Share
	rank   int32   // of a string or model value
	elems  []Value // a set's elements, a function's results, or a lazy set's operands
	domain Value   // of a function that is not a sequence
	detail *detail
}

var (
	integer = &object{kind: KindInt}
	boolean = &object{kind: KindBool}
)

// True and False are the Booleans.
var (
	True  = Value{boolean, 1}
	False = Value{boolean, 0}
)

// MaxInt is the greatest magnitude of an integer. The sum of two cannot overflow.
const MaxInt = 1<<61 - 1

// Int returns an integer.
func Int(n int64) Value { return Value{integer, n} }

// Bool returns a Boolean.
func Bool(b bool) Value {
	if b {
		return Value{boolean, 1}
	}
	return Value{boolean, 0}
}

// Valid reports whether v is a value, and not the zero Value.
func (v Value) Valid() bool { return v.object != nil }

// Kind returns v's kind.
func (v Value) Kind() Kind { return v.object.kind }

// IsInt reports whether v is an integer.
func (v Value) IsInt() bool { return v.object == integer }

// IsBool reports whether v is a Boolean.
func (v Value) IsBool() bool { return v.object == boolean }

// Int returns the integer that v is.
func (v Value) Int() int64 { return v.n }

// Bool returns the Boolean that v is.
func (v Value) Bool() bool { return v.n != 0 }

// Hash returns a number that equal values share, on every run.
func (v Value) Hash() uint64 { return uint64(mix(v.Settled().n)) }

// HashAll returns a hash of some values, unless one is a lazy set or the zero Value.
func HashAll(values []Value) (hash uint64, hashed bool) {
	var sum int64
	for i, v := range values {
		if v.object == nil || v.object.form != Listed {
			return 0, false
		}
		sum += hashAt(i, v)
	}
	return uint64(sum), true
}

func mix(n int64) int64 {
	h := (uint64(n) + 0x632be59bd9b4e019) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32) * 0xd6e8feb86659fd93
	return int64(h ^ h>>32)
}

// allocate returns an object with n elements, in one allocation if they are few.
func allocate(kind Kind, n int) *object {
	var o *object
	switch {
	case n <= 2:
		o = withElems(func(a *[2]Value) []Value { return a[:n:n] })
	case n <= 4:
		o = withElems(func(a *[4]Value) []Value { return a[:n:n] })
	case n <= 6:
		o = withElems(func(a *[6]Value) []Value { return a[:n:n] })
	case n <= 9:
		o = withElems(func(a *[9]Value) []Value { return a[:n:n] })
	default:
		o = &object{elems: make([]Value, n)}
	}
	o.kind = kind
	return o
}

func withElems[Array any](slice func(*Array) []Value) *object {
	both := new(struct {
		object
		array Array
	})
	both.elems = slice(&both.array)
	return &both.object
}

// An Error says why an operation has no result.
type Error string

func (e Error) Error() string { return string(e) }

// Fail panics with an Error.
func Fail(format string, args ...any) {
	panic(Error(fmt.Sprintf(format, args...)))
}

// Catch runs f, and returns the Error with which it panics, if any.
func Catch(f func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case Error:
			err = cause
		default:
			panic(cause)
		}
	}()
	f()
	return nil
}
