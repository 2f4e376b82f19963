package eval

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// These bound recursion. A call counts as deep as it is nested in its definition.
const (
	maxDepth     = 400_000
	maxSaved     = 1 << 22
	maxNesting   = 20_000  // of calls that are compiled in place
	maxUnfolding = 100_000 // the number of those that stand in for one routine
)

// A routine is the code that all calls of one recursion share. Its arguments are values.
type routine struct {
	in *Interpreter
	closure
	worlds
	operators []closure // for the parameters that are operators
	params    []*cell   // for the others
	body      *operand
	// cells has all in the routine's code. A call saves them, as an outer call may be using them.
	cells   []*cell
	outer   *routine
	nesting int
}

type savedCell struct {
	at  *cell
	was cell
}

// weight returns how deep a call is in the routine around it.
func (s site) weight() int {
	const callWeight = 8
	if s.within == nil {
		return callWeight
	}
	return callWeight + s.nesting - s.within.nesting
}

func (r *routine) enter(call *core.Expr, weight int) (saved int) {
	in := r.in
	in.depth += weight
	if in.depth > maxDepth || len(in.saved) > maxSaved {
		runaway(call, r.def)
	}
	saved = len(in.saved)
	for _, c := range r.cells {
		in.saved = append(in.saved, savedCell{c, *c})
	}
	return saved
}

func (r *routine) leave(saved, weight int) {
	r.in.restore(saved)
	r.in.depth -= weight
}

func (in *Interpreter) restore(saved int) {
	for i := len(in.saved) - 1; i >= saved; i-- {
		*in.saved[i].at = in.saved[i].was
	}
	in.saved = in.saved[:saved]
}

func runaway(call *core.Expr, def *core.Def) {
	message := "the recursion of " + def.Name + " goes too deep; does it lack an end?"
	panic(abort{ir.Diagnostics{{Pos: call.Pos, Message: message}}})
}

func (s site) checkUnfolding(call *core.Expr, def *core.Def) {
	s.in.spend(loopSize)
	if s.unfolded != nil {
		*s.unfolded++
	}
	if s.nesting > maxNesting || s.unfolded != nil && *s.unfolded > maxUnfolding {
		runaway(call, def)
	}
}

// recursiveThunk compiles a recursive definition that has no parameters.
func (s site) recursiveThunk(t *thunk) *operand {
	if t.expr.Op == core.Function {
		in, p, key := s.in, s.points(t, 1), s.newCell()
		keys := []*operand{{at: &key.value}}
		return s.tabulate(t.expr, s.loop(t.expr.Args[0], key), func() bool {
			in.gather(t.expr, p.at(in.push(keys), t.expr, 1))
			return false
		})
	}
	// It has no cells to save: those that it depends on belong to a routine around it.
	guard := &routine{in: s.in, closure: closure{def: t.def}}
	body, weight := s.value(t.expr), s.weight()
	return computed(func() value.Value {
		saved := guard.enter(t.expr, weight)
		result := body.get()
		guard.leave(saved, weight)
		return result
	})
}

// recursiveCall evaluates the arguments first, since that is far quicker. But one may have
// no value and go unused, so if one fails, the whole recursion is compiled in place instead.
func (s site) recursiveCall(e *core.Expr) *operand {
	inPlace := lazily(func() *operand {
		at := s
		if at.unfolded == nil {
			at.unfolded = new(int)
		}
		inner, body := at.expand(e)
		return inner.value(body)
	})
	if s.unfolded != nil || !s.takesValues(e) {
		return inPlace
	}
	r, args := s.routine(e)
	in, weight := s.in, s.weight()
	call := func() value.Value {
		in.eager++
		base := in.push(args)
		in.eager--
		saved := r.enter(e, weight)
		for i, arg := range in.pop(base) {
			in.bind(r.params[i], arg)
		}
		result := r.body.get()
		r.leave(saved, weight)
		return result
	}
	if r.encloses(s) {
		return computed(call)
	}
	failed := false
	return computed(func() value.Value {
		if !failed {
			if result := in.attempt(call); result.Valid() {
				return result
			}
			failed = true
		}
		return inPlace.get()
	})
}

func (r *routine) encloses(s site) bool {
	for around := s.within; around != nil; around = around.outer {
		if around == r {
			return true
		}
	}
	return false
}

// attempt returns the zero Value if an argument failed that was evaluated before it was needed.
func (in *Interpreter) attempt(call func() value.Value) value.Value {
	start := in.mark()
	defer func() {
		if in.eager == start.eager {
			return
		}
		switch cause := recover().(type) {
		case nil, fault, value.Error:
			in.unwind(start)
		default:
			in.eager = start.eager
			panic(cause)
		}
	}()
	return call()
}

// takesValues is false if an argument may be primed, or is a function that is still being defined.
func (s site) takesValues(call *core.Expr) bool {
	op := s.operator(call)
	primes := s.in.traitsOf(op.def).primes
	for _, name := range op.def.Free {
		primes = primes || name.Arity > 0 && op.scope.find(name).primes
	}
	for i, arg := range call.Args {
		if op.def.Params[i].Arity > 0 {
			primes = primes || s.needs(arg).primes
		} else if _, _, named := s.written(arg); named != nil && s.defines(named.def) {
			return false
		}
	}
	return !primes
}

func (s site) defines(function *core.Def) bool {
	for r := s.within; r != nil; r = r.outer {
		if r.def == function {
			return true
		}
	}
	return false
}

// routine returns that of a call, and the code of the arguments that are not operators.
func (s site) routine(call *core.Expr) (*routine, []*operand) {
	op := s.operator(call)
	r := &routine{in: s.in, closure: op, worlds: worlds{s.now, s.next}, outer: s.within, nesting: s.nesting}
	inner := s
	inner.scope, inner.within = op.scope, r
	var names []*core.Name
	var args []*operand
	for i, param := range op.def.Params {
		if param.Arity == 0 {
			names, args = append(names, param), append(args, s.value(call.Args[i]))
			continue
		}
		inner = inner.with(s.pass(param, call.Args[i]))
		r.operators = append(r.operators, inner.scope.operator)
	}
	for around := s.within; around != nil; around = around.outer {
		if around.closure == op && around.worlds == r.worlds && slices.Equal(around.operators, r.operators) {
			return around, args
		}
	}
	s.checkUnfolding(call, op.def)
	inner, r.params = inner.bindCells(names)
	inner.inputs = inner.needs(op.def.Body).inputs() + 1 // the same arguments may come again
	r.body = lazily(func() *operand { return inner.value(op.def.Body) })
	return r, args
}
