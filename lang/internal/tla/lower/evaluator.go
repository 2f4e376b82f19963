package lower

import (
	"fmt"
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/term"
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

// except changes old at the keys of c's path from one on.
func (ev *evaluator) except(c closure, old *term.Term, key int) *term.Term {
	if key == len(c.Args)-1 {
		return ev.value(ev.body(c, old))
	}
	return ev.Except(old, ev.value(c.arg(key)), func(inner *term.Term) *term.Term { return ev.except(c, inner, key+1) })
}
