package mck

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"ctlk/internal/ir"
)

// A scope is where an expression is written.
type scope struct {
	source *ir.Source
	bound  *binding
	agent  *agent // whose protocol this is in, if any
}

// A binding gives a meaning to a bound name, a define's parameter or a temporary.
type binding struct {
	name  string
	value value // zero for an argument that is a formula with modal operators
	outer *binding

	argument      *expr
	argumentScope scope
	set           *ir.SetVariable // for the variable of a fixpoint
	term          int             // its number among the terms, or 0 if it has none yet
}

// isPlaceholder reports whether b only hides a name: after an error, or in text that is not being evaluated.
func (b *binding) isPlaceholder() bool { return b.value.typ == nil && !b.isFormula() }

// isFormula reports whether b stands for something with modal operators, which has no value.
func (b *binding) isFormula() bool {
	return b != nil && (b.set != nil || b.value.typ == nil && b.argument != nil)
}

func (b *binding) find(name string) *binding {
	for b != nil && b.name != name {
		b = b.outer
	}
	return b
}

func (sc scope) bind(name string, v value) scope {
	sc.bound = &binding{name: name, value: v, outer: sc.bound}
	return sc
}

// A symbol is a declared variable, constant or define.
type symbol struct {
	pos      ir.Pos
	typ      *typ // with cell, for a variable
	cell     *cell
	constant *lazy[value]
	define   *macro
}

// A lazy is a declaration that is resolved when first used, so they may come in any order.
type lazy[T value | *typ] struct {
	resolve func() T
	result  T
	active  bool
}

func force[T value | *typ](c *compiler, l *lazy[T], use *expr, sc scope) T {
	if l.active {
		c.fail(sc, use.offset, use.text+" is defined in terms of itself")
	} else if l.resolve != nil {
		defer c.nest(sc, use.offset)()
		l.active = true
		l.result = l.resolve()
		l.active = false
		l.resolve = nil
	}
	return l.result
}

// lookup finds a declared name that no binding hides.
func (c *compiler) lookup(name string, sc scope) *symbol {
	if sc.bound.find(name) != nil {
		return nil
	}
	if sc.agent != nil && sc.agent.symbols[name] != nil {
		return sc.agent.symbols[name]
	}
	return c.symbols[name]
}

// macroOf returns the define that e names or calls, or nil.
func (c *compiler) macroOf(e *expr, sc scope) *macro {
	name, _ := e.callee()
	if name == nil {
		return nil
	}
	if s := c.lookup(name.text, sc); s != nil {
		return s.define
	}
	return nil
}

func (c *compiler) declare(table map[string]*symbol, n *name, s *symbol, sc scope) {
	s.pos = sc.source.At(n.Pos.Offset)
	earlier := table[n.Text]
	switch {
	case earlier != nil:
		c.failf(sc, n.Pos.Offset, "%s is already declared, on line %d", n.Text, earlier.pos.Line())
	case n.Text == "True" || n.Text == "False" || sc.agent == nil && c.enumConstants[n.Text] != nil:
		c.fail(sc, n.Pos.Offset, n.Text+" is already a constant of an enumeration")
	default:
		table[n.Text] = s
	}
}

func (c *compiler) declareMacro(table map[string]*symbol, d *define, sc scope) {
	c.declare(table, d.Name, &symbol{define: &macro{define: d, scope: sc}}, sc)
}

func (c *compiler) boundValue(b *binding, use *expr, sc scope) value {
	switch {
	case b.set != nil:
		return c.modalCondition(use, sc)
	case b.isFormula():
		return c.expandArgument(b, false).value
	case b.value.isAssignable():
		return c.read(b.value.typ, b.value.places, false)
	}
	return b.value
}

func (c *compiler) name(e *expr, sc scope) value {
	if b := sc.bound.find(e.text); b != nil {
		return c.boundValue(b, e, sc)
	}
	self := cmp.Or(c.running, sc.agent)
	s := c.lookup(e.text, sc)
	switch {
	case s != nil && s.cell != nil && c.running != nil && !c.inFormula && s == c.symbols[e.text]:
		return c.failf(sc, e.offset, "a protocol cannot use the variable %s unless it is passed as a parameter", e.text)
	case s != nil:
		return c.symbolValue(s, e, nil, sc)
	case e.text == "True" || e.text == "False":
		return c.boolean(c.Bool(e.text == "True"))
	case c.enumConstants[e.text] != nil:
		return value{typ: c.enumConstants[e.text], expr: c.Const(0)}
	case e.text == "self" && self != nil:
		return value{typ: intType, expr: c.Const(int64(self.position))}
	case c.families[e.text] != nil:
		return c.fail(sc, e.offset, e.text+" is an agent, not a value")
	case c.types[e.text] != nil:
		return c.fail(sc, e.offset, e.text+" is a type, not a value")
	}
	return c.fail(sc, e.offset, "unknown name "+e.text+ir.Suggest(e.text, slices.Values(c.namesIn(sc))))
}

func (c *compiler) symbolValue(s *symbol, use *expr, args []*expr, sc scope) value {
	switch {
	case s.define != nil:
		defer c.nest(sc, use.offset)()
		if inner, ok := c.enter(s.define, use, args, sc); ok {
			return c.expandMacro(s.define, inner, false).value
		}
	case len(args) > 0:
		return c.fail(sc, use.offset, use.text+" takes no arguments")
	case s.constant != nil:
		return force(c, s.constant, use, sc)
	case s.typ != nil:
		return c.readCell(s.typ, s.cell)
	case len(c.errs) == 0:
		return c.fail(sc, use.offset, "the variable "+use.text+" cannot be used here, where a constant is needed")
	}
	return value{}
}

func (c *compiler) namesIn(sc scope) []string {
	names := []string{"True", "False", "Knows", "Forall", "Exists", "otherwise"}
	names = slices.AppendSeq(names, maps.Keys(arities))
	for b := sc.bound; b != nil; b = b.outer {
		names = append(names, b.name)
	}
	if sc.agent != nil {
		names = slices.AppendSeq(names, maps.Keys(sc.agent.symbols))
	}
	return slices.AppendSeq(slices.AppendSeq(names, maps.Keys(c.symbols)), maps.Keys(c.enumConstants))
}

// blameConstants returns " because N = 0" for the constants that e depends on.
func (c *compiler) blameConstants(e *expr, sc scope) string {
	var blamed []string
	seen := map[string]bool{}
	var visit func(*expr)
	visit = func(e *expr) {
		s := c.lookup(e.text, sc)
		if e.kind != nameExpr || s == nil || seen[e.text] {
			return
		}
		seen[e.text] = true
		switch {
		case s.define != nil:
			s.define.Body.walk(visit)
		case s.constant != nil && s.constant.result.isConstant():
			blamed = append(blamed, fmt.Sprintf("%s = %v", e.text, s.constant.result))
			c.constantBodies[e.text].walk(visit)
		}
	}
	e.walk(visit)
	if len(blamed) == 0 {
		return ""
	}
	return " because " + strings.Join(blamed, " and ")
}

func (c *compiler) isWildcard(e *expr, sc scope) bool {
	return e.isName("_") && sc.bound.find("_") == nil && c.lookup("_", sc) == nil
}
