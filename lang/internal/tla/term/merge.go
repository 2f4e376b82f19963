package term

import (
	"iter"
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/value"
)

// An Option is a term with the condition under which it is chosen.
type Option struct {
	When *ir.Expr
	Term *Term
}

// Either returns x where a condition holds, and y elsewhere.
func (a *Algebra) Either(condition *ir.Expr, x, y *Term) *Term {
	return a.Select([]Option{{condition, x}, {a.Not(condition), y}})
}

// Select returns the option whose condition holds. At most one may, and the
// result is arbitrary where none does. It takes over the slice.
func (a *Algebra) Select(options []Option) *Term {
	options = slices.DeleteFunc(options, func(o Option) bool { return o.When.IsFalse() || o.Term == a.None })
	switch {
	case len(options) == 0:
		return a.None
	case !slices.ContainsFunc(options, func(o Option) bool { return o.Term != options[0].Term }):
		return options[0].Term
	case slices.ContainsFunc(options, func(o Option) bool { return !o.Term.listed }):
		return a.Assemble(a.mergeParts(options))
	}
	var cases []Case
	for _, o := range options {
		for _, c := range o.Term.cases {
			cases = append(cases, Case{c.Value, a.And(o.When, c.When)})
		}
	}
	return a.OneOf(cases)
}

// A branch is the parts of an option.
type branch struct {
	when *ir.Expr
	*Parts
}

func (a *Algebra) mergeParts(options []Option) *Parts {
	p := a.NoParts()
	var ints, sets, functions []branch
	var isInt, isSet, isFunction []*ir.Expr
	for _, o := range options {
		b := branch{o.When, a.Parts(o.Term)}
		for _, atom := range b.Atoms {
			p.Atoms = append(p.Atoms, Case{atom.Value, a.And(o.When, atom.When)})
		}
		if !b.IsInt.IsFalse() {
			ints, isInt = append(ints, b), append(isInt, a.And(o.When, b.IsInt))
		}
		if !b.IsSet.IsFalse() {
			sets, isSet = append(sets, b), append(isSet, a.And(o.When, b.IsSet))
		}
		if !b.IsFunction.IsFalse() {
			functions, isFunction = append(functions, b), append(isFunction, a.And(o.When, b.IsFunction))
		}
	}
	p.Atoms = a.Gather(p.Atoms)
	p.IsInt, p.Int = a.Or(isInt...), a.mergeInts(ints)
	p.IsSet, p.Members = a.Or(isSet...), a.mergeMembers(sets)
	p.IsFunction, p.Fields = a.Or(isFunction...), a.mergeFields(functions)
	p.Sequence = !slices.ContainsFunc(functions, func(b branch) bool { return !b.Sequence })
	for kind, branches := range map[**ir.Expr][]branch{&p.IsInt: ints, &p.IsSet: sets, &p.IsFunction: functions} {
		if len(p.Atoms) == 0 && len(branches) > 0 && len(branches) == len(ints)+len(sets)+len(functions) {
			*kind = a.Yes
		}
	}
	return p
}

func (a *Algebra) mergeInts(branches []branch) *ir.Expr {
	if len(branches) == 0 {
		return a.No
	}
	n := branches[len(branches)-1].Int
	for _, b := range slices.Backward(branches[:len(branches)-1]) {
		n = a.If(b.when, b.Int, n)
	}
	return n
}

// An offer is what one branch says of an element or a key.
type offer struct {
	key      value.Value
	when, in *ir.Expr
	result   *Term
}

// byKey goes through the offers for each key, in order.
func (a *Algebra) byKey(offers []offer) iter.Seq[[]offer] {
	a.Spend(len(offers))
	slices.SortStableFunc(offers, func(x, y offer) int { return value.Compare(x.key, y.key) })
	return func(yield func([]offer) bool) {
		for start, end := 0, 1; start < len(offers); end++ {
			if end < len(offers) && value.Equal(offers[start].key, offers[end].key) {
				continue
			}
			if !yield(offers[start:end]) {
				return
			}
			start = end
		}
	}
}

// present returns the condition that the chosen one of so many branches has a key.
func (a *Algebra) present(offers []offer, branches int) *ir.Expr {
	if len(offers) == branches && !slices.ContainsFunc(offers, func(o offer) bool { return o.in != offers[0].in }) {
		return offers[0].in
	}
	ways := make([]*ir.Expr, len(offers))
	for i, o := range offers {
		ways[i] = a.And(o.when, o.in)
	}
	return a.Or(ways...)
}

func (a *Algebra) mergeMembers(branches []branch) []Case {
	var offers []offer
	for _, b := range branches {
		for _, member := range b.Members {
			offers = append(offers, offer{key: member.Value, when: b.when, in: member.When})
		}
	}
	var members []Case
	for same := range a.byKey(offers) {
		if in := a.present(same, len(branches)); !in.IsFalse() {
			members = append(members, Case{same[0].key, in})
		}
	}
	return members
}

func (a *Algebra) mergeFields(branches []branch) []Field {
	var offers []offer
	for _, b := range branches {
		for _, f := range b.Fields {
			offers = append(offers, offer{f.Key, b.when, f.When, f.Result})
		}
	}
	var fields []Field
	for same := range a.byKey(offers) {
		results := make([]Option, len(same))
		for i, o := range same {
			results[i] = Option{o.when, o.result}
		}
		if in := a.present(same, len(branches)); !in.IsFalse() {
			fields = append(fields, Field{same[0].key, in, a.Select(results)})
		}
	}
	return fields
}

// aligned goes in order through the keys of two sorted lists, with the index of each in both, or -1.
func aligned[T any](xs, ys []T, key func(T) value.Value) iter.Seq2[int, int] {
	return func(yield func(i, j int) bool) {
		for i, j, more := 0, 0, true; more && (i < len(xs) || j < len(ys)); {
			order := len(ys) - j - (len(xs) - i)
			if i < len(xs) && j < len(ys) {
				order = value.Compare(key(xs[i]), key(ys[j]))
			}
			switch {
			case order < 0:
				more, i = yield(i, -1), i+1
			case order > 0:
				more, j = yield(-1, j), j+1
			default:
				more, i, j = yield(i, j), i+1, j+1
			}
		}
	}
}

func valueOf(c Case) value.Value { return c.Value }

func keyOf(f Field) value.Value { return f.Key }

// Pair goes in order through the values of two gathered lists, with the condition of each in both.
func (a *Algebra) Pair(xs, ys []Case, visit func(v value.Value, x, y *ir.Expr)) {
	a.Spend(len(xs) + len(ys))
	for i, j := range aligned(xs, ys, valueOf) {
		switch {
		case j < 0:
			visit(xs[i].Value, xs[i].When, a.No)
		case i < 0:
			visit(ys[j].Value, a.No, ys[j].When)
		default:
			visit(xs[i].Value, xs[i].When, ys[j].When)
		}
	}
}

// WhenOf returns the condition of v in a gathered list.
func (a *Algebra) WhenOf(cases []Case, v value.Value) *ir.Expr {
	i, found := slices.BinarySearchFunc(cases, v, func(c Case, v value.Value) int { return value.Compare(c.Value, v) })
	if !found {
		return a.No
	}
	return cases[i].When
}
