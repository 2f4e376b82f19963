package mck

import (
	"fmt"
	"slices"
	"strings"

	"ctlk/internal/ir"
)

// A macro is a define. Its body is evaluated in the state where it is used.
type macro struct {
	*define
	scope scope
	used  bool
	state surveyState
	contents
}

type surveyState uint8

const (
	unsurveyed surveyState = iota
	surveying
	surveyed
)

// contents says what an expression has once its defines are expanded.
type contents struct {
	temporal           int // operators; the count stops at ir.MaxExpansion
	modal, implication bool
	self               bool // whether it mentions self or Self
}

func (total *contents) add(more contents) {
	total.temporal = min(total.temporal+more.temporal, ir.MaxExpansion)
	total.modal = total.modal || more.modal
	total.implication = total.implication || more.implication
	total.self = total.self || more.self
}

// survey looks into e and the defines that it uses, and reports those that are
// circular. The path is the defines that led to e.
func (c *compiler) survey(e *expr, sc scope, path []string) contents {
	c.descend(e, sc)
	defer c.ascend()
	total := contents{modal: e.isModal(), implication: e.isInfix("=>"), self: e.isName("self")}
	if e.group != nil && e.group.mentions("Self") {
		total.self = true
	}
	if e.isTemporal() {
		total.temporal = 1
	}
	if e.kind == nameExpr {
		total.modal = sc.bound.find(e.text).isFormula()
		if m := c.macroOf(e, sc); m != nil {
			total.add(c.surveyMacro(m, e, sc, path))
		}
	}
	for _, b := range e.binders {
		if b.domain != nil {
			total.add(c.survey(b.domain, sc, path))
		}
		sc = sc.bind(b.name, value{})
	}
	for _, arg := range e.args {
		total.add(c.survey(arg, sc, path))
	}
	return total
}

func (c *compiler) surveyMacro(m *macro, use *expr, sc scope, path []string) contents {
	name := m.Name.Text
	switch m.state {
	case surveying:
		cycle := append(slices.Clone(path[max(0, slices.Index(path, name)):]), name)
		c.failf(sc, use.offset, "the define %s is circular: %s", name, strings.Join(cycle, " uses "))
		c.abandon()
	case unsurveyed:
		defer c.nest(sc, use.offset)()
		inner := m.scope
		for _, param := range m.Params.all() {
			inner = inner.bind(param.name, value{})
		}
		m.state = surveying
		m.contents = c.survey(m.Body, inner, append(path, name))
		m.state = surveyed
	}
	return m.contents
}

// enter returns the scope for a define's body, with its parameters bound.
func (c *compiler) enter(m *macro, use *expr, args []*expr, sc scope) (inner scope, ok bool) {
	c.surveyMacro(m, use, sc, nil)
	m.used = true
	inner = m.scope
	params := m.Params.all()
	if len(args) != len(params) {
		c.fail(sc, use.offset, wrongCount(m.Name.Text, len(params), len(args)))
		return inner, false
	}
	for i, param := range params {
		b := c.argument(param.name, args[i], sc)
		if b == nil || !b.isFormula() && !c.suits(b, param, inner) {
			return inner, false
		}
		b.outer = inner.bound
		inner.bound = b
	}
	return inner, true
}

// argument binds a name to an expression or a formula. It returns nil after an error.
func (c *compiler) argument(name string, e *expr, sc scope) *binding {
	b := &binding{name: name, argument: e, argumentScope: sc}
	if c.survey(e, sc, nil).modal {
		return b
	}
	b.value = c.evaluate(e, sc)
	if b.value.typ == nil {
		return nil
	}
	return b
}

// suits checks an argument against its parameter's type, if it has one.
func (c *compiler) suits(b *binding, param binder, inner scope) bool {
	if param.domain == nil {
		return true
	}
	failures := c.failures
	sc, offset := b.argumentScope, b.argument.offset
	fits := c.Bool(true)
	switch {
	case param.domain.kind == nameExpr && c.types[param.domain.text] != nil:
		t := c.namedType(param.domain, inner)
		switch {
		case t == nil:
			return false
		case t.shape == scalar:
			_, fits, _ = c.convert(b.value, t, sc, offset)
		case t.parts() > 0 && b.value.typ.shape == list:
			if contents := c.fit(b.value, t, b.argument, sc); contents != nil {
				b.value = c.compose(t, contents)
				b.term = c.terms.number(term{unique: b})
			}
		case t.shape != b.value.typ.shape || t.shape != set && !t.accepts(b.value.typ):
			c.mismatch(t, b.value, sc, offset)
		}
	case b.value.typ.shape == set:
		c.members(param.domain, inner)
	default:
		fits = c.membership(b.value, param.domain, inner)
	}
	if c.failures > failures {
		return false
	}
	c.forbid(c.Not(fits), sc, offset, func() string {
		argument, domain := phrase{b.argument, sc.bound}, phrase{param.domain, inner.bound}
		return fmt.Sprintf("the argument %v is outside %v", argument, domain)
	})
	return c.failures == failures
}

func wrongCount(name string, want, got int) string {
	if want == 1 {
		return fmt.Sprintf("%s takes 1 argument, not %d", name, got)
	}
	return fmt.Sprintf("%s takes %d arguments, not %d", name, want, got)
}
