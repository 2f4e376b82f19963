package check

import (
	"errors"
	"fmt"
	"slices"

	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// demands is what the knowledge operators of a formula need from a view.
type demands struct {
	knowledge []*ir.Formula // for each observer that they speak of, one of its operators
	observers [][]*ir.Agent // those agents, or groups that pool what they see
	horizon   int           // the latest fixed time at which one is evaluated
	unbounded *ir.Formula   // an operator that evaluates one at no fixed time
	nested    *nesting

	// These say whether a variable of a fixpoint around the formula lies
	// below a temporal operator of the formula, and below a knowledge operator.
	recursLater, recursKnown bool
}

// A nesting is knowledge about another observer's knowledge. It has no inner
// operator if the outer formula is common knowledge or a fixpoint.
type nesting struct{ outer, inner *ir.Formula }

func (c *catalogue) demandsOf(f *ir.Formula) demands {
	d, known := c.demands[f]
	info := c.Of(f)
	if known || !info.Epistemic && !info.Open() {
		return d
	}
	for _, arg := range f.Args {
		d.merge(c.demandsOf(arg))
	}
	d.apply(f, info.Open())
	c.demands[f] = d
	return d
}

// lastTime is the latest at which a knowledge operator is evaluated.
func (d *demands) lastTime() int {
	if d.unbounded != nil {
		return symbolic.Forever
	}
	return d.horizon
}

func (d *demands) merge(other demands) {
	for i, observer := range other.observers {
		d.include(observer, other.knowledge[i])
	}
	d.horizon = max(d.horizon, other.horizon)
	if d.unbounded == nil {
		d.unbounded = other.unbounded
	}
	if d.nested == nil {
		d.nested = other.nested
	}
	d.recursLater = d.recursLater || other.recursLater
	d.recursKnown = d.recursKnown || other.recursKnown
}

func (d *demands) include(observer []*ir.Agent, operator *ir.Formula) {
	if !slices.ContainsFunc(d.observers, func(known []*ir.Agent) bool { return slices.Equal(known, observer) }) {
		d.observers = append(d.observers, observer)
		d.knowledge = append(d.knowledge, operator)
	}
}

// apply turns the demands of f's arguments into those of f.
func (d *demands) apply(f *ir.Formula, open bool) {
	knows := len(d.observers) > 0
	switch op := f.Op; {
	case op.IsBoolean() || op == ir.SomePath || op == ir.AllPaths || op == ir.Recur:
	case op.IsEpistemic():
		d.applyKnowledge(f)
		d.recursKnown = open
	case IsFixpoint(op):
		if d.recursLater && knows {
			d.unbounded = f
		}
		if d.recursKnown && len(d.observers) > 1 {
			d.nested = &nesting{outer: f}
		}
		d.recursLater = d.recursLater && open
		d.recursKnown = d.recursKnown && open
	default:
		d.recursLater = open
		if knows && takesOneStep(op) {
			d.horizon++
		} else if knows {
			d.unbounded = f
		}
	}
}

func takesOneStep(op ir.Connective) bool {
	return op == ir.EX || op == ir.AX || op == ir.Next || op == ir.CanX
}

func (d *demands) applyKnowledge(f *ir.Formula) {
	own := poolsOf(f)
	if f.Op == ir.CommonKnowledge && len(own) > 1 {
		d.nested = &nesting{outer: f}
	}
	for i, inner := range d.observers {
		if slices.ContainsFunc(own, func(outer []*ir.Agent) bool { return !slices.Equal(outer, inner) }) {
			d.nested = &nesting{f, d.knowledge[i]}
		}
	}
	for _, observer := range own {
		d.include(observer, f)
	}
}

var errNested = errors.New("under perfect recall, nested and common knowledge are decided only at fixed times")

// obstacle says why perfect recall cannot meet the demands.
func (d *demands) obstacle() error {
	outer := brief(d.nested.outer)
	what := fmt.Sprintf("`%s` is common knowledge", outer)
	switch {
	case d.nested.inner != nil:
		what = fmt.Sprintf("`%s` has `%s` inside it", outer, brief(d.nested.inner))
	case IsFixpoint(d.nested.outer.Op):
		what = fmt.Sprintf("`%s` nests the knowledge of several agents", outer)
	}
	return fmt.Errorf("%w, but %s and `%s` ranges over all times; "+
		"use next-time operators alone (X, AX, EX), or the clock view",
		errNested, what, brief(d.unbounded))
}

func brief(f *ir.Formula) string {
	const longest = 60
	if text := []rune(f.String()); len(text) > longest {
		return string(text[:longest-3]) + "..."
	}
	return f.String()
}
