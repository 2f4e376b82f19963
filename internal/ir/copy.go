package ir

import "slices"

// A Copier rebuilds a System in a Builder of its own, with expressions in place of
// some variables. The copy can then grow without touching the original.
type Copier struct {
	Builder
	values map[*Var]*Expr
	exprs  map[*Expr]*Expr
	agents map[*Agent]*Agent
}

// NewCopier returns a Copier that replaces nothing yet.
func NewCopier() *Copier {
	return &Copier{values: map[*Var]*Expr{}, exprs: map[*Expr]*Expr{}, agents: map[*Agent]*Agent{}}
}

// Replace puts a value from the Copier's own Builder in place of v. It must come before any copy that mentions v.
func (c *Copier) Replace(v *Var, value *Expr) { c.values[v] = value }

// Expr copies an expression from any Builder.
func (c *Copier) Expr(e *Expr) *Expr {
	if c.exprs[e] == nil {
		c.exprs[e] = c.rebuild(e)
	}
	return c.exprs[e]
}

func (c *Copier) rebuild(e *Expr) *Expr {
	args := make([]*Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = c.Expr(arg)
	}
	copied := c.apply(e, args)
	// The bounds carry over, since Clamp's are tighter than its arguments show.
	if copied.Op == e.Op && len(args) > 0 {
		copied.Lo, copied.Hi = max(copied.Lo, e.Lo), min(copied.Hi, e.Hi)
	}
	return copied
}

// apply does the operation of e on other arguments.
func (c *Copier) apply(e *Expr, args []*Expr) *Expr {
	switch e.Op {
	case OpConst:
		return c.Const(e.Lo)
	case OpVar:
		if value := c.values[e.Var]; value != nil {
			return value
		}
		return c.Var(e.Var)
	case OpNot:
		return c.Not(args[0])
	case OpAnd:
		return c.And(args...)
	case OpOr:
		return c.Or(args...)
	case OpIf:
		return c.If(args[0], args[1], args[2])
	case OpEqual:
		return c.Equal(args[0], args[1])
	case OpLess:
		return c.Less(args[0], args[1])
	case OpAdd:
		return c.Add(args...)
	case OpSub:
		return c.Sub(args[0], args[1])
	case OpMul:
		return c.Mul(args[0], args[1])
	case OpDiv:
		return c.Div(args[0], args[1])
	case OpMod:
		return c.Mod(args[0], args[1])
	}
	return c.compound(e.Op, e.Lo, e.Hi, args...)
}

// System copies a System that has no composites and no listing. The copy shares
// the variables, and has agents and events of its own.
func (c *Copier) System(s *System) *System {
	copied := *s
	copied.Vars = slices.Clone(s.Vars)
	copied.Init = c.Expr(s.Init)
	copied.Agents = mapped(s.Agents, c.agent)
	copied.Events = mapped(s.Events, c.Event)
	copied.Specs = mapped(s.Specs, c.Spec)
	copied.Hazards = mapped(s.Hazards, func(h Hazard) Hazard {
		h.When = c.Expr(h.When)
		return h
	})
	events := map[*Event]*Event{}
	for i, event := range s.Events {
		events[event] = copied.Events[i]
	}
	copied.Fairness = mapped(s.Fairness, func(f Fairness) Fairness {
		f.Formula = c.Formula(f.Formula)
		f.Events = mapped(f.Events, func(event *Event) *Event { return events[event] })
		return f
	})
	return &copied
}

func (c *Copier) agent(a *Agent) *Agent {
	copied := *a
	copied.Observes = slices.Clone(a.Observes)
	copied.Protocol = c.Expr(a.Protocol)
	copied.Actions = mapped(a.Actions, func(action Action) Action {
		action.Taken = c.Expr(action.Taken)
		return action
	})
	c.agents[a] = &copied
	return &copied
}

// Event copies an event, with parts, cases and updates of its own.
func (c *Copier) Event(e *Event) *Event {
	update := func(u Update) Update { return Update{u.Var, c.Expr(u.Value)} }
	alternative := func(a Case) Case { return Case{c.Expr(a.Guard), mapped(a.Updates, update)} }
	copied := *e
	copied.Parts = mapped(e.Parts, func(p Part) Part { return Part{mapped(p.Cases, alternative), p.Optional} })
	return &copied
}

// Agent returns the copy of an agent, or the agent itself if it has none.
func (c *Copier) Agent(a *Agent) *Agent {
	if copied := c.agents[a]; copied != nil {
		return copied
	}
	return a
}

// Spec returns the spec with its formulas about the copies of the agents.
func (c *Copier) Spec(s *Spec) *Spec {
	copied := *s
	copied.Formula = c.Formula(s.Formula)
	copied.Tight = c.Formula(s.Tight)
	return &copied
}

// Formula returns the formula, which may be nil, about the copies of the agents.
func (c *Copier) Formula(f *Formula) *Formula {
	done := map[*Formula]*Formula{}
	var visit func(*Formula) *Formula
	visit = func(f *Formula) *Formula {
		if f != nil && done[f] == nil {
			copied := *f
			copied.Args = mapped(f.Args, visit)
			copied.Agents = mapped(f.Agents, c.Agent)
			done[f] = &copied
		}
		return done[f]
	}
	return visit(f)
}

func mapped[T any](items []T, change func(T) T) []T {
	changed := slices.Clone(items)
	for i, item := range changed {
		changed[i] = change(item)
	}
	return changed
}
