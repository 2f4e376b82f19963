package tla

import (
	"context"
	"fmt"
	"strings"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/eval"
	"ctlk/lang/internal/tla/value"
)

// An expander takes closed expressions apart into closed expressions. It belongs to one goroutine.
type expander struct {
	*module
	interpreter *eval.Interpreter
	expansions  int
}

// limit has the interpreter stop when a context ends or a meter, if there is one, says so.
// It returns the function that ends this.
func (x *expander) limit(ctx context.Context, meter ir.Meter) (lift func()) {
	paid := x.interpreter.Work()
	x.interpreter.Poll = func() error {
		if err := context.Cause(ctx); err != nil || meter == nil {
			return err
		}
		work := x.interpreter.Work() - paid
		paid += work
		return meter(work)
	}
	return func() { x.interpreter.Poll = nil }
}

// maxExpansions bounds the parts of the formulas of one model.
const maxExpansions = 200_000

// enter counts a part of a formula, and refuses to go on with too many or too deep.
func (x *expander) enter(e *core.Expr, depth int) error {
	if depth > ir.MaxNesting {
		return errorAt(e.Pos, "this formula nests more than %d deep; does a recursion lack an end?", ir.MaxNesting)
	}
	return x.count(e, 1)
}

func (x *expander) count(e *core.Expr, parts int) error {
	x.expansions += parts
	if x.expansions > maxExpansions {
		return errorAt(e.Pos, "the temporal and knowledge formulas have over %d parts when expanded", maxExpansions)
	}
	return nil
}

// constants returns the elements of a constant set, each of which is to be a part of a formula.
func (x *expander) constants(set *core.Expr) ([]value.Value, error) {
	elements, err := x.members(set, nil, nil)
	if err == nil {
		err = x.count(set, len(elements))
	}
	if err != nil {
		return nil, err
	}
	return elements, nil
}

// members returns the elements of a set on a step.
func (x *expander) members(set *core.Expr, now, next core.State) ([]value.Value, error) {
	v, err := x.interpreter.Compile(set).Eval(now, next)
	if err != nil {
		return nil, err
	}
	return elementsOf(v, set.Pos)
}

func elementsOf(set value.Value, pos ir.Pos) (elements []value.Value, err error) {
	if set.Kind() != value.KindSet {
		return nil, errorAt(pos, "expected a set, but this is %s", set.Brief())
	}
	if err := value.Catch(func() { elements = set.Elems() }); err != nil {
		return nil, errorAt(pos, "%v", err)
	}
	return elements, nil
}

// instance returns a binder's body for one element of its set.
func instance(binder *core.Expr, element value.Value) *core.Expr {
	return core.Substitute(binder.Body(), binder.Binds, []*core.Expr{core.Constant(element, binder.Pos)})
}

// instances returns a binder's body for each element of its constant set.
func (x *expander) instances(binder *core.Expr) ([]*core.Expr, error) {
	elements, err := x.constants(binder.Args[0])
	bodies := make([]*core.Expr, len(elements))
	for i, element := range elements {
		bodies[i] = instance(binder, element)
	}
	return bodies, err
}

// unfold returns what e stands for, if it is a call or a choice that constants settle, and otherwise e.
func (x *expander) unfold(e *core.Expr) (*core.Expr, error) {
	switch e.Op {
	case core.Call:
		return core.Expand(e), nil
	case core.Let, core.Mapped:
		return e.Args[0], nil
	case core.Implies:
		return x.branch(e, e.Args[1], core.Constant(value.True, e.Pos))
	case core.If:
		return x.branch(e, e.Args[1], e.Args[2])
	case core.Case:
		return caseAsIf(e), nil
	}
	return e, nil
}

func (x *expander) branch(e, then, otherwise *core.Expr) (*core.Expr, error) {
	if e.Args[0].Level != core.ConstantLevel {
		return e, nil
	}
	holds, err := x.interpreter.Compile(e.Args[0]).Holds(nil, nil)
	if holds {
		return then, err
	}
	return otherwise, err
}

// caseAsIf splits off the first arm of a CASE. What is left of the last arm is a CASE in which none is true.
func caseAsIf(e *core.Expr) *core.Expr {
	rest := core.New(core.Case, e.Pos, e.Args[2:]...)
	switch len(rest.Args) {
	case 0:
		never := core.Constant(value.False, e.Pos)
		rest = core.New(core.Case, e.Pos, core.New(core.Not, e.Pos, core.Constant(value.True, e.Pos)), never)
	case 1:
		rest = rest.Args[0]
	}
	return core.New(core.If, e.Pos, e.Args[0], e.Args[1], rest)
}

// conjuncts splits a temporal formula or an action through its definitions and constant quantifiers.
func (x *expander) conjuncts(e *core.Expr, depth int) ([]*core.Expr, error) {
	if e.Level <= core.StateLevel {
		return []*core.Expr{e}, nil
	}
	err := x.enter(e, depth)
	parts := e.Args
	switch {
	case err != nil, e.Op == core.And:
	case e.Op == core.ForAll && e.Args[0].Level == core.ConstantLevel:
		parts, err = x.instances(e)
	default:
		parts = make([]*core.Expr, 1)
		parts[0], err = x.unfold(e)
		if parts[0] == e {
			return parts, nil
		}
	}
	if err != nil {
		return nil, err
	}
	var conjuncts []*core.Expr
	for _, part := range parts {
		inner, err := x.conjuncts(part, depth+1)
		if err != nil {
			return nil, err
		}
		conjuncts = append(conjuncts, inner...)
	}
	return conjuncts, nil
}

// identity returns a text that two expressions share only if they mean the same.
func identity(e *core.Expr) string {
	var text strings.Builder
	var write func(*core.Expr)
	write = func(e *core.Expr) {
		fmt.Fprintf(&text, "(%d %p %p %p %v", e.Op, e.Var, e.Name, e.Def, e.Value)
		for _, name := range e.Binds {
			fmt.Fprintf(&text, " %p", name)
		}
		for _, variable := range e.Own {
			fmt.Fprintf(&text, " %p", variable)
		}
		for _, arg := range e.Args {
			write(arg)
		}
		text.WriteByte(')')
	}
	write(e)
	return text.String()
}
