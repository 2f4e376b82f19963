package tla

import (
	"errors"
	"fmt"
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/lower"
	"ctlk/lang/internal/tla/value"
)

// A stateSpace gives expressions their meaning over the variables of a System.
// The expressions are closed, and have no knowledge operators.
type stateSpace interface {
	// predicate returns the condition on states that a state predicate is.
	predicate(e *core.Expr) (*ir.Expr, error)
	// steps returns the condition on steps that an action is. It is true of no step from outside enabled.
	steps(action *core.Expr, enabled *ir.Expr) (*ir.Expr, error)
	// meets returns the condition that no state, and no step from it, breaks an obligation.
	meets(o obligation) (*ir.Expr, error)
	// elements returns at least the elements that a set has in any state, in order.
	elements(set *core.Expr) ([]value.Value, error)
	// pieces returns variables that two states agree on just if they agree on a state function.
	pieces(e *core.Expr) ([]*ir.Var, error)
	// decode returns the state that values of the System's variables stand for.
	decode(row []int64) core.State
	// audit reports an expression given since the last audit that has no value in a reachable state.
	audit() error
}

// A binder makes the specs, agents and fairness conditions of a learnt System, and is its Syntax.
type binder struct {
	*narrator
	space  stateSpace
	system *ir.System
	// err is the first fault. Formulas are still returned after it, but mean nothing.
	err   error
	depth int

	conditions map[string]meaning[*ir.Expr]
	agents     map[string]meaning[*ir.Agent]
	// assumed is the conjuncts of the specification that are not Init, Next or a fairness condition.
	assumed []*core.Expr
}

// A meaning keeps its expression alive, so that the addresses in its identity are not used again.
type meaning[T any] struct {
	of *core.Expr
	is T
}

// newBinder completes a System that has its variables and steps. pieces gives those of each of the model's variables.
func newBinder(n *narrator, space stateSpace, system *ir.System, pieces func(variable int) []*ir.Var) *binder {
	b := &binder{
		narrator: n, space: space, system: system,
		conditions: map[string]meaning[*ir.Expr]{}, agents: map[string]meaning[*ir.Agent]{},
	}
	n.expansions = 0
	system.Syntax, system.Warnings, system.MayBeEmpty = b, slices.Clone(n.Notes), true
	system.Label = func(from, to []int64) []string { return b.labels(space.decode(from), space.decode(to)) }
	system.Refine = b.refiner()
	for i, variable := range n.Variables {
		b.addComposite(variable.Name, pieces(i), func(state core.State) value.Value { return state[i] })
	}
	return b
}

func (b *binder) addComposite(name string, pieces []*ir.Var, of func(core.State) value.Value) *ir.Var {
	return b.system.AddComposite(name, pieces, &valueTable{decode: b.space.decode, of: of})
}

// failed notes the first error, and reports whether there has been one.
func (b *binder) failed(err error) bool {
	if b.err == nil {
		b.err = err
	}
	return b.err != nil
}

// bind gives the System its fairness conditions and specs.
func (b *binder) bind(g *goal) error {
	if g.needsRuns() {
		b.bindFairness(g)
	}
	for i, spec := range g.Specs {
		b.system.Specs = append(b.system.Specs, b.spec(spec, g.obligations[i]))
	}
	b.addWarnings(g)
	return b.err
}

func (b *binder) addWarnings(g *goal) {
	live := g.has(func(o obligation) bool { return o.kind == onFairRuns && isLiveness(o.expr) })
	knows := g.hasKnowledge()
	constraints := slices.Concat(b.Constraints, b.ActionConstraints)
	if live && len(constraints) > 0 {
		b.warn(constraints[0].Expr.Pos, "a constraint cuts runs short, so a liveness property can hold for no good reason")
	}
	if knows && len(constraints) > 0 {
		b.warn(constraints[0].Expr.Pos, "a constraint leaves out states, so a site can know something for no good reason")
	} else if knows && len(b.assumed) > 0 {
		b.warn(b.assumed[0].Pos, "the knowledge operators take no account of this part of the specification, "+
			"but only of WF, SF and []<> before a state predicate")
	}
}

func (b *binder) warn(pos ir.Pos, message string) {
	b.system.Warnings = append(b.system.Warnings, ir.Diagnostic{Pos: pos, Message: message})
}

// isLiveness is false of an invariant about knowledge.
func isLiveness(e *core.Expr) bool {
	return e.Level == core.TemporalLevel && (e.Op != core.Always || e.Args[0].Level == core.TemporalLevel)
}

