package eval

import (
	"slices"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// A loop binds a cell to each element of a set, in order.
type loop struct {
	in   *Interpreter
	expr *core.Expr
	set  *operand
	cell *cell
}

func (s site) loop(set *core.Expr, c *cell) *loop { return &loop{s.in, set, s.value(set), c} }

func (l *loop) domain() value.Value {
	set := l.set.get()
	if set.Kind() != value.KindSet {
		expected(l.expr.Pos, "a set", set)
	}
	return set
}

// until reports whether body gave a result for an element, which is then in the cell.
func (l *loop) until(body test, result bool) bool { return l.over(l.domain(), body, result) }

func (l *loop) over(set value.Value, body test, result bool) bool {
	if set.Form() != value.Listed {
		return l.overLazy(set, body, result)
	}
	in, c := l.in, l.cell
	for _, element := range set.Elems() {
		in.bind(c, element)
		if body() == result {
			return true
		}
	}
	return false
}

// overLazy lists a set only if it is small. The list stays with the set, for the next loop.
func (l *loop) overLazy(set value.Value, body test, result bool) bool {
	l.in.at = l.expr.Pos
	if set.Small() {
		return l.over(set.Listed(), body, result)
	}
	for element := range set.All() {
		l.in.bind(l.cell, element)
		if body() == result {
			return true
		}
	}
	return false
}

func (s site) quantifier(e *core.Expr) test {
	inner, c := s.inside(e)
	l, body, exists := s.loop(e.Args[0], c), inner.test(e.Body()), e.Op == core.Exists
	return func() bool { return l.until(body, exists) == exists }
}

func (s site) choose(e *core.Expr) *operand {
	inner, c := s.inside(e)
	l, body := s.loop(e.Args[0], c), inner.test(e.Body())
	return computed(func() value.Value {
		if set := l.domain(); !l.over(set, body, true) {
			fail(e.Pos, "no element of %s satisfies this CHOOSE", set.Brief())
		}
		return c.value
	})
}

// gather pushes a result of a binder.
func (in *Interpreter) gather(binder *core.Expr, v value.Value) {
	if len(in.stack) > value.MaxSetSize {
		fail(binder.Pos, "this has over %d elements, which is the limit", value.MaxSetSize)
	}
	in.stack = append(in.stack, v)
}

func (s site) filter(e *core.Expr) *operand {
	inner, c := s.inside(e)
	in, l, body := s.in, s.loop(e.Args[0], c), inner.test(e.Body())
	keep := func() bool {
		if body() {
			in.gather(e, c.value)
		}
		return false
	}
	return computed(func() value.Value {
		set, base := l.domain(), len(in.stack)
		l.over(set, keep, true)
		kept := in.pop(base)
		if set.Form() == value.Listed && len(kept) == set.Len() {
			return set
		}
		return value.Subset(kept)
	})
}

// collector returns the body of a loop that gathers the values of e's body.
func (s site) collector(e *core.Expr) test {
	in, body := s.in, s.value(e.Body())
	return func() bool {
		in.gather(e, body.get())
		return false
	}
}

func (s site) image(e *core.Expr) *operand {
	inner, cells := s.bindCells(e.Binds)
	in, all := s.in, inner.collector(e)
	for i, c := range slices.Backward(cells) {
		at := s
		at.rank += i // a later set is needed once for each earlier element
		l, body := at.loop(e.Args[i], c), all
		all = func() bool { return l.until(body, true) }
	}
	return computed(func() value.Value {
		base := len(in.stack)
		all()
		in.at = e.Pos
		return value.Set(in.pop(base)...)
	})
}

func (s site) function(e *core.Expr) *operand {
	inner, c := s.inside(e)
	return s.tabulate(e, s.loop(e.Args[0], c), inner.collector(e))
}

// tabulate returns the function whose results a loop gathers.
func (s site) tabulate(e *core.Expr, l *loop, collect test) *operand {
	in := s.in
	return computed(func() value.Value {
		domain, base := l.domain(), len(in.stack)
		in.at = l.expr.Pos
		domain = domain.Listed()
		l.over(domain, collect, true)
		in.at = e.Pos
		return value.Function(domain, in.pop(base))
	})
}

// callee returns the site in the body of an operator that is an operand, the body, and its parameters.
func (s site) callee(operand *core.Expr) (site, *core.Expr, []*cell) {
	op := s.operator(operand)
	s.scope = op.scope
	s, params := s.bindCells(op.def.Params)
	return s, op.def.Body, params
}

// sequence compiles an operand that must be a sequence.
func (s site) sequence(e *core.Expr) func() []value.Value {
	code := s.value(e)
	return func() []value.Value {
		v := code.get()
		if !v.IsSequence() {
			expected(e.Pos, "a sequence", v)
		}
		return v.Results()
	}
}

func (s site) selectSeq(e *core.Expr) *operand {
	inner, body, params := s.callee(e.Args[1])
	in, elements := s.in, s.sequence(e.Args[0])
	passes := lazyTest(func() test { return inner.test(body) })
	return computed(func() value.Value {
		base := len(in.stack)
		for _, element := range elements() {
			in.bind(params[0], element)
			if passes() {
				in.gather(e, element)
			}
		}
		return value.Tuple(in.pop(base)...)
	})
}

// sortSeq sorts by insertion, as TLC does. The result shows it where the operator is no strict order.
func (s site) sortSeq(e *core.Expr) *operand {
	inner, body, params := s.callee(e.Args[1])
	in, elements := s.in, s.sequence(e.Args[0])
	precedes := lazyTest(func() test { return inner.test(body) })
	return computed(func() value.Value {
		sorted := slices.Clone(elements())
		for i := range sorted {
			for j := i; j > 0; j-- {
				in.bind(params[0], sorted[j])
				in.bind(params[1], sorted[j-1])
				if !precedes() {
					break
				}
				sorted[j], sorted[j-1] = sorted[j-1], sorted[j]
			}
		}
		return value.Tuple(sorted...)
	})
}

func (s site) foldLeft(e *core.Expr) *operand {
	inner, body, params := s.callee(e.Args[0])
	in, base, elements := s.in, s.value(e.Args[1]), s.sequence(e.Args[2])
	combine := lazily(func() *operand { return inner.value(body) })
	return computed(func() value.Value {
		result := base.get()
		for _, element := range elements() {
			in.bind(params[0], result)
			in.bind(params[1], element)
			result = combine.get()
		}
		return result
	})
}
