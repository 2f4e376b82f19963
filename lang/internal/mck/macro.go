package mck

import (
	"fmt"
	"slices"
	"strings"

	"ctlk/internal/ir"
)

// A macro is a define. Its body is evaluated afresh wherever it is used.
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
	size, temporal     int // both stop growing past ir.MaxExpansion
	modal, implication bool
	self               bool // whether it mentions self or Self
}

// survey looks into e and the defines that it uses, and reports those that are
// circular or too large. That takes no expansion, so the refusal is quick.
func (c *compiler) survey(e *expr, sc scope, path []string) (total contents) {
	add := func(more contents) {
		total.size = min(total.size+more.size, ir.MaxExpansion+1)
		total.temporal = min(total.temporal+more.temporal, ir.MaxExpansion+1)
		total.modal, total.implication = total.modal || more.modal, total.implication || more.implication
		total.self = total.self || more.self
	}
	var visit func(*expr, scope)
	visit = func(e *expr, sc scope) {
		own := contents{size: 1, modal: e.isModal(), implication: e.isInfix("=>")}
		own.self = e.isName("self")
		e.group.walk(func(e *expr) { own.self = own.self || e.isName("Self") })
		if e.isTemporal() {
			own.temporal = 1
		}
		if add(own); e.kind == nameExpr {
			if sc.bound.find(e.text).isFormula() {
				add(contents{modal: true})
			} else if s := c.lookup(e.text, sc); s != nil && s.define != nil {
				add(c.surveyMacro(s.define, e, sc, path))
			}
		}
		for _, b := range e.binders {
			if b.domain != nil {
				visit(b.domain, sc)
			}
			sc = sc.bind(b.name, value{})
		}
		for _, arg := range e.args {
			visit(arg, sc)
		}
	}
	visit(e, sc)
	return total
}

func (c *compiler) surveyMacro(m *macro, use *expr, sc scope, path []string) contents {
	switch m.state {
	case surveying:
		cycle := append(slices.Clone(path[max(0, slices.Index(path, m.Name.Text)):]), m.Name.Text)
		c.fail(sc, use.offset, "the define "+m.Name.Text+" is circular: "+strings.Join(cycle, " uses "))
		c.abandon()
	case unsurveyed:
		defer c.nest(sc, use.offset)()
		inner := m.scope
		for _, param := range m.Params.all() {
			inner = inner.bind(param.name, value{})
		}
		m.state = surveying
		m.contents, m.state = c.survey(m.Body, inner, append(path, m.Name.Text)), surveyed
		if m.size > ir.MaxExpansion {
			c.fail(m.scope, m.Name.Pos.Offset, fmt.Sprintf("the define %s expands to over %d terms, which is the limit", m.Name.Text, ir.MaxExpansion))
			c.abandon()
		}
	}
	return m.contents
}

// enter returns the scope for a define's body, with its parameters bound.
func (c *compiler) enter(m *macro, use *expr, args []*expr, sc scope) (inner scope, ok bool) {
	c.surveyMacro(m, use, sc, nil)
	m.used, inner = true, m.scope
	params := m.Params.all()
	if len(args) != len(params) {
		c.fail(sc, use.offset, wrongCount(m.Name.Text, len(params), len(args)))
		return inner, false
	}
	for i, param := range params {
		b := &binding{name: param.name, outer: inner.bound, argument: args[i], argumentScope: sc}
		if !c.survey(args[i], sc, nil).modal {
			if b.value = c.evaluate(args[i], sc); b.value.typ == nil || !c.suits(b, param, inner) {
				return inner, false
			}
		}
		inner.bound = b
	}
	return inner, true
}

// suits checks an argument against its parameter's type, if it has one.
func (c *compiler) suits(b *binding, param binder, inner scope) bool {
	if param.domain == nil {
		return true
	}
	failures, sc, offset := c.failures, b.argumentScope, b.argument.offset
	fits := c.Bool(true)
	switch {
	case param.domain.kind == nameExpr && c.types[param.domain.text] != nil:
		switch t := c.namedType(param.domain, inner); {
		case t == nil:
			return false
		case t.shape == scalar:
			_, fits, _ = c.convert(b.value, t, sc, offset)
		case t.shape != b.value.typ.shape || t.shape != set && !t.accepts(b.value.typ):
			c.fail(sc, offset, fmt.Sprintf("expected %v, but this is %s", t, b.value.describe()))
		}
	case b.value.typ.shape == set:
		c.members(param.domain, inner)
	default:
		fits = c.membership(b.value, param.domain, inner)
	}
	if c.failures == failures {
		c.forbid(c.Not(fits), sc, offset, func() string {
			return fmt.Sprintf("the argument %v is outside %v", phrase{b.argument, sc.bound}, phrase{param.domain, inner.bound})
		})
	}
	return c.failures == failures
}

func wrongCount(name string, want, got int) string {
	if want == 1 {
		return fmt.Sprintf("%s takes 1 argument, not %d", name, got)
	}
	return fmt.Sprintf("%s takes %d arguments, not %d", name, want, got)
}
