package lower

import (
	"fmt"
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/term"
	"ctlk/lang/internal/tla/value"
)

// An evaluator gives expressions their terms. Like its Algebra, it must run under term.Try.
type evaluator struct {
	*term.Algebra
	*oracle
	moment
	choices []*ir.Var

	scopes  map[scope]*scope
	results map[use]result
	depth   int // of recursive calls
}

// A moment is what unprimed and primed variables mean. Either may be nil.
type moment struct{ now, next *frame }

// A frame has a term for each variable, or nil where there is none yet. It never changes.
type frame struct {
	terms []*term.Term
	// own are variables of instantiated modules. They have the last of the terms.
	own []*core.Variable
	// facts, if not nil, hold wherever the frame matters as the next state.
	facts *term.Facts
}

// A use is an expression with all that its value depends on.
type use struct {
	closure
	moment
}

type result struct {
	term  *term.Term
	fault *ir.Expr
}

func newEvaluator(o *oracle) *evaluator {
	return &evaluator{Algebra: term.New(o.spend), oracle: o, scopes: map[scope]*scope{}, results: map[use]result{}}
}

func (ev *evaluator) emptyFrame(own []*core.Variable) *frame {
	return &frame{terms: make([]*term.Term, len(ev.model.Variables)+len(own)), own: own}
}

// slot returns the index in f.terms of a Var or a Mapped, or -1.
func (f *frame) slot(e *core.Expr) int {
	if e.Op == core.Var {
		return e.Var.Index
	}
	if e.Op != core.Mapped || !slices.Contains(f.own, e.Var) {
		return -1
	}
	return len(f.terms) - len(f.own) + slices.Index(f.own, e.Var)
}

func (f *frame) with(slot int, t *term.Term) *frame {
	terms := slices.Clone(f.terms)
	terms[slot] = t
	return &frame{terms: terms, own: f.own}
}

// at runs f with other meanings for the variables.
func (ev *evaluator) at(m moment, f func()) {
	outer := ev.moment
	ev.moment = m
	f()
	ev.moment = outer
}

// choose returns a new choice from 0 to some greatest value.
func (ev *evaluator) choose(greatest int64) *ir.Expr {
	if greatest == 0 {
		return ev.Const(0)
	}
	index := len(ev.choices)
	v := &ir.Var{Name: fmt.Sprint("choice ", index), Type: ir.Type{Kind: ir.Int, Hi: greatest}, Index: index, Choice: true}
	ev.choices = append(ev.choices, v)
	return ev.Var(v)
}

// somehow returns the condition that f's holds for some values of the choices that f makes.
func (ev *evaluator) somehow(f func() *ir.Expr) *ir.Expr {
	first, mark := len(ev.choices), ev.Mark()
	condition := f()
	made := ev.choices[first:]
	ev.FailIf(ev.Exists(ev.Take(mark), made...))
	return ev.Exists(condition, made...)
}

// remembered evaluates c only once for each meaning of what it depends on.
func (ev *evaluator) remembered(c closure, evaluate func(closure) *term.Term) *term.Term {
	key := use{closure: c}
	if c.level() >= core.StateLevel {
		key.now = ev.now
	}
	if c.level() >= core.ActionLevel {
		key.next = ev.next
	}
	r, known := ev.results[key]
	if !known {
		mark := ev.Mark()
		r.term = evaluate(c)
		r.fault = ev.Take(mark)
		ev.results[key] = r
	}
	ev.FailIf(r.fault)
	return r.term
}

// value returns the term of c.
func (ev *evaluator) value(c closure) *term.Term {
	ev.Spend(1)
	switch c.Op {
	case core.Literal:
		return ev.Of(c.Value)
	case core.Var, core.Mapped:
		return ev.variable(c)
	case core.Bound:
		return ev.name(c)
	case core.Call:
		return ev.call(c)
	case core.Let:
		return ev.value(c.arg(0))
	case core.Refused, core.Universe:
		return ev.Fail()
	case core.ForAll, core.Exists, core.Choose, core.Filter, core.Image, core.Function, core.Enabled:
		return ev.remembered(ev.trim(c), ev.binder)
	case core.Except:
		return ev.except(c, ev.value(c.arg(0)), 1)
	case core.If, core.Case:
		return ev.conditional(c)
	case core.Prime:
		return ev.primed(c.arg(0))
	case core.Apply:
		return ev.apply(c.arg(0), ev.value(c.arg(1)))
	case core.FoldLeft:
		return ev.fold(c)
	case core.SelectSeq:
		return ev.selectSeq(c)
	}
	if condition := ev.connective(c); condition != nil {
		return ev.Boolean(condition)
	}
	if !c.Op.Strict() {
		term.GiveUp(c.Op.String() + " has no symbolic form")
	}
	operands := make([]*term.Term, len(c.Args))
	for i := range operands {
		operands[i] = ev.value(c.arg(i))
	}
	return ev.strict(c.Expr, operands)
}

func (ev *evaluator) variable(c closure) *term.Term {
	if ev.now == nil {
		return ev.Fail()
	}
	slot := ev.now.slot(c.Expr)
	switch {
	case slot < 0:
		return ev.remembered(ev.trim(c.arg(0)), ev.value)
	case ev.now.terms[slot] == nil:
		return ev.Fail()
	}
	return ev.now.terms[slot]
}

func (ev *evaluator) name(c closure) *term.Term {
	binding := c.scope.find(c.Name)
	switch {
	case len(c.Args) > 0:
		return ev.call(c)
	case binding.term != nil:
		return binding.term
	}
	return ev.remembered(binding.argument, ev.value)
}

