package term

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/value"
)

// IsSequence returns the condition that a term is a function whose domain is some 1..n.
func (a *Algebra) IsSequence(p *Parts) *ir.Expr {
	if p.Sequence {
		return p.IsFunction
	}
	each, previous, next := []*ir.Expr{p.IsFunction}, a.Yes, int64(1)
	for _, f := range p.Fields {
		if f.Key != value.Int(next) {
			each = append(each, a.Not(f.When))
			continue
		}
		each = append(each, a.Or(a.Not(f.When), previous))
		previous, next = f.When, next+1
	}
	return a.And(each...)
}

// Items returns the fields 1, 2 and so on of t, which must be a sequence. The slice is read-only.
func (a *Algebra) Items(t *Term) []Field {
	p := a.Parts(t)
	a.FailIf(a.Not(a.IsSequence(p)))
	start, _ := indexOf(p.Fields, value.Int(1))
	end := start
	for end < len(p.Fields) && p.Fields[end].Key == value.Int(int64(end-start+1)) {
		end++
	}
	return p.Fields[start:end:end]
}

// Sequence numbers items, of which each is present only if those before it are. It takes over the slice.
func (a *Algebra) Sequence(items []Field) *Term {
	if end := slices.IndexFunc(items, func(f Field) bool { return f.When.IsFalse() }); end >= 0 {
		items = items[:end]
	}
	for i := range items {
		items[i].Key = value.Int(int64(i + 1))
	}
	return a.function(items, true)
}

// Tuple returns the sequence of some terms.
func (a *Algebra) Tuple(terms ...*Term) *Term {
	items := make([]Field, len(terms))
	for i, t := range terms {
		items[i] = Field{When: a.Yes, Result: t}
	}
	return a.Sequence(items)
}

// lengths returns, for each n from 0 on, the condition that just n of the items are present.
func (a *Algebra) lengths(items []Field) []*ir.Expr {
	lengths, atLeast := make([]*ir.Expr, 0, len(items)+1), a.Yes
	for _, item := range items {
		lengths = append(lengths, a.And(atLeast, a.Not(item.When)))
		atLeast = item.When
	}
	return append(lengths, atLeast)
}

// Len returns the length of a sequence.
func (a *Algebra) Len(s *Term) *Term { return a.Cardinality(a.Set(domain(a.Items(s)))) }

// Head returns the first item of a sequence.
func (a *Algebra) Head(s *Term) *Term {
	items := a.Items(s)
	if len(items) == 0 {
		return a.Fail()
	}
	a.FailIf(a.Not(items[0].When))
	return items[0].Result
}

// Tail returns a sequence without its first item.
func (a *Algebra) Tail(s *Term) *Term {
	if a.Head(s) == a.None {
		return a.None
	}
	return a.Sequence(slices.Clone(a.Items(s)[1:]))
}

// Append returns a sequence with one more item.
func (a *Algebra) Append(s, x *Term) *Term {
	var items []Field
	previous := a.Yes
	for _, item := range a.Items(s) {
		items = append(items, Field{When: previous, Result: a.Either(item.When, item.Result, x)})
		previous = item.When
	}
	return a.Sequence(append(items, Field{When: previous, Result: x}))
}

// Concat returns one sequence followed by another.
func (a *Algebra) Concat(s, t *Term) *Term {
	first, second := a.Items(s), a.Items(t)
	var options []Option
	for length, when := range a.lengths(first) {
		if when.IsFalse() {
			continue
		}
		items := slices.Concat(first[:length], second)
		for i := range length {
			items[i].When = a.Yes
		}
		options = append(options, Option{when, a.Sequence(items)})
	}
	return a.Select(options)
}

// SubSeq returns the items of a sequence from one index to another.
func (a *Algebra) SubSeq(s, from, to *Term) *Term {
	items, first, last := a.Items(s), a.Number(from), a.Number(to)
	outside := a.Or(a.Less(first, a.Const(1)), a.Less(a.Number(a.Len(s)), last))
	a.FailIf(a.And(a.AtMost(first, last), outside))
	options := []Option{{a.Not(a.Within(first, 1, int64(len(items)))), a.Tuple()}}
	for start := max(1, first.Lo); start <= min(first.Hi, int64(len(items))); start++ {
		kept := slices.Clone(items[start-1:])
		for i := range kept {
			kept[i].When = a.AtMost(a.Const(start+int64(i)), last)
		}
		options = append(options, Option{a.Equal(first, a.Const(start)), a.Sequence(kept)})
	}
	return a.Select(options)
}
