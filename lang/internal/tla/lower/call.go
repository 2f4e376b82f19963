package lower

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/term"
	"ctlk/lang/internal/tla/value"
)

// maxDepth is the most recursive calls inside each other. A deeper one counts as a fault,
// which is harmless if no reachable state makes it.
const maxDepth = 200

// call returns the term of a definition applied to arguments.
func (ev *evaluator) call(c closure) *term.Term {
	def, _ := callee(c)
	body := ev.expand(c)
	switch {
	case body.scope == nil && body.Level == core.ConstantLevel:
		return ev.remembered(body, ev.constant)
	case !def.Recursive:
		return ev.remembered(body, ev.value)
	}
	return deeper(ev, ev.None, func() *term.Term { return ev.recur(def, body) })
}

func deeper[T any](ev *evaluator, otherwise T, f func() T) T {
	if ev.depth == maxDepth {
		ev.Fail()
		return otherwise
	}
	ev.depth++
	result := f()
	ev.depth--
	return result
}

// constant has the interpreter evaluate a body, all of whose free names stand for single values.
func (ev *evaluator) constant(c closure) *term.Term {
	var values []value.Value
	for _, name := range ev.freeNames(c.Expr) {
		values = append(values, ev.name(nameIn(c.scope, name)).Known)
	}
	return ev.orFault(ev.evaluate(c.Expr, values))
}

func nameIn(s *scope, name *core.Name) closure {
	return closure{&core.Expr{Op: core.Bound, Name: name}, s}
}

func (ev *evaluator) orFault(v value.Value) *term.Term {
	if !v.Valid() {
		return ev.Fail()
	}
	return ev.Of(v)
}

// isConstant reports whether the interpreter can evaluate c with no state.
func (ev *evaluator) isConstant(c closure) bool {
	varies := func(name *core.Name) bool { return name.Arity > 0 || !ev.name(nameIn(c.scope, name)).Known.Valid() }
	mark := ev.Mark()
	constant := c.Level == core.ConstantLevel && !slices.ContainsFunc(ev.freeNames(c.Expr), varies)
	return ev.Take(mark).IsFalse() && constant
}

// recur evaluates the body of a recursive operator. It splits on any number that decides
// whether the recursion ends, since a term would leave that open for ever.
func (ev *evaluator) recur(def *core.Def, body closure) *term.Term {
	if ev.isConstant(body) {
		return ev.remembered(body, ev.constant)
	}
	if body.level() >= core.ActionLevel || def.Body.Op != core.If && def.Body.Op != core.Case {
		return ev.remembered(body, ev.value)
	}
	for _, name := range ev.freeNames(def.Body.Args[0]) {
		if name.Arity > 0 || !slices.Contains(def.Params, name) {
			continue
		}
		mark := ev.Mark()
		t := ev.name(nameIn(body.scope, name))
		fault := ev.Take(mark)
		if !t.Known.Valid() && ev.Is(t, value.KindInt).IsTrue() && ev.Few(t, maxDepth) {
			ev.FailIf(fault)
			return ev.Split([]*term.Term{t}, func(values []value.Value) *term.Term {
				return ev.recur(def, closure{body.Expr, ev.bind(body.scope, name, ev.Of(values[0]))})
			})
		}
	}
	return ev.remembered(body, ev.value)
}

// apply returns f[key]. A function that is written out is evaluated at that key alone.
func (ev *evaluator) apply(f closure, key *term.Term) *term.Term {
	written := f
	if f.Op == core.Call || f.Op == core.Bound {
		written = ev.unfold(f)
	}
	if written.Op != core.Function {
		return ev.strict(application, []*term.Term{ev.value(f), key})
	}
	at := func(key *term.Term) *term.Term {
		in := ev.contains(written.arg(0), key)
		ev.FailIf(ev.Not(in))
		if in.IsFalse() {
			return ev.None
		}
		return where(ev, in, func() *term.Term { return ev.remembered(ev.body(written, key), ev.value) })
	}
	if !ev.isRecursive(written.Expr) {
		return at(key)
	}
	return deeper(ev, ev.None, func() *term.Term {
		return ev.Split([]*term.Term{key}, func(keys []value.Value) *term.Term { return at(ev.Of(keys[0])) })
	})
}

var application = &core.Expr{Op: core.Apply}

// invoke applies an operator argument to terms.
func (ev *evaluator) invoke(operator closure, args ...*term.Term) *term.Term {
	def, inner := callee(operator)
	for i, param := range def.Params {
		inner = ev.bind(inner, param, args[i])
	}
	return ev.value(closure{def.Body, inner})
}

func (ev *evaluator) fold(c closure) *term.Term {
	result := ev.value(c.arg(1))
	for _, item := range ev.items(c.arg(2)) {
		combined := where(ev, item.When, func() *term.Term { return ev.invoke(c.arg(0), result, item.Result) })
		result = ev.Either(item.When, combined, result)
	}
	return result
}

// items returns the possible items of a sequence, in order. Any of them may be absent.
func (ev *evaluator) items(sequence closure) []term.Field {
	unfolded := ev.unfold(sequence)
	if unfolded.Op != core.SetToSeq {
		return ev.Items(ev.value(sequence))
	}
	var items []term.Field
	for _, member := range ev.Members(ev.value(unfolded.arg(0))) {
		items = append(items, term.Field{When: member.When, Result: ev.Of(member.Value)})
	}
	return items
}

func (ev *evaluator) selectSeq(c closure) *term.Term {
	kept := ev.Tuple()
	for _, item := range ev.items(c.arg(0)) {
		passes := ev.both(item.When, func() *ir.Expr { return ev.Truth(ev.invoke(c.arg(1), item.Result)) })
		kept = ev.Either(passes, ev.Append(kept, item.Result), kept)
	}
	return kept
}
