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
	if s.pointwise(e.Args[0]) {
		return s.point(e.Args[0], []key{{s.value(e.Args[1]), e}})
	}
	return s.lookUp(s.value(e.Args[0]), key{s.probe(e.Args[1]), e})
}

// applied returns the code that applies a function to each key in turn.
func (s site) applied(function *operand, keys []key) *operand {
	for _, k := range keys {
		function = s.lookUp(function, k)
	}
	return function
}

func (s site) lookUp(function *operand, sought key) *operand {
	e := sought.application
	if sought.operand == nil {
		return s.strictly(e, []*operand{function})
	}
	k := &selector{in: s.in, expr: e, key: sought.operand}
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

// fields returns the domain of a Record or a Tuple, or of the elements of a set of such, and the operand for each key.
func fields(e *core.Expr) (domain value.Value, exprs []*core.Expr) {
	if e.Op == core.Tuple || e.Op == core.Product {
		return value.Interval(1, int64(len(e.Args))), e.Args
	}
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
	domain, exprs := fields(e)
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
