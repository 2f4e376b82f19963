package tla

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// A site is where in a formula an expression stands.
type site struct {
	// guards are the predicates that are true wherever the expression's value matters.
	// It need have no value elsewhere.
	guards  []*core.Expr
	negated bool
}

// given returns the site of what is evaluated only after e has turned out true.
func (s site) given(e *core.Expr) site {
	if isPredicate(e) {
		s.guards = append(slices.Clip(s.guards), e)
	}
	return s
}

func (s site) opposite() site { return site{s.guards, !s.negated} }

// elsewhere returns the site of what is evaluated in other states.
func (s site) elsewhere() site { return site{negated: s.negated} }

// guarded returns an expression that is e where the guards hold, and a constant elsewhere.
func (s site) guarded(e *core.Expr, otherwise value.Value) *core.Expr {
	if len(s.guards) == 0 {
		return e
	}
	return core.New(core.If, e.Pos, core.New(core.And, e.Pos, s.guards...), e, core.Constant(otherwise, e.Pos))
}

func not(e *core.Expr) *core.Expr { return core.New(core.Not, e.Pos, e) }

// derive returns a formula that evidence shows as e.
func derive(e *core.Expr, op ir.Connective, args ...*ir.Formula) *ir.Formula {
	return &ir.Formula{Op: op, Args: args, Pos: e.Pos, Text: e}
}

// fairFormula returns the claim that e holds on every fair run of the specification.
func (b *binder) fairFormula(e *core.Expr) *ir.Formula {
	if e.Op == core.Always && !isLiveness(e) {
		return derive(e, ir.AG, b.formula(e.Args[0], site{}).AsState())
	}
	f := b.formula(e, site{})
	f.Unfair = isPredicate(e) // it is about the initial states, as in a PROPERTY
	if len(b.assumed) > 0 && isLiveness(e) {
		f = assuming(e, b.formula(core.New(core.And, e.Pos, b.assumed...), site{negated: true}), f)
	}
	return f.AsState()
}

// formula returns the state or path formula that e is.
func (b *binder) formula(e *core.Expr, at site) *ir.Formula {
	b.depth++
	defer func() { b.depth-- }()
	if b.failed(b.enter(e, b.depth)) {
		return derive(e, ir.And)
	}
	if isPredicate(e) {
		return b.atom(e, at)
	}
	unfolded, err := b.unfold(e)
	if b.failed(err) || unfolded != e {
		return b.formula(unfolded, at)
	}
	switch e.Op {
	case core.Not, core.And, core.Or, core.Implies, core.Equivalent, core.If:
		return b.connective(e, at)
	case core.ForAll, core.Exists:
		return b.quantifier(e, at)
	case core.Knows, core.EveryoneKnows, core.CommonKnowledge, core.Possible:
		return b.knowledge(e)
	}
	switch {
	case e.Level == core.TemporalLevel:
		return b.temporal(e, at.elsewhere())
	case hasKnowledge(e):
		return b.byCases(e, at)
	}
	return b.action(e)
}

func (b *binder) atom(e *core.Expr, at site) *ir.Formula {
	f := derive(e, ir.Atom)
	f.Atom = b.condition(at.guarded(e, value.False), b.space.predicate)
	return f
}

// condition returns what translate makes of an expression, and remembers it.
func (b *binder) condition(e *core.Expr, translate func(*core.Expr) (*ir.Expr, error)) *ir.Expr {
	key := identity(e)
	if known := b.conditions[key].is; known != nil {
		return known
	}
	if b.err == nil {
		condition, err := translate(e)
		if !b.failed(err) {
			b.conditions[key] = meaning[*ir.Expr]{e, condition}
			return condition
		}
	}
	return b.system.Builder.Bool(false)
}

func (b *binder) connective(e *core.Expr, at site) *ir.Formula {
	first := func(at site) *ir.Formula { return b.formula(e.Args[0], at) }
	switch e.Op {
	case core.Not:
		return derive(e, ir.Not, first(at.opposite()))
	case core.Equivalent:
		return derive(e, ir.Iff, first(at), b.formula(e.Args[1], at))
	case core.Implies:
		premise, conclusion := first(at.opposite()), b.formula(e.Args[1], at.given(e.Args[0]))
		if premise.IsPath() {
			return assuming(e, premise, conclusion)
		}
		return derive(e, ir.Implies, premise, conclusion)
	case core.If:
		then := core.New(core.Or, e.Pos, not(e.Args[0]), e.Args[1])
		return derive(e, ir.And, b.formula(then, at), b.formula(core.New(core.Or, e.Pos, e.Args[0], e.Args[2]), at))
	}
	f := derive(e, ir.And)
	for _, arg := range e.Args {
		f.Args = append(f.Args, b.formula(arg, at))
		if e.Op == core.Or {
			arg = not(arg)
		}
		at = at.given(arg)
	}
	if e.Op == core.Or {
		f.Op = ir.Or
	}
	return f
}

// quantifier has one operand for each element that the set can have.
func (b *binder) quantifier(e *core.Expr, at site) *ir.Formula {
	set := e.Args[0]
	f, restrict := derive(e, ir.And), core.Implies
	if e.Op == core.Exists {
		f.Op, restrict = ir.Or, core.And
	}
	for _, element := range b.elements(set, at) {
		body := instance(e, element)
		if set.Level != core.ConstantLevel {
			body = core.New(restrict, e.Pos, core.New(core.In, e.Pos, core.Constant(element, e.Pos), set), body)
		}
		f.Args = append(f.Args, b.formula(body, at))
	}
	return f
}

// elements returns at least those that a set has in any state.
func (b *binder) elements(set *core.Expr, at site) (elements []value.Value) {
	err := b.err
	switch {
	case err != nil:
	case set.Level == core.ConstantLevel:
		elements, err = b.constants(set)
	case isPredicate(set):
		elements, err = b.space.elements(at.guarded(set, value.Set()))
	case set.Op == core.Filter && isPredicate(set.Args[0]):
		return b.elements(set.Args[0], at)
	default:
		err = errorAt(set.Pos, "around a temporal or knowledge operator, "+
			"a bound name must range over a set that a state determines")
	}
	if b.failed(err) {
		return nil
	}
	return elements
}