func (ev *evaluator) primed(c closure) (t *term.Term) {
	ev.at(moment{now: ev.next}, func() { t = ev.value(c) })
	return t
}

// holds returns the condition that c is TRUE.
func (ev *evaluator) holds(c closure) *ir.Expr {
	if condition := ev.connective(c); condition != nil {
		return condition
	}
	return ev.Truth(ev.value(c))
}

// connective returns nil unless c has an operator that gives a Boolean and is not strict.
func (ev *evaluator) connective(c closure) *ir.Expr {
	operand := func(i int) *ir.Expr { return ev.inStep(c, ev.holds(c.arg(i))) }
	switch c.Op {
	case core.And:
		return ev.all(len(c.Args), operand)
	case core.Or:
		return ev.some(len(c.Args), operand)
	case core.Not:
		return ev.Not(operand(0))
	case core.Implies:
		return ev.Not(ev.both(operand(0), func() *ir.Expr { return ev.Not(operand(1)) }))
	case core.Equivalent:
		return ev.Equal(operand(0), operand(1))
	case core.Unchanged:
		return ev.unchanged(c.arg(0))
	case core.BoxAction:
		return ev.Not(ev.both(ev.Not(ev.unchanged(c.arg(1))), func() *ir.Expr { return ev.Not(operand(0)) }))
	case core.AngleAction:
		return ev.both(operand(0), func() *ir.Expr { return ev.Not(ev.unchanged(c.arg(1))) })
	case core.In:
		return ev.contains(c.arg(1), ev.value(c.arg(0)))
	case core.NotIn:
		return ev.Not(ev.contains(c.arg(1), ev.value(c.arg(0))))
	}
	return nil
}

// inStep simplifies a part of an action by what is known of the step in hand.
func (ev *evaluator) inStep(action closure, part *ir.Expr) *ir.Expr {
	if action.Level < core.ActionLevel || ev.next == nil || ev.next.facts == nil {
		return part
	}
	return ev.Settle(part, ev.next.facts)
}

func (ev *evaluator) unchanged(c closure) *ir.Expr { return ev.Same(ev.primed(c), ev.value(c)) }

// where evaluates something that matters only where a condition holds.
func where[T any](ev *evaluator, condition *ir.Expr, f func() T) T {
	mark := ev.Mark()
	result := f()
	ev.Guard(mark, condition)
	return result
}

// both returns a conjunction whose second operand is evaluated only where the first holds.
func (ev *evaluator) both(first *ir.Expr, second func() *ir.Expr) *ir.Expr {
	if first.IsFalse() {
		return first
	}
	return ev.And(first, where(ev, first, second))
}

// all returns the conjunction of n conditions. Each is evaluated only where those before it hold.
func (ev *evaluator) all(n int, operand func(i int) *ir.Expr) *ir.Expr {
	var conditions []*ir.Expr
	for i := range n {
		mark := ev.Mark()
		condition := operand(i)
		ev.Guard(mark, conditions...)
		if condition.IsFalse() {
			return condition
		}
		if !condition.IsTrue() {
			conditions = append(conditions, condition)
		}
	}
	return ev.And(conditions...)
}

// some is like all, for a disjunction.
func (ev *evaluator) some(n int, operand func(i int) *ir.Expr) *ir.Expr {
	var conditions, negations []*ir.Expr
	for i := range n {
		mark := ev.Mark()
		condition := operand(i)
		ev.Guard(mark, negations...)
		if condition.IsTrue() {
			return condition
		}
		if !condition.IsFalse() {
			conditions, negations = append(conditions, condition), append(negations, ev.Not(condition))
		}
	}
	return ev.Or(conditions...)
}

// An arm is a result of IF or CASE, with the condition under which it is taken.
type arm struct {
	when *ir.Expr
	closure
}

// arms returns those of IF or CASE that can be taken.
func (ev *evaluator) arms(c closure) []arm {
	var arms []arm
	rest := ev.Yes
	for i := 0; !rest.IsFalse(); i += 2 {
		switch len(c.Args) - i {
		case 0:
			ev.FailIf(rest)
			return arms
		case 1:
			return append(arms, arm{rest, c.arg(i)})
		}
		test := where(ev, rest, func() *ir.Expr { return ev.holds(c.arg(i)) })
		if taken := ev.And(rest, test); !taken.IsFalse() {
			arms = append(arms, arm{taken, c.arg(i + 1)})
		}
		rest = ev.And(rest, ev.Not(test))
	}
	return arms
}

func (ev *evaluator) conditional(c closure) *term.Term {
	var options []term.Option
	for _, arm := range ev.arms(c) {
		t := where(ev, arm.when, func() *term.Term { return ev.value(arm.closure) })
		options = append(options, term.Option{When: arm.when, Term: t})
	}
	return ev.Select(options)
}

// except changes old at the keys of c's path from one on.
func (ev *evaluator) except(c closure, old *term.Term, key int) *term.Term {
	if key == len(c.Args)-1 {
		if len(c.Binds) == 0 {
			return ev.value(c.arg(key))
		}
		return ev.value(ev.body(c, old))
	}
	return ev.Except(old, ev.value(c.arg(key)), func(inner *term.Term) *term.Term { return ev.except(c, inner, key+1) })
}

// known returns the values of some terms, if each has just one.
func known(terms []*term.Term) ([]value.Value, bool) {
	if slices.ContainsFunc(terms, func(t *term.Term) bool { return !t.Known.Valid() }) {
		return nil, false
	}
	values := make([]value.Value, len(terms))
	for i, t := range terms {
		values[i] = t.Known
	}
	return values, true
}
