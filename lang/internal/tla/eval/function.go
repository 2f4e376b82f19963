package eval

import (
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// A selector finds a key in functions. It first tries where the key was last time.
type selector struct {
	in   *Interpreter
	expr *core.Expr // to blame
	key  *operand
	last int
}

// index returns the key's place in the domain of f, or -1.
func (k *selector) index(f, key value.Value) int {
	if f.Kind() != value.KindFunction {
		fail(k.expr.Pos, "expected a function, but %s is applied to %s", f.Brief(), key.Brief())
	}
	if f.HasKeyAt(k.last, key) {
		return k.last
	}
	k.in.at = k.expr.Pos
	i := f.Index(key)
	k.last = max(i, 0)
	return i
}

func (s site) apply(e *core.Expr) *operand {
	if inner, f, named := s.written(e.Args[0]); f != nil {
		return s.applyWritten(e, inner, f, named)
	}
	function, k := s.value(e.Args[0]), &selector{in: s.in, expr: e, key: s.probe(e.Args[1])}
	return computed(func() value.Value {
		f, key := function.get(), k.key.get()
		if f.HasKeyAt(k.last, key) {
			return f.Results()[k.last]
		}
		i := k.index(f, key)
		switch {
		case i >= 0:
		case f.IsRecord() && key.Kind() == value.KindString:
			fail(e.Pos, "the record %s has no field %s", f.Brief(), key.Brief())
		default:
			fail(e.Pos, "%s is not in the domain of %s", key.Brief(), f.Brief())
		}
		return f.Results()[i]
	})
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

// applyWritten computes one point of a function, whose domain may be infinite.
func (s site) applyWritten(e *core.Expr, inner site, f *core.Expr, named *thunk) *operand {
	key := s.value(e.Args[1])
	if named != nil && (named.def.Recursive || s.in.summary(f.Body()).size >= loopSize) {
		p, weight := s.points(named), s.weight()
		return computed(func() value.Value { return p.at(key.get(), e, weight) })
	}
	return lazily(func() *operand {
		in, contains := s.in, inner.member(f.Args[0])
		inside, c := inner.inside(f)
		body := inside.value(f.Body())
		return computed(func() value.Value {
			k := key.get()
			checkDomain(contains, k, e, f)
			in.bind(c, k)
			return body.get()
		})
	})
}

func checkDomain(contains membership, key value.Value, application, f *core.Expr) {
	if !contains(key) {
		fail(application.Pos, "%s is not in the function's domain, %s", key.Brief(), f.Args[0])
	}
}

// points computes the results of a defined function one at a time, and keeps them.
type points struct {
	routine
	function  *core.Expr
	contains  membership
	clock     clock
	variables uint64

	time    int64
	keys    value.Table
	results []value.Value
}

func (s site) points(t *thunk) *points {
	s, n := s.home(t)
	key := worlds{s.now, s.next}
	if t.points[key] != nil {
		return t.points[key]
	}
	p := &points{function: t.expr, clock: s.clock(n), variables: n.variables}
	p.routine = routine{in: s.in, closure: closure{t.def, t.scope}, outer: s.within, nesting: s.nesting}
	s.within = &p.routine
	p.contains = lazyMembership(func() membership { return s.member(t.expr.Args[0]) })
	inner, params := s.bindCells(t.expr.Binds)
	p.params, p.body = params, lazily(func() *operand { return inner.value(t.expr.Body()) })
	if t.points == nil {
		t.points = map[worlds]*points{}
	}
	t.points[key] = p
	return p
}

func (p *points) at(key value.Value, application *core.Expr, weight int) value.Value {
	const mostKept = 1 << 20
	in, time := p.in, p.clock.time()
	in.at = application.Pos
	if i := p.keys.Find(key); i >= 0 && p.time == time {
		in.read |= p.variables
		return p.results[i]
	}
	saved := p.enter(application, weight)
	checkDomain(p.contains, key, application, p.function)
	in.bind(p.params[0], key)
	result := p.body.get()
	p.leave(saved, weight)
	if p.time != time || len(p.results) == mostKept {
		p.keys.Clear()
		p.time, p.results = time, p.results[:0]
	}
	p.results = append(p.results[:p.keys.Add(key)], result)
	return result
}

// except leaves a function as it is if the path leads outside its domain.
func (s site) except(e *core.Expr) *operand {
	inner, old := s.inside(e)
	in, function, replacement := s.in, s.value(e.Args[0]), inner.value(e.Body())
	update := func(v value.Value) value.Value {
		in.bind(old, v)
		return replacement.get()
	}
	for i := len(e.Args) - 2; i > 0; i-- {
		k, below := &selector{in: in, expr: e.Args[i], key: s.probe(e.Args[i])}, update
		update = func(f value.Value) value.Value {
			i := k.index(f, k.key.get())
			if i < 0 {
				return f
			}
			result := below(f.Results()[i])
			in.at = e.Pos
			in.work += 2
			return f.With(i, result)
		}
	}
	return computed(func() value.Value { return update(function.get()) })
}

// fields returns the domain of a Record or a RecordSet, and what follows each field.
func fields(e *core.Expr) (domain value.Value, exprs []*core.Expr) {
	var names []value.Value
	for i := 0; i < len(e.Args); i += 2 {
		names, exprs = append(names, e.Args[i].Value), append(exprs, e.Args[i+1])
	}
	return value.Subset(names), exprs
}

func (s site) record(e *core.Expr) *operand {
	domain, exprs := fields(e)
	in, results := s.in, s.values(exprs)
	domain = in.domain(domain)
	return computed(func() value.Value {
		base := in.push(results)
		in.at = e.Pos
		in.work += 2
		return value.Function(domain, in.pop(base))
	})
}

// probe compiles an expression whose value is only sought, before anything else is evaluated.
func (s site) probe(e *core.Expr) *operand {
	if !s.isProbe(e) {
		return s.value(e)
	}
	domain, exprs := value.Interval(1, int64(len(e.Args))), e.Args
	if e.Op == core.Record {
		domain, exprs = fields(e)
	}
	in, results := s.in, s.values(exprs)
	probe := value.NewProbe(value.Function(in.domain(domain), domain.Elems()))
	return computed(func() value.Value {
		base := in.push(results)
		in.at = e.Pos
		return probe.Function(in.pop(base))
	})
}

func (s site) isProbe(e *core.Expr) bool {
	return (e.Op == core.Tuple || e.Op == core.Record) && !s.worthKeeping(s.needs(e))
}

// domain returns one object for all equal sets of fields, so that records compare quickly.
func (in *Interpreter) domain(fields value.Value) value.Value {
	i := in.domains.Add(fields)
	return in.domains.Values()[i]
}
