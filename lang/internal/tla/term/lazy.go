package term

import (
	"math"
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/value"
)

// A lazySet is a set in one of the lazy forms of package value, whose operands are terms.
type lazySet struct {
	form     value.Form
	keys     []value.Value // of a product
	operands []*Term
}

// mappings is the form of [S -> T] where S depends on the state. Its operands are S and T.
const mappings = value.Differences + 1

// smallSet is the most elements that a lazy set is listed for without need.
const smallSet = 64

// Lazy returns a set of a form. Only a product has keys, one for each operand.
func (a *Algebra) Lazy(form value.Form, keys []value.Value, operands ...*Term) *Term {
	kind := value.KindSet
	if form == value.Intervals {
		kind = value.KindInt
	}
	for _, operand := range operands {
		a.FailIf(a.Not(a.Is(operand, kind)))
	}
	return &Term{lazy: &lazySet{form, keys, operands}}
}

// lazyForm returns nil unless t is a lazy set.
func (a *Algebra) lazyForm(t *Term) *lazySet {
	v := t.Known
	if t.lazy != nil || !v.Valid() || v.Form() == value.Listed {
		return t.lazy
	}
	t.lazy = &lazySet{form: v.Form()}
	if v.Form() == value.Products {
		t.lazy.keys = v.Domain().Elems()
	}
	for _, operand := range v.Operands() {
		t.lazy.operands = append(t.lazy.operands, a.Of(operand))
	}
	return t.lazy
}

// Size returns a number that the possible elements of a set do not exceed.
func (a *Algebra) Size(set *Term) float64 {
	lazy := a.lazyForm(set)
	if lazy == nil {
		if set.Known.Valid() && set.Known.Kind() == value.KindSet {
			return float64(set.Known.Len())
		}
		return float64(len(a.Parts(set).Members))
	}
	switch lazy.form {
	case value.Intervals:
		lo, hi := a.ends(lazy)
		return float64(max(0, hi.Hi-lo.Lo+1))
	case value.Subsets:
		return math.Exp2(a.Size(lazy.operands[0]))
	case value.Products:
		size := 1.0
		for _, operand := range lazy.operands {
			size *= max(1, a.Size(operand))
		}
		return size
	case value.Unions:
		size := 0.0
		for _, operand := range lazy.operands {
			size += a.Size(operand)
		}
		return size
	case value.Intersections, value.Differences:
		return a.Size(lazy.operands[0])
	case mappings:
		return math.Pow(1+a.Size(lazy.operands[1]), a.Size(lazy.operands[0]))
	}
	return math.Inf(1)
}

func (a *Algebra) ends(interval *lazySet) (lo, hi *ir.Expr) {
	return a.Parts(interval.operands[0]).Int, a.Parts(interval.operands[1]).Int
}

func (a *Algebra) lazyContains(set *lazySet, x *Term) *ir.Expr {
	switch set.form {
	case value.Integers:
		return a.Is(x, value.KindInt)
	case value.Strings:
		return a.Is(x, value.KindString)
	case value.Unions:
		ways := make([]*ir.Expr, len(set.operands))
		for i, operand := range set.operands {
			ways[i] = a.Contains(operand, x)
		}
		return a.Or(ways...)
	case value.Intersections:
		return a.And(a.Contains(set.operands[0], x), a.Contains(set.operands[1], x))
	case value.Differences:
		return a.And(a.Contains(set.operands[0], x), a.Not(a.Contains(set.operands[1], x)))
	}
	p := a.Parts(x)
	switch set.form {
	case value.Naturals:
		return a.And(p.IsInt, a.AtMost(a.Const(0), p.Int))
	case value.Intervals:
		lo, hi := a.ends(set)
		return a.And(p.IsInt, a.And(a.AtMost(lo, p.Int), a.AtMost(p.Int, hi)))
	case value.Subsets:
		return a.And(p.IsSet, a.allIn(p.Members, set.operands[0]))
	case value.Sequences:
		return a.And(a.IsSequence(p), a.allResultsIn(p.Fields, set.operands[0]))
	case mappings:
		sameDomain := a.sameMembers(domain(p.Fields), a.Members(set.operands[0]))
		return a.And(p.IsFunction, sameDomain, a.allResultsIn(p.Fields, set.operands[1]))
	}
	each := []*ir.Expr{p.IsFunction, a.sameMembers(domain(p.Fields), a.certain(set.keys))}
	for i, key := range set.keys {
		if f, found := Find(p.Fields, key); found {
			each = append(each, a.Contains(set.operands[i], f.Result))
		}
	}
	return a.And(each...)
}

