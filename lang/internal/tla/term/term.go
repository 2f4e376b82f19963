// Package term computes with TLA+ values that depend on the state.
//
// Terms go in, and terms or conditions come out, as ir expressions over the
// variables that the operands mention. Where an operation has no value, the
// Algebra notes a fault, and the result there is arbitrary.
package term

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/value"
)

// A Term is a value that depends on the state. It is made as a list of cases,
// from parts, or as a lazy set; an Algebra gives its other forms on demand.
type Term struct {
	// Known is valid if the term has one value in every state.
	Known value.Value

	listed bool // it was made from its cases
	cases  []Case
	parts  *Parts
	lazy   *lazySet
}

// A Case is a value with the condition under which it applies.
type Case struct {
	Value value.Value
	When  *ir.Expr
}

// Parts describes a term kind by kind. Just one of the atoms' conditions, IsInt,
// IsSet and IsFunction holds, and what follows each is arbitrary where it does not.
type Parts struct {
	Atoms []Case // Booleans, strings and model values, in order

	IsInt *ir.Expr
	Int   *ir.Expr

	IsSet   *ir.Expr
	Members []Case // the possible elements, in order

	IsFunction *ir.Expr
	Fields     []Field // in the order of their keys
	Sequence   bool    // the domain is sure to be some 1..n
}

// A Field is a possible key of a function. Result is arbitrary where When does not hold.
type Field struct {
	Key    value.Value
	When   *ir.Expr
	Result *Term
}

// Of returns the term that is always v.
func (a *Algebra) Of(v value.Value) *Term {
	t := a.known[v]
	if t == nil {
		t = &Term{Known: v, listed: true, cases: []Case{{v, a.Yes}}}
		a.known[v] = t
	}
	return t
}

// OneOf returns the term with the given cases, of which just one holds. It takes over the slice.
func (a *Algebra) OneOf(cases []Case) *Term {
	cases = a.Gather(cases)
	switch len(cases) {
	case 0:
		return a.None
	case 1:
		return a.Of(cases[0].Value)
	}
	return &Term{listed: true, cases: cases}
}

// Gather sorts cases in place, joins those of one value, and drops those that never hold.
func (a *Algebra) Gather(cases []Case) []Case {
	a.Spend(len(cases))
	cases = slices.DeleteFunc(cases, func(c Case) bool { return c.When.IsFalse() })
	slices.SortStableFunc(cases, func(x, y Case) int { return value.Compare(x.Value, y.Value) })
	gathered := cases[:0]
	var whens []*ir.Expr
	for i, c := range cases {
		whens = append(whens, c.When)
		if i+1 == len(cases) || !value.Equal(c.Value, cases[i+1].Value) {
			gathered = append(gathered, Case{c.Value, a.Or(whens...)})
			whens = whens[:0]
		}
	}
	return gathered
}

// Boolean returns the term that is TRUE where a condition holds.
func (a *Algebra) Boolean(condition *ir.Expr) *Term {
	if condition.IsConst() {
		return a.Of(value.Bool(condition.IsTrue()))
	}
	return &Term{listed: true, cases: []Case{{value.False, a.Not(condition)}, {value.True, condition}}}
}

// Integer returns the term whose value is n.
func (a *Algebra) Integer(n *ir.Expr) *Term {
	if n.TooWide() {
		GiveUp("an integer may be too large")
	}
	p := a.NoParts()
	p.IsInt, p.Int = a.Yes, n
	return a.Assemble(p)
}

// Set returns the set of the members whose conditions hold. They must be gathered.
func (a *Algebra) Set(members []Case) *Term {
	p := a.NoParts()
	p.IsSet, p.Members = a.Yes, members
	return a.Assemble(p)
}

// Function returns the function of some fields, given in order. It takes over the slice.
func (a *Algebra) Function(fields []Field) *Term { return a.function(fields, false) }

