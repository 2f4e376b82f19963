package value

import (
	"hash/fnv"
	"math"
	"sync/atomic"
)

// A detail is what only strings, model values and lazy sets have.
type detail struct {
	text   string
	listed atomic.Pointer[Value]
}

// Names makes the strings and model values of one model. TLC orders them by
// first appearance, so their order belongs to the model. Those that were never
// declared come last, in alphabetical order. The zero Names is ready for use.
type Names struct {
	declared map[string]Value
}

// Declare gives text the next place in the order, unless it has one. It must
// not be called once the text has been made into a value.
func (ns *Names) Declare(text string) {
	if ns.declared == nil {
		ns.declared = map[string]Value{}
	}
	if !ns.declared[text].Valid() {
		ns.declared[text] = named(KindString, text, int32(len(ns.declared)))
	}
}

// String returns a string.
func (ns *Names) String(text string) Value {
	if v := ns.declared[text]; v.Valid() {
		return v
	}
	return named(KindString, text, math.MaxInt32)
}

// Model returns a model value.
func (ns *Names) Model(name string) Value {
	return named(KindModel, name, ns.String(name).object.rank)
}

func named(kind Kind, text string, rank int32) Value {
	h := fnv.New64a()
	h.Write([]byte(text))
	return Value{&object{kind: kind, rank: rank, detail: &detail{text: text}}, int64(h.Sum64())}
}

// Text returns the characters of a string, or the name of a model value.
func (v Value) Text() string { return v.object.detail.text }
