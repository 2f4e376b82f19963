package eval

import (
	"errors"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// maxActions is about the most parts into which a quantifier splits the next-state relation.
const maxActions = 2048

// Actions splits the next-state relation through disjunctions, definitions and \E over constant sets.
// Each part has the name of the last definition on the way to it.
func (in *Interpreter) Actions() ([]core.Action, error) {
	if in.model.Next == nil {
		return nil, nil
	}
	s := splitter{in: in}
	s.split(core.Action{Name: "Next", Expr: in.model.Next}, maxActions)
	return s.actions, s.err
}

type splitter struct {
	in      *Interpreter
	actions []core.Action
	err     error
}

// split divides an action. Its quantifiers may multiply the number of parts by at most room.
func (s *splitter) split(a core.Action, room int) {
	e := a.Expr
	part := func(e *core.Expr) core.Action { return core.Action{Name: a.Name, Args: a.Args, Expr: e} }
	switch e.Op {
	case core.Or:
		for _, arg := range e.Args {
			s.split(part(arg), room)
		}
		return
	case core.Let:
		s.split(part(e.Args[0]), room)
		return
	case core.Exists:
		set, known := s.constant(e.Args[0])
		if known && set.Kind() == value.KindSet && set.Small() && set.Len() <= room && len(s.actions) < 4*maxActions {
			for _, element := range set.Elems() {
				s.split(part(instance(e, element)), room/set.Len())
			}
			return
		}
	case core.Call:
		if inner, known := s.called(e); known && len(s.actions) < 4*maxActions {
			s.split(inner, room)
			return
		}
	}
	s.actions = append(s.actions, a)
}

// constant returns the value of e if it is constant and has one. If it has none, the search will say so.
func (s *splitter) constant(e *core.Expr) (v value.Value, known bool) {
	if e.Level != core.ConstantLevel || e.Op == core.Operator || s.err != nil {
		return v, false
	}
	v, err := s.in.Compile(e).Eval(nil, nil)
	if _, isFault := errors.AsType[ir.Diagnostics](err); !isFault {
		s.err = err
	}
	return v, err == nil
}

// called returns the action that a call is, if its arguments are constant.
func (s *splitter) called(call *core.Expr) (a core.Action, known bool) {
	if call.Def.Recursive {
		return a, false
	}
	var literals []*core.Expr
	for _, arg := range call.Args {
		v, known := s.constant(arg)
		if !known {
			return a, false
		}
		a.Args, literals = append(a.Args, v), append(literals, core.Constant(v, arg.Pos))
	}
	a.Name, a.Expr = call.Def.Name, core.Substitute(call.Def.Body, call.Def.Params, literals)
	return a, true
}

func instance(binder *core.Expr, element value.Value) *core.Expr {
	return core.Substitute(binder.Body(), binder.Binds, []*core.Expr{core.Constant(element, binder.Pos)})
}

// Describe splits an action further, with what one of its steps shows, and returns the part that takes the step.
func (in *Interpreter) Describe(a core.Action, from, to core.State) core.Action {
	for range ir.MaxNesting {
		inner := in.taken(a.Expr, from, to)
		if inner == nil {
			break
		}
		if a.Expr.Op == core.Call {
			if args, known := in.arguments(a.Expr, from, to); known {
				a.Name, a.Args = a.Expr.Def.Name, args
			}
		}
		a.Expr = inner
	}
	return a
}

// taken returns the part of e that takes a step, or nil if e has no parts to choose from.
func (in *Interpreter) taken(e *core.Expr, from, to core.State) *core.Expr {
	switch e.Op {
	case core.Call:
		return core.Expand(e)
	case core.Let:
		return e.Args[0]
	case core.Or:
		for _, arg := range e.Args {
			if holds, _ := in.Compile(arg).Holds(from, to); holds {
				return arg
			}
		}
	case core.Exists:
		witness := *e
		witness.Op = core.Choose
		if element, err := in.Compile(&witness).Eval(from, to); err == nil {
			return instance(e, element)
		}
	}
	return nil
}

// arguments returns the values of a call's arguments, unless one is an action or an operator, or has none.
func (in *Interpreter) arguments(call *core.Expr, from, to core.State) (args []value.Value, known bool) {
	for _, arg := range call.Args {
		if arg.Level > core.StateLevel || arg.Op == core.Operator {
			return nil, false
		}
		v, err := in.Compile(arg).Eval(from, to)
		if err != nil {
			return nil, false
		}
		args = append(args, v)
	}
	return args, true
}
