package tla

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/eval"
)

// A narrator asks the interpreter about single states and steps, for evidence.
type narrator struct {
	*expander
	compiled map[*core.Expr]*eval.Compiled
	actions  []core.Action
}

func (m *module) newNarrator() *narrator {
	x := &expander{module: m, interpreter: eval.New(m.Model)}
	return &narrator{expander: x, compiled: map[*core.Expr]*eval.Compiled{}}
}

func (n *narrator) compile(e *core.Expr) *eval.Compiled {
	if n.compiled[e] == nil {
		n.compiled[e] = n.interpreter.Compile(e)
	}
	return n.compiled[e]
}

func (n *narrator) allActions() []core.Action {
	if n.actions == nil {
		n.actions, _ = n.interpreter.Actions() // the search has reported any fault
	}
	return n.actions
}

// labels returns each action, with its arguments, that leads from one state to a different one.
func (n *narrator) labels(from, to core.State) []string {
	return n.labelsAmong(n.allActions(), from, to)
}

func (n *narrator) labelsAmong(actions []core.Action, from, to core.State) []string {
	if sameState(from, to) {
		return nil
	}
	var labels []string
	for _, action := range actions {
		taken, _ := n.compile(action.Expr).Holds(from, to) // an action that has no value here is not the one taken
		if !taken {
			continue
		}
		if label := n.interpreter.Describe(action, from, to).String(); !slices.Contains(labels, label) {
			labels = append(labels, label)
		}
	}
	return labels
}

// A breach shows that an obligation is not met: in a state, or else on its step to next.
type breach struct{ next core.State }

// breach returns how a state breaks an obligation, or nil. Like TLC, it checks the
// steps that leave the constraints, and the states at their ends.
func (n *narrator) breach(o obligation, state core.State) (*breach, error) {
	claim := n.compile(o.expr)
	switch o.kind {
	case noDeadlock:
		moves, err := n.stepWhere(state, func(core.State) (bool, error) { return true, nil })
		if moves != nil || err != nil {
			return nil, err
		}
		return &breach{}, nil
	case onEveryStep:
		return n.stepWhere(state, func(next core.State) (bool, error) {
			holds, err := claim.Holds(state, next)
			return !holds, err
		})
	}
	holds, err := claim.Holds(state, nil)
	switch {
	case !holds:
		return &breach{}, err
	case o.kind == initially || !n.constrained():
		return nil, nil
	}
	return n.stepWhere(state, func(next core.State) (bool, error) {
		allowed, err := n.allows(state, next)
		if allowed || err != nil {
			return false, err
		}
		holds, err := claim.Holds(next, nil)
		return !holds, err
	})
}

func (m *module) constrained() bool { return len(m.Constraints)+len(m.ActionConstraints) > 0 }

// outsider returns an initial state that is outside the constraints and breaks an obligation, or nil.
func (n *narrator) outsider(o obligation) (found core.State, err error) {
	if len(n.Constraints) == 0 || o.kind != initially && o.kind != inEveryState {
		return nil, nil
	}
	var fault error
	err = n.compile(n.Init).Initial(func(state core.State) bool {
		var holds, allowed bool
		allowed, fault = n.allHold(n.Constraints, state, nil)
		if !allowed && fault == nil {
			holds, fault = n.compile(o.expr).Holds(state, nil)
		}
		if !allowed && !holds {
			found = slices.Clone(state)
		}
		return found == nil
	})
	return found, cmp.Or(err, fault)
}

// allows reports whether a step is within the constraints.
func (n *narrator) allows(state, next core.State) (bool, error) {
	if holds, err := n.allHold(n.Constraints, next, nil); !holds {
		return false, err
	}
	return n.allHold(n.ActionConstraints, state, next)
}

func (n *narrator) allHold(constraints []core.Named, now, next core.State) (bool, error) {
	for _, c := range constraints {
		if holds, err := n.compile(c.Expr).Holds(now, next); !holds {
			return false, err
		}
	}
	return true, nil
}

// stepWhere returns the first step from a state whose end passes a test, or nil.
func (n *narrator) stepWhere(state core.State, test func(next core.State) (bool, error)) (*breach, error) {
	var successors []core.State
	err := n.compile(n.Next).Successors(state, func(next core.State) bool {
		successors = append(successors, slices.Clone(next))
		return true
	})
	if err != nil {
		return nil, err
	}
	for _, next := range successors {
		if found, err := test(next); found || err != nil {
			return &breach{next}, err
		}
	}
	return nil, nil
}

// untrueParts follows a false expression down to the smallest part that makes it false.
// It returns the last few definitions on the way, and that part.
func (n *narrator) untrueParts(e *core.Expr, now, next core.State) []*core.Expr {
	const mostShown = 3
	var parts []*core.Expr
	for range ir.MaxNesting {
		inner := n.untruePart(e, now, next)
		if inner == nil {
			break
		}
		if e.Op != core.Call && inner.Op == core.Call {
			parts = append(parts, inner)
		}
		e = inner
	}
	parts = append(parts, e)
	return parts[max(0, len(parts)-mostShown):]
}

// untruePart returns an operand that alone makes e false, or nil.
func (n *narrator) untruePart(e *core.Expr, now, next core.State) *core.Expr {
	is := func(part *core.Expr, truth bool) bool {
		holds, err := n.interpreter.Compile(part).Holds(now, next)
		return err == nil && holds == truth
	}
	switch e.Op {
	case core.Call:
		return core.Expand(e)
	case core.Let, core.Implies:
		return e.Body()
	case core.If:
		if is(e.Args[0], true) {
			return e.Args[1]
		}
		return e.Args[2]
	case core.And:
		if i := slices.IndexFunc(e.Args, func(arg *core.Expr) bool { return is(arg, false) }); i >= 0 {
			return e.Args[i]
		}
	case core.ForAll:
		elements, _ := n.members(e.Args[0], now, next) // without them, e is the smallest part
		for _, element := range elements {
			if body := instance(e, element); is(body, false) {
				return body
			}
		}
	}
	return nil
}

// withRun adds to a fault in the model the run that leads to it.
func (n *narrator) withRun(err error, run []core.State) error {
	faults, isFault := errors.AsType[ir.Diagnostics](err)
	if !isFault || len(run) == 0 {
		return err
	}
	lines := []string{"in the last state of this run:", "    0  start: " + n.values(run[0])}
	for i, state := range run[1:] {
		lines = append(lines, fmt.Sprintf("%5d  %s", i+1, n.step(run[i], state)))
	}
	return append(slices.Clip(faults), ir.Diagnostic{Message: strings.Join(lines, "\n")})
}

func (n *narrator) values(state core.State) string {
	values := make([]string, len(state))
	for i, variable := range n.Variables {
		values[i] = variable.Name + " = " + state[i].String()
	}
	return strings.Join(values, ", ")
}

func (n *narrator) step(from, to core.State) string {
	var values []string
	for i, variable := range n.Variables {
		values = append(values, changes(variable.Name, from[i], to[i])...)
	}
	return append(n.labels(from, to), "Next")[0] + ": " + strings.Join(values, ", ")
}