// spec returns the counterpart of a spec that was read before the states were known.
func (b *binder) spec(read *ir.Spec, obligations []obligation) *ir.Spec {
	whole := &ir.Formula{Op: ir.And}
	for _, o := range obligations {
		whole.Args = append(whole.Args, b.obligation(o))
	}
	if len(obligations) == 1 && obligations[0].kind != initially {
		whole = new(*whole.Args[0])
	}
	whole.Pos, whole.Text = read.Pos, read.Formula.Text
	spec := *read
	spec.Formula = whole
	return &spec
}

func (b *binder) obligation(o obligation) *ir.Formula {
	if o.kind == onFairRuns {
		return b.fairFormula(o.expr)
	}
	atom := &ir.Formula{Op: ir.Atom, Atom: b.system.Builder.Bool(true), Pos: o.expr.Pos, Text: o.expr}
	if b.err == nil {
		condition, err := b.space.meets(o)
		if !b.failed(err) {
			atom.Atom = condition
		}
	}
	atom.Cause = func(row []int64) ir.Cause { return b.cause(o, row) }
	if o.kind == initially {
		atom.Unfair = true
		return atom
	}
	text := core.New(core.Always, o.expr.Pos, o.expr)
	return &ir.Formula{Op: ir.AG, Args: []*ir.Formula{atom}, Unfair: true, Pos: o.expr.Pos, Text: text}
}

// cause says how a state, or a step from it, breaks an obligation.
func (b *binder) cause(o obligation, row []int64) (cause ir.Cause) {
	state := b.space.decode(row)
	breach, err := b.breach(o, state)
	if err != nil || o.kind == noDeadlock {
		return cause
	}
	if breach == nil {
		return b.blameOutsider(o)
	}
	parts := []*core.Expr{o.expr}
	switch {
	case breach.next == nil:
		parts = slices.DeleteFunc(b.untrueParts(o.expr, state, nil), func(part *core.Expr) bool { return part == o.expr })
	case o.kind == inEveryState:
		parts = append(parts, b.untrueParts(o.expr, breach.next, nil)...)
	default:
		parts = append(parts, b.untrueParts(o.expr.Args[0], state, breach.next)...)
	}
	for _, part := range slices.Compact(parts) {
		cause.Untrue = append(cause.Untrue, &ir.Formula{Pos: part.Pos, Text: part})
	}
	if breach.next != nil {
		labels := b.labels(state, breach.next)
		cause.Next, cause.Actions = b.composites(breach.next), labels[:min(1, len(labels))]
	}
	return cause
}

// blameOutsider names an initial state that the System does not have.
func (b *binder) blameOutsider(o obligation) (cause ir.Cause) {
	if state, _ := b.outsider(o); state != nil {
		text := o.expr.String() + ", in an initial state outside the constraints: " + b.values(state)
		cause.Untrue = []*ir.Formula{{Pos: o.expr.Pos, Text: ir.Words(text)}}
	}
	return cause
}

// composites returns a row that shows a state, which need not be one of the System's.
func (b *binder) composites(state core.State) []int64 {
	row := make([]int64, len(b.system.Vars))
	for _, v := range b.system.Composites {
		row = append(row, v.Type.Values.(*valueTable).numberIn(state))
	}
	return row
}

// ParseSpec reads a formula over the learnt states.
func (b *binder) ParseSpec(formula *ir.Source) (*ir.Spec, error) {
	read, err := b.module.ParseSpec(formula)
	if err != nil {
		return nil, err
	}
	b.expansions = 0
	obligations, err := b.obligations(propertyOf(read))
	if err != nil {
		return nil, err
	}
	spec := b.spec(read, obligations)
	return spec, b.finish()
}

// ParseView returns the agent that sees a state function.
func (b *binder) ParseView(view *ir.Source) (*ir.Agent, error) {
	e, err := b.root.Expr(view)
	if err != nil {
		return nil, err
	}
	agent := b.agent(e)
	return agent, b.finish()
}

// finish returns the fault in what has just been read, and leaves no trace of it.
func (b *binder) finish() error {
	if !b.failed(b.space.audit()) {
		return nil
	}
	err := b.err
	b.err = nil
	clear(b.conditions)
	clear(b.agents)
	if errors.Is(err, lower.ErrIrregular) {
		return fmt.Errorf("this cannot be evaluated on the model's symbolic encoding (%w); "+
			"as a spec it is left to the interpreter", err)
	}
	return err
}