func (a *Algebra) function(fields []Field, sequence bool) *Term {
	p := a.NoParts()
	p.IsFunction, p.Sequence = a.Yes, sequence
	p.Fields = slices.DeleteFunc(fields, func(f Field) bool { return f.When.IsFalse() })
	return a.Assemble(p)
}

// NoParts returns the parts of a term that is of no kind.
func (a *Algebra) NoParts() *Parts {
	return &Parts{IsInt: a.No, Int: a.No, IsSet: a.No, IsFunction: a.No}
}

// Assemble returns the term with the given parts.
func (a *Algebra) Assemble(p *Parts) *Term {
	a.Spend(1 + len(p.Members) + len(p.Fields))
	var possible []**ir.Expr
	for _, is := range [...]**ir.Expr{&p.IsInt, &p.IsSet, &p.IsFunction} {
		if !(*is).IsFalse() {
			possible = append(possible, is)
		}
	}
	if len(possible) == 0 {
		return a.OneOf(p.Atoms)
	}
	if len(possible) == 1 && len(p.Atoms) == 0 {
		*possible[0] = a.Yes
		if v := constant(p); v.Valid() {
			return a.Of(v)
		}
	}
	return &Term{parts: p}
}

// constant returns the value of parts of one kind, if they have only one.
func constant(p *Parts) value.Value {
	switch {
	case p.IsInt.IsTrue() && p.Int.IsConst():
		return value.Int(p.Int.Lo)
	case p.IsSet.IsTrue() && !slices.ContainsFunc(p.Members, uncertain):
		elems := make([]value.Value, len(p.Members))
		for i, member := range p.Members {
			elems[i] = member.Value
		}
		return value.Subset(elems)
	case p.IsFunction.IsTrue() && !slices.ContainsFunc(p.Fields, varies):
		keys, results := make([]value.Value, len(p.Fields)), make([]value.Value, len(p.Fields))
		for i, f := range p.Fields {
			keys[i], results[i] = f.Key, f.Result.Known
		}
		return value.Function(value.Subset(keys), results)
	}
	return value.Value{}
}

func uncertain(c Case) bool { return !c.When.IsTrue() }

func varies(f Field) bool { return !f.When.IsTrue() || !f.Result.Known.Valid() }

// Listed reports whether t was made from its cases, so that Cases costs nothing.
func (t *Term) Listed() bool { return t.listed }

// Parts returns t kind by kind. The result is read-only.
func (a *Algebra) Parts(t *Term) *Parts {
	switch {
	case t.parts != nil:
	case t.Known.Valid():
		t.parts = a.partsOf(t.Known)
	case t.lazy != nil:
		p := a.NoParts()
		p.IsSet, p.Members = a.Yes, a.list(t.lazy)
		t.parts = p
	default:
		options := make([]Option, len(t.cases))
		for i, c := range t.cases {
			options[i] = Option{c.When, a.Of(c.Value)}
		}
		t.parts = a.mergeParts(options)
	}
	return t.parts
}

func (a *Algebra) partsOf(v value.Value) *Parts {
	p := a.NoParts()
	switch v.Kind() {
	case value.KindInt:
		p.IsInt, p.Int = a.Yes, a.Const(v.Int())
	case value.KindSet:
		if !v.Listable() || v.Len() > maxCases {
			GiveUp("the set " + v.Brief() + " is too large to list")
		}
		p.IsSet, p.Members = a.Yes, make([]Case, v.Len())
		for i, elem := range v.Elems() {
			p.Members[i] = Case{elem, a.Yes}
		}
	case value.KindFunction:
		p.IsFunction, p.Sequence, p.Fields = a.Yes, v.IsSequence(), make([]Field, v.Len())
		for i, result := range v.Results() {
			p.Fields[i] = Field{v.Key(i), a.Yes, a.Of(result)}
		}
	default:
		p.Atoms = []Case{{v, a.Yes}}
	}
	a.Spend(len(p.Members) + len(p.Fields))
	return p
}
