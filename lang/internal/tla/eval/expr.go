package eval

import (
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// value compiles an expression.
func (s site) value(e *core.Expr) *operand {
	switch {
	case e.Op == core.Literal:
		return &operand{at: &e.Value}
	case s.thunk(e) != nil:
		return s.shared(s.thunk(e))
	case e.Op == core.Bound && len(e.Args) == 0:
		return &operand{at: &s.scope.find(e.Name).bound.value}
	}
	n := s.needs(e)
	if !s.worthKeeping(n) {
		return s.recall(e, n)
	}
	s.rank = n.rank
	return s.kept(n, s.recall(e, n))
}

// recall is like compute, with a memo if that may pay.
func (s site) recall(e *core.Expr, n needs) *operand {
	if !s.worthRemembering(n) {
		return s.compute(e)
	}
	s.inputs = n.inputs()
	return s.remembered(n, s.compute(e))
}

func (s site) values(exprs []*core.Expr) []*operand {
	operands := make([]*operand, len(exprs))
	for i, e := range exprs {
		operands[i] = s.value(e)
	}
	return operands
}

// shared returns the code that all uses of a thunk have in common.
func (s site) shared(t *thunk) *operand {
	s, n := s.home(t)
	key := worlds{s.now, s.next}
	if t.values[key] != nil {
		return t.values[key]
	}
	var code *operand
	switch {
	case t.def != nil && t.def.Recursive:
		code = s.keptThunk(t, n, func() *operand { return s.recursiveThunk(t) })
	case len(t.expr.Args) == 0 && t.expr.Op <= core.Call:
		code = s.value(t.expr)
	default:
		code = s.keptThunk(t, n, func() *operand { return s.value(t.expr) })
	}
	if t.values == nil {
		t.values = map[worlds]*operand{}
	}
	t.values[key] = code
	return code
}

func (s site) keptThunk(t *thunk, n needs, compile func() *operand) *operand {
	code, constants := lazily(compile), s.in.constants
	if t.def == nil || t.scope != s.in.top || n.rank != constantRank {
		return s.kept(n, code)
	}
	return s.kept(n, computed(func() value.Value {
		if !constants[t.def].Valid() {
			constants[t.def] = code.get()
		}
		return constants[t.def]
	}))
}

// compute compiles an expression whose value is not kept.
func (s site) compute(e *core.Expr) *operand {
	s.nesting++
	s.in.spend(4)
	switch e.Op {
	case core.Var:
		return s.variable(e, e.Var.Index)
	case core.Mapped:
		if slot := s.ownSlot(e); slot >= 0 {
			return s.variable(e, slot)
		}
		return s.value(e.Args[0])
	case core.Let:
		return s.value(e.Args[0])
	case core.Prime:
		return s.primed().value(e.Args[0])
	case core.Call, core.Bound:
		return s.call(e)
	case core.If, core.Case:
		return s.choice(e)
	case core.Choose:
		return s.choose(e)
	case core.Filter:
		return s.filter(e)
	case core.Image:
		return s.image(e)
	case core.Function:
		return s.function(e)
	case core.Except:
		return s.except(e)
	case core.Apply:
		return s.apply(e)
	case core.SelectSeq:
		return s.selectSeq(e)
	case core.SortSeq:
		return s.sortSeq(e)
	case core.FoldLeft:
		return s.foldLeft(e)
	case core.Refused:
		return failing(e.Pos, "%s", e.Value.Text())
	case core.Universe:
		return failing(e.Pos, `a bound name needs a set to range over here, as in x \in S`)
	case core.Knows, core.EveryoneKnows, core.CommonKnowledge, core.Possible:
		return failing(e.Pos, "%s can be used only in invariants and properties", e.Op)
	}
	if holds := s.connective(e); holds != nil {
		return computed(func() value.Value { return value.Bool(holds()) })
	}
	if e.Op.Strict() {
		return s.operation(e)
	}
	return failing(e.Pos, "the temporal operator %s has no value in a state or a step", e.Op)
}

func (s site) variable(e *core.Expr, slot int) *operand {
	in, w, bit := s.in, s.now, Bit(slot)
	if w == nil {
		return failing(e.Pos, "%s cannot be primed here", e.Var.Name)
	}
	return computed(func() value.Value {
		in.read |= bit
		if v := w.values[slot]; v.Valid() {
			return v
		}
		v := w.get(slot)
		switch {
		case v.Valid():
		case w.before == nil:
			fail(e.Pos, "%s is read before it has been given a value", e.Var.Name)
		default:
			fail(e.Pos, "%s' is read before it has been given a value", e.Var.Name)
		}
		return v
	})
}

func (s site) call(e *core.Expr) *operand {
	inPlace := func() *operand {
		inner, body := s.expand(e)
		return inner.value(body)
	}
	switch {
	case s.operator(e).def.Recursive:
		return lazily(func() *operand { return s.recursiveCall(e) })
	case s.needs(e).size >= largeSize:
		return lazily(inPlace)
	}
	return inPlace()
}

// arms compiles the conditions of an IF or a CASE. It returns the code that picks an arm, and the arms.
func (s site) arms(e *core.Expr) (pick func() int, arms []*core.Expr) {
	var conditions []test
	for i := 0; i+1 < len(e.Args); i += 2 {
		conditions, arms = append(conditions, s.test(e.Args[i])), append(arms, e.Args[i+1])
	}
	hasOther := len(e.Args)%2 == 1
	if hasOther {
		arms = append(arms, e.Body())
	}
	return func() int {
		for i, condition := range conditions {
			if condition() {
				return i
			}
		}
		if !hasOther {
			fail(e.Pos, "no arm of this CASE is true, and it has no OTHER")
		}
		return len(conditions)
	}, arms
}

func (s site) choice(e *core.Expr) *operand {
	pick, exprs := s.arms(e)
	arms := s.values(exprs)
	return computed(func() value.Value { return arms[pick()].get() })
}

// operation compiles a strict operator. The commonest have code of their own.
func (s site) operation(e *core.Expr) *operand {
	switch e.Op {
	case core.Record:
		return s.record(e)
	case core.Domain:
		return s.point(e.Args[0], []key{{application: e}})
	case core.Add, core.Subtract:
		return s.sum(e)
	case core.Union, core.Difference:
		if e.Args[1].Op == core.SetOf && len(e.Args[1].Args) == 1 {
			return s.oneElement(e)
		}
	}
	if sifted := s.sifted(e); sifted != nil {
		return sifted
	}
	return s.strictly(e, s.values(e.Args))
}

func (s site) strictly(e *core.Expr, operands []*operand) *operand {
	in := s.in
	return computed(func() value.Value {
		base := in.push(operands)
		in.at = e.Pos
		return in.strict(e.Op, in.pop(base))
	})
}

func (s site) sum(e *core.Expr) *operand {
	in, left, right := s.in, s.value(e.Args[0]), s.value(e.Args[1])
	sign := int64(1)
	if e.Op == core.Subtract {
		sign = -1
	}
	return computed(func() value.Value {
		a, b := left.get(), right.get()
		if sum := a.Int() + sign*b.Int(); a.IsInt() && b.IsInt() && inRange(sum) {
			return value.Int(sum)
		}
		in.at = e.Pos
		return in.strict(e.Op, []value.Value{a, b})
	})
}

// oneElement compiles S \cup {x} or S \ {x}.
func (s site) oneElement(e *core.Expr) *operand {
	in, l, element := s.in, s.loop(e.Args[0], nil), s.value(e.Args[1].Args[0])
	change := value.Remove
	if e.Op == core.Union {
		change = value.Insert
	}
	return computed(func() value.Value {
		set, x := l.domain(), element.get()
		in.at = e.Pos
		in.spend(2 + len(set.Results())/4)
		return change(set, x)
	})
}

// push evaluates operands onto the stack, and returns where they begin.
func (in *Interpreter) push(operands []*operand) (base int) {
	base = len(in.stack)
	for _, o := range operands {
		v := o.get()
		in.stack = append(in.stack, v)
	}
	return base
}

// pop takes values off the stack. They last until the next is pushed.
func (in *Interpreter) pop(base int) []value.Value {
	values := in.stack[base:]
	in.stack = in.stack[:base]
	return values
}
