package eval

import (
	"slices"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// A membership is the code that tests whether a value is in a set.
type membership = func(x value.Value) bool

func lazyMembership(compile func() membership) membership {
	var code membership
	return func(x value.Value) bool {
		if code == nil {
			code = compile()
		}
		return code(x)
	}
}

// membership compiles x \in S or x \notin S.
func (s site) membership(e *core.Expr) test {
	want := e.Op == core.In
	if contains := s.memberLazily(e.Args[1]); contains != nil {
		element := s.value(e.Args[0])
		return func() bool { return contains(element.get()) == want }
	}
	in, element, l := s.in, s.probe(e.Args[0]), s.loop(e.Args[1], nil)
	return func() bool {
		set, x := l.domain(), element.get()
		in.at = e.Pos
		in.work++
		return set.Contains(x) == want
	}
}

// member compiles a set for tests of membership, which seldom need its elements.
func (s site) member(e *core.Expr) membership {
	s.nesting++
	if s.needs(e).size >= largeSize {
		return lazyMembership(func() membership { return s.memberNow(e) })
	}
	return s.memberNow(e)
}

// memberLazily returns nil if a set is better evaluated.
func (s site) memberLazily(e *core.Expr) membership {
	if n := s.needs(e); !n.lazySets && s.worthKeeping(n) {
		return nil
	}
	inner, set := s.meaning(e)
	return inner.memberByParts(set)
}

func (s site) memberNow(e *core.Expr) membership {
	if contains := s.memberLazily(e); contains != nil {
		return contains
	}
	in, l := s.in, s.loop(e, nil)
	return func(x value.Value) bool {
		set := l.domain()
		in.at = e.Pos
		in.work++
		return set.Contains(x)
	}
}

func (s site) members(sets []*core.Expr) []membership {
	tests := make([]membership, len(sets))
	for i, set := range sets {
		tests[i] = s.member(set)
	}
	return tests
}

// memberByParts returns nil if a set must be evaluated.
func (s site) memberByParts(e *core.Expr) membership {
	in := s.in
	switch e.Op {
	case core.Union, core.Intersection, core.Difference:
		return combination(e.Op, s.member(e.Args[0]), s.member(e.Args[1]))
	case core.Filter:
		inner, c := s.inside(e)
		base, body := s.member(e.Args[0]), inner.test(e.Body())
		return func(x value.Value) bool {
			if !base(x) {
				return false
			}
			in.bind(c, x)
			return body()
		}
	case core.If, core.Case:
		pick, sets := s.arms(e)
		arms := s.members(sets)
		return func(x value.Value) bool { return arms[pick()](x) }
	case core.Interval:
		return s.memberOfInterval(e)
	case core.UnionAll:
		return s.memberOfUnionAll(e.Args[0])
	}
	// What follows tests each part of x, so the sets for those are worth keeping.
	s.rank++
	switch e.Op {
	case core.PowerSet:
		within := s.subsetOf(e.Args[0])
		return func(x value.Value) bool { return x.Kind() == value.KindSet && within(x) }
	case core.Seq:
		contains := s.member(e.Args[0])
		return func(x value.Value) bool { return x.IsSequence() && in.all(x.Results(), contains) }
	case core.FunctionSet:
		domain, contains := s.loop(e.Args[0], nil), s.member(e.Args[1])
		return func(x value.Value) bool {
			return x.Kind() == value.KindFunction && value.Equal(x.Domain(), domain.domain()) && in.all(x.Results(), contains)
		}
	case core.RecordSet, core.Product:
		domain, sets := fields(e)
		return product(in.domain(domain), s.members(sets))
	}
	return nil
}

func combination(op core.Op, left, right membership) membership {
	if op == core.Union {
		return func(x value.Value) bool { return left(x) || right(x) }
	}
	inRight := op == core.Intersection
	return func(x value.Value) bool { return left(x) && right(x) == inRight }
}

func product(domain value.Value, parts []membership) membership {
	return func(x value.Value) bool {
		return x.Kind() == value.KindFunction && value.Equal(x.Domain(), domain) &&
			slices.EqualFunc(parts, x.Results(), func(contains membership, v value.Value) bool { return contains(v) })
	}
}

func (in *Interpreter) all(values []value.Value, contains membership) bool {
	in.spend(len(values))
	for _, v := range values {
		if !contains(v) {
			return false
		}
	}
	return true
}

func (s site) memberOfInterval(e *core.Expr) membership {
	in, least, greatest := s.in, s.value(e.Args[0]), s.value(e.Args[1])
	return func(x value.Value) bool {
		lo, hi := least.get(), greatest.get()
		if !lo.IsInt() || !hi.IsInt() {
			in.at = e.Pos
			checkOperands(e.Op, []value.Value{lo, hi})
		}
		return x.IsInt() && lo.Int() <= x.Int() && x.Int() <= hi.Int()
	}
}

func (s site) memberOfUnionAll(family *core.Expr) membership {
	s, family = s.meaning(family)
	switch {
	case family.Op == core.SetOf:
		sets := s.members(family.Args)
		return func(x value.Value) bool {
			return slices.ContainsFunc(sets, func(contains membership) bool { return contains(x) })
		}
	case family.Op == core.Image && len(family.Binds) == 1:
		inner, c := s.inside(family)
		l, contains := s.loop(family.Args[0], c), inner.member(family.Body())
		sought := s.newCell()
		found := func() bool { return contains(sought.value) }
		return func(x value.Value) bool {
			sought.value = x
			return l.until(found, true)
		}
	}
	return nil
}

// sifted compiles an intersection or a difference that needs only to test membership
// in an operand that may have no list of elements. It returns nil for anything else.
func (s site) sifted(e *core.Expr) *operand {
	if e.Op != core.Intersection && e.Op != core.Difference {
		return nil
	}
	listed, tested := e.Args[0], e.Args[1]
	if e.Op == core.Intersection && s.isEndlessFilter(listed) {
		listed, tested = tested, listed
	}
	if !s.isEndlessFilter(tested) {
		return nil
	}
	name := &core.Name{}
	member := core.New(core.In, e.Pos, &core.Expr{Op: core.Bound, Pos: e.Pos, Name: name}, tested)
	if e.Op == core.Difference {
		member.Op = core.NotIn
	}
	filter := core.New(core.Filter, e.Pos, listed, member)
	filter.Binds = []*core.Name{name}
	return s.filter(filter)
}

func (s site) isEndlessFilter(e *core.Expr) bool {
	s, e = s.meaning(e)
	return e.Op == core.Filter && s.needs(e.Args[0]).infinite
}

// subsetOf compiles the test that a set is a subset of e.
func (s site) subsetOf(e *core.Expr) membership {
	in, contains, lazySets := s.in, s.member(e), s.needs(e).lazySets
	whole := &loop{expr: e, set: lazily(func() *operand { return s.value(e) })}
	return func(x value.Value) bool {
		in.at = e.Pos
		if x.Small() || x.Listable() && lazySets {
			return in.all(x.Elems(), contains)
		}
		superset := whole.domain()
		in.at = e.Pos
		return x.SubsetOf(superset)
	}
}

func (s site) subset(e *core.Expr) test {
	left := s.loop(e.Args[0], nil)
	s.rank++ // the right is tested once for each element of the left
	within := s.subsetOf(e.Args[1])
	return func() bool { return within(left.domain()) }
}
