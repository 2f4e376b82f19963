package tla

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// knowledge returns the formula for an operator of the Knowledge module.
func (b *binder) knowledge(e *core.Expr) *ir.Formula {
	if e.Body().Level > core.StateLevel {
		b.failed(errorAt(e.Body().Pos, "%v takes a state predicate, with no primes or temporal operators", e.Op))
	}
	f := derive(e, ir.EF, b.formula(e.Body(), site{}))
	switch e.Op {
	case core.Possible:
		return f
	case core.Knows:
		f.Op, f.Agents = ir.Knows, []*ir.Agent{b.agent(e.Args[0])}
		return f
	case core.EveryoneKnows:
		f.Op = ir.EveryoneKnows
	default:
		f.Op = ir.CommonKnowledge
	}
	f.Agents, f.Members = b.group(e.Args[0])
	if len(f.Agents) == 0 {
		return derive(e, ir.And)
	}
	return f
}

// group returns an agent for each key of a function. If its domain varies, members says where each is in it.
func (b *binder) group(views *core.Expr) (agents []*ir.Agent, members []*ir.Expr) {
	pos := views.Pos
	domain := core.New(core.Domain, pos, views)
	if reduced := b.reduce(views); reduced.Op == core.Function {
		domain = reduced.Args[0]
	}
	varies := false
	for _, element := range b.elements(domain, site{}) {
		key := core.Constant(element, pos)
		isMember, view := core.New(core.In, pos, key, domain), core.New(core.Apply, pos, views, key)
		member := b.condition(isMember, b.space.predicate)
		if !member.IsTrue() {
			varies = true
			view = core.New(core.If, pos, isMember, core.New(core.Tuple, pos, view), core.New(core.Tuple, pos))
		}
		agents, members = append(agents, b.agent(view)), append(members, member)
	}
	if !varies {
		return agents, nil
	}
	return agents, members
}

// agent returns the agent that sees a state function.
func (b *binder) agent(view *core.Expr) *ir.Agent {
	key := identity(view)
	if known := b.agents[key].is; known != nil {
		return known
	}
	builder := b.system.Builder
	agent := &ir.Agent{Name: view.String(), Protocol: builder.Bool(true), Red: builder.Bool(false)}
	if !isPredicate(view) {
		b.failed(errorAt(view.Pos, "a view must be a state function, with no primes and no temporal or knowledge operators"))
	}
	for _, component := range b.components(view, 0) {
		if b.err != nil {
			return agent
		}
		pieces, err := b.space.pieces(component)
		b.failed(err)
		agent.Observes = append(agent.Observes, pieces...)
	}
	agent.Observes = ir.Pieces(agent.Observes...)
	compiled := b.interpreter.Compile(view)
	agent.Sees = b.addComposite(agent.Name, agent.Observes, func(state core.State) value.Value {
		seen, _ := compiled.Eval(state, nil) // it can fail only in a state outside the constraints, and shows as ?
		return seen
	})
	agent.Sees.Internal = true
	b.agents[key] = meaning[*ir.Agent]{view, agent}
	return agent
}

// components splits a view that is written as a tuple, record or function, so that its parts keep their names.
func (b *binder) components(view *core.Expr, depth int) []*core.Expr {
	if view.Level == core.ConstantLevel || b.failed(b.enter(view, depth)) {
		return nil
	}
	reduced := b.reduce(view)
	parts := reduced.Args
	switch {
	case reduced.Op == core.Tuple, reduced.Op == core.Record:
	case reduced.Op == core.Function && reduced.Args[0].Level == core.ConstantLevel:
		var err error
		parts, err = b.instances(reduced)
		b.failed(err)
	case view.Op == core.Call:
		return []*core.Expr{view}
	default:
		return []*core.Expr{reduced}
	}
	var components []*core.Expr
	for _, part := range parts {
		components = append(components, b.components(part, depth+1)...)
	}
	return components
}

// reduce expands the calls at the top of e, and applies a function that is written out to a constant.
func (b *binder) reduce(e *core.Expr) *core.Expr {
	switch {
	case e.Op == core.Call && !e.Def.Recursive:
		return b.reduce(core.Expand(e))
	case e.Op == core.Let, e.Op == core.Mapped:
		return b.reduce(e.Args[0])
	case e.Op != core.Apply || e.Args[1].Level != core.ConstantLevel:
		return e
	}
	function := b.reduce(e.Args[0])
	if function.Op != core.Function || function.Args[0].Level != core.ConstantLevel {
		return e
	}
	inDomain, _ := b.interpreter.Compile(core.New(core.In, e.Pos, e.Args[1], function.Args[0])).Holds(nil, nil)
	if !inDomain {
		return e // its evaluation reports the fault
	}
	return b.reduce(core.Substitute(function.Body(), function.Binds, e.Args[1:]))
}

