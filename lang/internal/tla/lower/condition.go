package lower

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/term"
	"ctlk/lang/internal/tla/value"
)

// translate runs f, and doubts the faults that it meets. check has the interpreter do the same in one state.
func translate[T any](e *Encoding, check func(core.State) error, f func() T) (result T, err error) {
	ev := e.ev
	ev.moment, ev.Fault, ev.depth = moment{now: e.state}, ev.No, 0
	err = term.Try(func() {
		result = f()
		e.doubtFaults(check)
	})
	e.System.Choices = ev.choices
	return result, err
}

// inState returns a check that x has a value in a state.
func (e *Encoding) inState(x *core.Expr) func(core.State) error {
	return func(state core.State) error {
		_, err := e.ev.compile(x).Eval(state, nil)
		return err
	}
}

// isBoolean returns a check that x is TRUE or FALSE in a state.
func (e *Encoding) isBoolean(x *core.Expr) func(core.State) error {
	return func(state core.State) error {
		_, err := e.ev.compile(x).Holds(state, nil)
		return err
	}
}

// onSteps returns a check that an action is TRUE or FALSE on each step from a state.
func (e *Encoding) onSteps(action *core.Expr) func(core.State) error {
	return func(state core.State) error {
		successors, err := e.ev.successors(state)
		for i := 0; i < len(successors) && err == nil; i++ {
			_, err = e.ev.compile(action).Holds(state, successors[i])
		}
		return err
	}
}

// Predicate returns the condition that a state predicate is.
func (e *Encoding) Predicate(x *core.Expr) (*ir.Expr, error) {
	return translate(e, e.isBoolean(x), func() *ir.Expr { return e.ev.holds(closure{Expr: x}) })
}

// Initially is like Predicate, but right only in the initial states. x need have no value in others.
func (e *Encoding) Initially(x *core.Expr) (*ir.Expr, error) {
	return translate(e, e.isBoolean(x), func() *ir.Expr {
		return where(e.ev, e.System.Init, func() *ir.Expr { return e.ev.holds(closure{Expr: x}) })
	})
}

// Invariant returns the condition that x holds in a state, and at the end of each step from it that leaves
// the constraints. It is FALSE if x does not hold in an initial state that is outside the constraints.
func (e *Encoding) Invariant(x *core.Expr) (*ir.Expr, error) {
	ev, after := e.ev, core.New(core.Prime, x.Pos, x)
	check := func(state core.State) error {
		if err := e.isBoolean(x)(state); err != nil {
			return err
		}
		return e.onSteps(after)(state)
	}
	return translate(e, check, func() *ir.Expr {
		for _, state := range e.learner.excluded {
			holds, err := ev.compile(x).Holds(state, nil)
			stopAt(err, nil)
			if !holds {
				return ev.No
			}
		}
		return ev.both(ev.holds(closure{Expr: x}), func() *ir.Expr {
			return e.onEvery(after, func(m *move) *ir.Expr { return ev.And(m.guard, ev.Not(m.allowed)) })
		})
	})
}

// EveryStep returns the condition that each step from a state satisfies an action, even one that leaves the constraints.
func (e *Encoding) EveryStep(action *core.Expr) (*ir.Expr, error) {
	return translate(e, e.onSteps(action), func() *ir.Expr {
		return e.onEvery(action, func(m *move) *ir.Expr { return m.guard })
	})
}

// onEvery returns the condition that each move satisfies an action, where some condition of that move holds.
func (e *Encoding) onEvery(action *core.Expr, taken func(*move) *ir.Expr) *ir.Expr {
	ev := e.ev
	var each []*ir.Expr
	for _, m := range e.moves {
		breaks := ev.both(taken(m), func() *ir.Expr { return ev.Not(e.during(m, action)) })
		each = append(each, ev.Not(ev.Exists(breaks, ev.choices...)))
	}
	return ev.And(each...)
}

// during returns the condition that a move satisfies an action.
func (e *Encoding) during(m *move, action *core.Expr) (holds *ir.Expr) {
	ev := e.ev
	ev.at(moment{e.state, m.next}, func() { holds = ev.holds(closure{Expr: action}) })
	return ev.Settle(holds, m.next.facts)
}

// CanStep returns the condition that a state has a successor, if only one outside the constraints.
func (e *Encoding) CanStep() (*ir.Expr, error) {
	return translate(e, nil, func() *ir.Expr {
		var each []*ir.Expr
		for _, m := range e.moves {
			each = append(each, e.ev.Exists(m.guard, e.ev.choices...))
		}
		return e.ev.Or(each...)
	})
}

// Steps returns the condition on steps that an action is. It is right for those that change the state.
func (e *Encoding) Steps(action *core.Expr) (*ir.Expr, error) {
	ev := e.ev
	return translate(e, e.onSteps(action), func() *ir.Expr {
		var each []*ir.Expr
		for _, m := range e.moves {
			if m.event != nil {
				each = append(each, where(ev, ev.And(m.guard, m.allowed), func() *ir.Expr { return e.during(m, action) }))
			}
		}
		return ev.ByEvent(append(each, ev.No))
	})
}

// Elements returns at least those that a set has in any reachable state, in order.
func (e *Encoding) Elements(set *core.Expr) ([]value.Value, error) {
	size := core.New(core.Cardinality, set.Pos, set)
	return translate(e, e.inState(size), func() (elements []value.Value) {
		for _, member := range e.ev.Members(e.ev.value(closure{Expr: set})) {
			elements = append(elements, member.Value)
		}
		return elements
	})
}

// View returns variables that two states agree on just if they agree on a state function, which has a name.
func (e *Encoding) View(name string, x *core.Expr) ([]*ir.Var, error) {
	return translate(e, e.inState(x), func() []*ir.Var {
		return slices.Clone(e.layout.View(name, e.ev.value(closure{Expr: x})))
	})
}
