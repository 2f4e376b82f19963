package eval

import (
	"slices"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// A key is what a function is applied to. A last key with no operand asks for the DOMAIN instead.
type key struct {
	*operand
	application *core.Expr
}

// written returns the [x \in S |-> ...] that e stands for, if any, with its site.
// If that is the body of a definition without parameters, it returns its thunk too.
func (s site) written(e *core.Expr) (site, *core.Expr, *thunk) {
	for more := true; more; s, e, more = s.step(e) {
		if e.Op == core.Function {
			return s, e, nil
		}
		if e.Op == core.Call && len(e.Args) == 0 && e.Def.Body.Op == core.Function {
			t := s.thunk(e)
			s.scope = t.scope
			return s, t.expr, t
		}
	}
	return s, nil, nil
}

// pointwise reports whether to apply a function without making it.
func (s site) pointwise(function *core.Expr) bool {
	_, f, _ := s.written(function)
	return f != nil || s.needs(function).lazyFunctions()
}

// point compiles e[k1][k2]... for some keys. It looks into e for the one result,
// since the whole may have an infinite domain, or be defined from its own results.
func (s site) point(e *core.Expr, keys []key) *operand {
	if len(keys) == 0 {
		return s.value(e)
	}
	if inner, f, named := s.written(e); f != nil {
		if keys[0].operand == nil {
			return inner.value(f.Args[0])
		}
		if named != nil && (named.def.Recursive || s.in.summary(f.Body()).size >= loopSize) {
			return s.keptPoint(named, keys)
		}
		return inner.writtenPoint(f, keys)
	}
	if s.pointwise(e) {
		if inner, meant := s.meaning(e); inner.hasPoints(meant, keys) {
			return lazily(func() *operand { return inner.partPoint(meant, keys) })
		}
	}
	return s.applied(s.value(e), keys)
}

func (s site) writtenPoint(f *core.Expr, keys []key) *operand {
	return lazily(func() *operand {
		inner, c := s.inside(f)
		in, contains, result := s.in, s.member(f.Args[0]), inner.point(f.Body(), keys[1:])
		return computed(func() value.Value {
			k := keys[0].get()
			if !contains(k) {
				fail(keys[0].application.Pos, "%s is not in the function's domain, %s", k.Brief(), f.Args[0])
			}
			in.bind(c, k)
			return result.get()
		})
	})
}

func (s site) hasPoints(e *core.Expr, keys []key) bool {
	switch e.Op {
	case core.Apply, core.If, core.Case:
		return true
	case core.Record, core.Tuple:
		return len(keys) > 1
	}
	return e.Op == core.Except && (len(keys) >= len(e.Args)-2 || keys[len(keys)-1].operand == nil)
}

func (s site) partPoint(e *core.Expr, keys []key) *operand {
	switch e.Op {
	case core.Apply:
		return s.point(e.Args[0], slices.Concat([]key{{s.value(e.Args[1]), e}}, keys))
	case core.If, core.Case:
		pick, arms := s.arms(e)
		return s.pointOfOne(arms, keys, pick)
	case core.Except:
		return s.exceptPoint(e, keys)
	}
	domain, parts := fields(e)
	return s.pointOfOne(parts, keys[1:], func() int {
		k := keys[0].get()
		i := slices.IndexFunc(domain.Elems(), func(field value.Value) bool { return value.Equal(field, k) })
		if i < 0 {
			fail(keys[0].application.Pos, "%s is not in the function's domain, %s", k.Brief(), domain.Brief())
		}
		return i
	})
}

func (s site) pointOfOne(functions []*core.Expr, keys []key, pick func() int) *operand {
	results := make([]*operand, len(functions))
	for i, f := range functions {
		results[i] = s.point(f, keys)
	}
	return computed(func() value.Value { return results[pick()].get() })
}

func (s site) exceptPoint(e *core.Expr, keys []key) *operand {
	path, old := e.Args[1:len(e.Args)-1], e.Args[0]
	if keys[min(len(keys), len(path))-1].operand == nil {
		return s.point(old, keys) // the domains along the path do not change
	}
	var onPath []test
	for i, step := range path {
		inDomain := core.New(core.In, step.Pos, step, core.New(core.Domain, step.Pos, old))
		onPath = append(onPath, s.equality(step, s.value(step), keys[i].operand, true), s.test(inDomain))
		old = core.New(core.Apply, step.Pos, old, step)
	}
	isReplaced, kept := junction(onPath, false), s.point(e.Args[0], keys)
	replaced := s.with(s.pass(e.Binds[0], old)).point(e.Body(), keys[len(path):])
	return computed(func() value.Value {
		if isReplaced() {
			return replaced.get()
		}
		return kept.get()
	})
}

// points keeps the results of a defined function, for so many keys at a time.
type points struct {
	routine
	clock     clock
	variables uint64
	// application is the one being evaluated. Its position is that of a key outside the domain.
	application core.Expr

	time    int64
	keys    value.Table
	results []value.Value
}

// A usage is a way in which a thunk is used, with code of its own.
type usage struct {
	worlds
	keys int
}

func (s site) keptPoint(t *thunk, keys []key) *operand {
	taken := 1
	for f := t.expr.Body(); f.Op == core.Function && taken < len(keys) && keys[taken].operand != nil; f = f.Body() {
		taken++
	}
	var operands []*operand
	for _, k := range keys[:taken] {
		operands = append(operands, k.operand)
	}
	p, weight, application := s.points(t, taken), s.weight(), keys[0].application
	return s.applied(computed(func() value.Value { return p.at(p.in.push(operands), application, weight) }), keys[taken:])
}

func (s site) points(t *thunk, keys int) *points {
	s, n := s.home(t)
	use := usage{worlds{s.now, s.next}, keys}
	if t.points[use] != nil {
		return t.points[use]
	}
	p := &points{clock: s.clock(n), variables: n.variables}
	p.routine = routine{in: s.in, closure: closure{t.def, t.scope}, outer: s.within, nesting: s.nesting}
	s.within = &p.routine
	var path []key
	for range keys {
		c := s.newCell()
		p.params, path = append(p.params, c), append(path, key{&operand{at: &c.value}, &p.application})
	}
	p.body = s.writtenPoint(t.expr, path)
	if t.points == nil {
		t.points = map[usage]*points{}
	}
	t.points[use] = p
	return p
}

// at returns the result for the keys on the stack, and pops them.
func (p *points) at(base int, application *core.Expr, weight int) value.Value {
	const mostKept = 1 << 20
	in, time := p.in, p.clock.time()
	in.at = application.Pos
	keys := in.pop(base)
	whole := keys[0]
	if len(keys) > 1 {
		whole = value.Tuple(keys...)
	}
	if i := p.keys.Find(whole); i >= 0 && p.time == time {
		in.read |= p.variables
		return p.results[i]
	}
	saved := p.enter(application, weight)
	for i, k := range keys {
		p.params[i].value = k
	}
	p.application.Pos = application.Pos
	result := p.body.get()
	p.leave(saved, weight)
	if p.time != time || len(p.results) == mostKept {
		p.keys.Clear()
		p.time, p.results = time, p.results[:0]
	}
	p.results = append(p.results[:p.keys.Add(whole)], result)
	return result
}