func (a *Algebra) allResultsIn(fields []Field, set *Term) *ir.Expr {
	each := make([]*ir.Expr, len(fields))
	for i, f := range fields {
		each[i] = a.Implies(f.When, a.Contains(set, f.Result))
	}
	return a.And(each...)
}

func (a *Algebra) certain(values []value.Value) []Case {
	cases := make([]Case, len(values))
	for i, v := range values {
		cases[i] = Case{v, a.Yes}
	}
	return cases
}

// list returns the possible elements of a lazy set.
func (a *Algebra) list(set *lazySet) []Case {
	var members []Case
	for _, v := range a.Parts(a.Of(a.cover(set))).Members {
		members = append(members, Case{v.Value, a.lazyContains(set, a.Of(v.Value))})
	}
	return slices.DeleteFunc(members, func(c Case) bool { return c.When.IsFalse() })
}

// cover returns a set that holds every possible element of a lazy one.
func (a *Algebra) cover(set *lazySet) value.Value {
	if set.form == value.Intervals {
		lo, hi := a.ends(set)
		return value.Interval(lo.Lo, hi.Hi)
	}
	covers := make([]value.Value, len(set.operands))
	for i, operand := range set.operands {
		var elems []value.Value
		for _, member := range a.Parts(operand).Members {
			elems = append(elems, member.Value)
		}
		covers[i] = value.Subset(elems)
	}
	switch set.form {
	case value.Subsets:
		return value.PowerSet(covers[0])
	case value.Sequences:
		return value.SequenceSet(covers[0])
	case value.Products:
		return value.Product(value.Subset(set.keys), covers)
	case mappings:
		var sets []value.Value
		for _, domain := range a.Cases(set.operands[0]) {
			sets = append(sets, value.FunctionSet(domain.Value, covers[1]))
		}
		return value.UnionAll(sets)
	}
	return value.UnionAll(covers)
}

// Pick returns an element of a set that depends on new choices, each from 0 to
// some greatest value. As they range over all for which the condition holds, it ranges over the set.
func (a *Algebra) Pick(set *Term, choose func(greatest int64) *ir.Expr) (element *Term, valid *ir.Expr) {
	form, lazy := value.Listed, a.lazyForm(set)
	if lazy != nil {
		form = lazy.form
	} else if lo, hi, ok := interval(set.Known); ok {
		return a.Integer(a.Add(choose(hi-lo), a.Const(lo))), a.Yes
	}
	switch form {
	case value.Intervals:
		lo, hi := a.ends(lazy)
		element = a.Integer(a.Add(choose(max(0, hi.Hi-lo.Lo)), a.Const(lo.Lo)))
		return element, a.lazyContains(lazy, element)
	case value.Subsets:
		var members []Case
		for _, member := range a.Members(lazy.operands[0]) {
			members = append(members, Case{member.Value, choose(1)})
		}
		return a.Set(members), a.allIn(members, lazy.operands[0])
	case value.Products:
		fields, each := make([]Field, len(lazy.keys)), make([]*ir.Expr, len(lazy.keys))
		for i, key := range lazy.keys {
			fields[i] = Field{Key: key, When: a.Yes}
			fields[i].Result, each[i] = a.Pick(lazy.operands[i], choose)
		}
		return a.Function(fields), a.And(each...)
	}
	members := a.Members(set)
	index := choose(int64(max(0, len(members)-1)))
	cases, ways := make([]Case, len(members)), make([]*ir.Expr, len(members))
	for i, member := range members {
		cases[i] = Case{member.Value, a.Equal(index, a.Const(int64(i)))}
		ways[i] = a.And(cases[i].When, member.When)
	}
	if len(members) > 0 && !slices.ContainsFunc(members, uncertain) {
		return a.OneOf(cases), a.Yes
	}
	return a.OneOf(cases), a.Or(ways...)
}

// CanPick reports whether Pick need not list the elements of a set.
func (a *Algebra) CanPick(set *Term) bool {
	lazy := a.lazyForm(set)
	return lazy != nil && (lazy.form == value.Intervals || lazy.form == value.Subsets || lazy.form == value.Products)
}

// FunctionSet returns [domain -> results].
func (a *Algebra) FunctionSet(domain, results *Term) *Term {
	if !domain.Known.Valid() {
		return a.Lazy(mappings, nil, domain, results)
	}
	var keys []value.Value
	for _, key := range a.Members(domain) {
		keys = append(keys, key.Value)
	}
	a.FailIf(a.Not(a.Is(results, value.KindSet)))
	return a.Lazy(value.Products, keys, slices.Repeat([]*Term{results}, len(keys))...)
}