// maxCases bounds the knowledge operators in one expression that is not Boolean: each doubles its cost.
const maxCases = 10

// A lifting is the knowledge operators that were taken out of an expression, and the names left in their places.
type lifting struct {
	names    []*core.Name
	formulas []*ir.Formula
}

// byCases handles knowledge inside a value or an action, as in Cardinality({s \in S : Knows(...)}) > 1.
// It has one case for each way in which the knowledge operators can turn out.
func (b *binder) byCases(e *core.Expr, at site) *ir.Formula {
	var l lifting
	lifted := b.lift(e, &l, false)
	f := derive(e, ir.And)
	// Each case is a clause, so that the engine can take them one at a time.
	var addCases func(rest *core.Expr, unless []*ir.Formula)
	addCases = func(rest *core.Expr, unless []*ir.Formula) {
		i := len(unless)
		if i == len(l.names) || b.err != nil {
			settled := *b.formula(rest, at)
			settled.Text = nil
			f.Args = append(f.Args, &ir.Formula{Op: ir.Or, Args: append(unless, &settled)})
			return
		}
		given := func(truth value.Value) *core.Expr {
			return core.Substitute(rest, l.names[i:i+1], []*core.Expr{core.Constant(truth, e.Pos)})
		}
		unless = slices.Clip(unless)
		addCases(given(value.True), append(unless, &ir.Formula{Op: ir.Not, Args: l.formulas[i : i+1]}))
		addCases(given(value.False), append(unless, l.formulas[i]))
	}
	addCases(lifted, nil)
	return f
}

// lift returns e with a name in place of each outermost knowledge operator.
func (b *binder) lift(e *core.Expr, l *lifting, primed bool) *core.Expr {
	b.depth++
	defer func() { b.depth-- }()
	switch {
	case b.failed(b.enter(e, b.depth)) || !hasKnowledge(e):
		return e
	case isKnowledge(e.Op) && len(core.FreeNames(e)) == 0:
		return b.standIn(e, l, primed)
	case e.Op == core.Call && !e.Def.Recursive, e.Op == core.Let:
		unfolded, _ := b.unfold(e) // these cannot fail
		return b.lift(unfolded, l, primed)
	case e.Op == core.Unchanged:
		return b.lift(core.New(core.Equal, e.Pos, core.New(core.Prime, e.Pos, e.Args[0]), e.Args[0]), l, primed)
	case isKnowledge(e.Op), e.Def != nil, e.Op == core.Enabled, e.Op == core.Compose,
		(e.Op == core.BoxAction || e.Op == core.AngleAction) && hasKnowledge(e.Args[1]):
		b.failed(errorAt(e.Pos, "a knowledge operator cannot be used here: "+
			"not under ENABLED, recursion or LAMBDA, nor in a subscript"))
		return e
	}
	lifted := *e
	lifted.Args = slices.Clone(e.Args)
	if len(e.Binds) > 0 && e.Op != core.Except && hasKnowledge(e.Body()) {
		lifted.Args[len(e.Args)-1] = b.unrolled(e)
	}
	for i, arg := range lifted.Args {
		lifted.Args[i] = b.lift(arg, l, primed || e.Op == core.Prime)
	}
	return lifted.Levelled()
}

func (b *binder) standIn(e *core.Expr, l *lifting, primed bool) *core.Expr {
	if len(l.names) == maxCases {
		b.failed(errorAt(e.Pos, "over %d knowledge operators are inside one value or action; "+
			`combine them with \A, \E, /\ and \/ instead`, maxCases))
	}
	f := b.knowledge(e)
	if primed {
		f = derive(core.New(core.Prime, e.Pos, e), ir.Next, f)
	}
	name := &core.Name{Text: f.String()}
	l.names, l.formulas = append(l.names, name), append(l.formulas, f)
	return &core.Expr{Op: core.Bound, Pos: e.Pos, Name: name}
}

// unrolled returns a binder's body as a CASE over the values of its names, in whose arms those are constants.
func (b *binder) unrolled(binder *core.Expr) *core.Expr {
	body, pos := binder.Body(), binder.Pos
	for i, name := range binder.Binds {
		if len(core.FreeNames(binder.Args[i])) > 0 {
			continue
		}
		var arms []*core.Expr
		for _, element := range b.elements(binder.Args[i], site{}) {
			constant := core.Constant(element, pos)
			is := core.New(core.Equal, pos, &core.Expr{Op: core.Bound, Pos: pos, Name: name}, constant)
			arms = append(arms, is, core.Substitute(body, []*core.Name{name}, []*core.Expr{constant}))
		}
		body = core.Constant(value.False, pos) // the set is empty, so the body is never evaluated
		if len(arms) > 0 {
			body = core.New(core.Case, pos, arms...)
		}
	}
	return body
}
