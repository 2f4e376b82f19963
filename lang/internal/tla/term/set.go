package term

import (
	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/value"
)

// Contains returns the condition that x is an element of set.
func (a *Algebra) Contains(set, x *Term) *ir.Expr {
	a.FailIf(a.Not(a.Is(set, value.KindSet)))
	if set.Known.Valid() && set.Known.Kind() == value.KindSet && x.listed {
		return a.anyCase(x, func(v value.Value) *ir.Expr { return a.Bool(set.Known.Contains(v)) })
	}
	if lazy := a.lazyForm(set); lazy != nil {
		return a.lazyContains(lazy, x)
	}
	members := a.Parts(set).Members
	if x.listed || a.Few(x, len(members)) && a.Is(x, value.KindInt).IsFalse() {
		return a.anyCase(x, func(v value.Value) *ir.Expr { return a.WhenOf(members, v) })
	}
	if lo, hi, ok := interval(set.Known); ok {
		p := a.Parts(x)
		return a.And(p.IsInt, a.Within(p.Int, lo, hi))
	}
	ways := make([]*ir.Expr, len(members))
	for i, member := range members {
		ways[i] = a.And(member.When, a.Same(x, a.Of(member.Value)))
	}
	return a.Or(ways...)
}

// interval returns the ends of v, if it is a listed set of consecutive integers.
func interval(v value.Value) (lo, hi int64, ok bool) {
	if !v.Valid() || v.Kind() != value.KindSet || v.Len() == 0 {
		return 0, 0, false
	}
	first, last := v.Elems()[0], v.Elems()[v.Len()-1]
	return first.Int(), last.Int(), first.IsInt() && last.IsInt() && last.Int()-first.Int() == int64(v.Len()-1)
}

// anyCase returns the condition that x's value passes a test.
func (a *Algebra) anyCase(x *Term, test func(value.Value) *ir.Expr) *ir.Expr {
	cases, always := a.Cases(x), true
	a.Spend(len(cases))
	ways := make([]*ir.Expr, len(cases))
	for i, c := range cases {
		passes := test(c.Value)
		ways[i], always = a.And(c.When, passes), always && passes.IsTrue()
	}
	if always {
		return a.Yes
	}
	return a.Or(ways...)
}

// SubsetEq returns the condition that every element of x is in y.
func (a *Algebra) SubsetEq(x, y *Term) *ir.Expr {
	a.FailIf(a.Not(a.Is(y, value.KindSet)))
	return a.allIn(a.Members(x), y)
}

func (a *Algebra) allIn(members []Case, set *Term) *ir.Expr {
	each := make([]*ir.Expr, len(members))
	for i, member := range members {
		mark := a.Mark()
		each[i] = a.Or(a.Not(member.When), a.Contains(set, a.Of(member.Value)))
		a.Guard(mark, member.When)
	}
	return a.And(each...)
}

// SetOf returns the set of those options whose conditions hold.
func (a *Algebra) SetOf(elements []Option) *Term {
	var members []Case
	for _, element := range elements {
		for _, c := range a.Cases(element.Term) {
			members = append(members, Case{c.Value.Settled(), a.And(element.When, c.When)})
		}
	}
	return a.Set(a.Gather(members))
}

// Union returns the union of two sets.
func (a *Algebra) Union(x, y *Term) *Term {
	if a.Size(x) > smallSet && a.lazyForm(x) != nil || a.Size(y) > smallSet && a.lazyForm(y) != nil {
		return a.Lazy(value.Unions, nil, x, y)
	}
	xs, ys := a.Members(x), a.Members(y)
	members := make([]Case, 0, len(xs)+len(ys))
	a.Pair(xs, ys, func(v value.Value, x, y *ir.Expr) { members = append(members, Case{v, a.Or(x, y)}) })
	return a.Set(members)
}

// UnionAll returns the union of the elements of a set.
func (a *Algebra) UnionAll(sets *Term) *Term {
	var members []Case
	for _, set := range a.Members(sets) {
		mark := a.Mark()
		for _, member := range a.Members(a.Of(set.Value)) {
			members = append(members, Case{member.Value, set.When})
		}
		a.Guard(mark, set.When)
	}
	return a.Set(a.Gather(members))
}

// Intersection returns the intersection of two sets.
func (a *Algebra) Intersection(x, y *Term) *Term {
	if a.Size(y) < a.Size(x) {
		x, y = y, x
	}
	a.FailIf(a.Not(a.Is(y, value.KindSet)))
	return a.Filter(x, func(v value.Value) *ir.Expr { return a.Contains(y, a.Of(v)) })
}

// Difference returns the elements of x that are not in y.
func (a *Algebra) Difference(x, y *Term) *Term {
	if a.Size(x) > smallSet && a.lazyForm(x) != nil {
		return a.Lazy(value.Differences, nil, x, y)
	}
	a.FailIf(a.Not(a.Is(y, value.KindSet)))
	return a.Filter(x, func(v value.Value) *ir.Expr { return a.Not(a.Contains(y, a.Of(v))) })
}

// Filter returns the elements of a set that pass a test.
func (a *Algebra) Filter(set *Term, test func(value.Value) *ir.Expr) *Term {
	var kept []Case
	for _, member := range a.Members(set) {
		mark := a.Mark()
		if in := a.And(member.When, test(member.Value)); !in.IsFalse() {
			kept = append(kept, Case{member.Value, in})
		}
		a.Guard(mark, member.When)
	}
	return a.Set(kept)
}

// Cardinality returns the number of elements of a set.
func (a *Algebra) Cardinality(set *Term) *Term {
	members := a.Members(set)
	ins := make([]*ir.Expr, len(members))
	for i, member := range members {
		ins[i] = member.When
	}
	return a.Integer(a.Add(ins...))
}

// First returns the first of some values whose condition holds. One must.
func (a *Algebra) First(candidates []Case) *Term {
	var cases []Case
	none := a.Yes
	for _, c := range candidates {
		cases = append(cases, Case{c.Value, a.And(none, c.When)})
		none = a.And(none, a.Not(c.When))
	}
	a.FailIf(none)
	return a.OneOf(cases)
}
