package mck

import (
	"encoding/binary"

	"ctlk/internal/ir"
)

// A define that is used twice with the same arguments is expanded once, and so is
// a formula that is passed to one. Defines that use each other therefore make a
// graph as large as their text, where a tree would double at each level.

// An expansionKey has all that an expansion depends on, but for the store, which keeps its own.
type expansionKey struct {
	body      *expr  // of the define; nil for an argument
	agent     *agent // whose protocol has the define
	arguments string // their term numbers
	asFormula bool
	context
	impossible bool
}

// An expansion is the value or the formula that some text stands for.
type expansion struct {
	value   value
	formula lowered
	hazards []hazard
	failed  bool
}

type expansions map[expansionKey]*expansion

// expand evaluates e, or returns what it gave before, and records its hazards for this use.
func (c *compiler) expand(key expansionKey, e *expr, sc scope) *expansion {
	key.context = c.context
	key.impossible = c.assumed.isImpossible()
	known := c.knownExpansions()
	x := known[key]
	if x == nil {
		x = c.expandAfresh(key, e, sc)
		known[key] = x
	} else {
		c.spend(len(x.hazards))
	}
	if x.failed {
		c.failures++
	}
	for _, h := range x.hazards {
		if h.relative {
			c.record(h.mistake, h.when, c.assumed)
		} else {
			c.record(h.mistake, h.when, nil)
		}
	}
	return x
}

func (c *compiler) knownExpansions() expansions {
	if c.store == nil {
		return c.expansions
	}
	if c.store.expansions == nil {
		c.store.expansions = expansions{}
	}
	return c.store.expansions
}

func (c *compiler) expandAfresh(key expansionKey, e *expr, sc scope) *expansion {
	assumed, hazards, failures := c.assumed, c.hazards, c.failures
	c.assumed = &assumption{all: c.Bool(true), varies: true, impossible: key.impossible, relative: true}
	c.hazards = nil
	x := &expansion{}
	if key.asFormula {
		x.formula = c.formula(e, sc)
	} else {
		x.value = c.evaluate(e, sc)
	}
	x.hazards = c.merge(c.hazards)
	x.failed = c.failures > failures
	c.assumed, c.hazards = assumed, hazards
	return x
}

// expandMacro expands a define in the scope that enter gave for it.
func (c *compiler) expandMacro(m *macro, inner scope, asFormula bool) *expansion {
	var arguments []byte
	for b := inner.bound; b != m.scope.bound; b = b.outer {
		arguments = appendNumber(arguments, c.terms.ofBinding(b))
	}
	key := expansionKey{body: m.Body, agent: m.scope.agent, arguments: string(arguments), asFormula: asFormula}
	return c.expand(key, m.Body, inner)
}

// expandArgument expands the formula that a name stands for.
func (c *compiler) expandArgument(b *binding, asFormula bool) *expansion {
	key := expansionKey{arguments: string(appendNumber(nil, c.terms.ofBinding(b))), asFormula: asFormula}
	return c.expand(key, b.argument, b.argumentScope)
}

func appendNumber(key []byte, n int) []byte { return binary.AppendUvarint(key, uint64(n)) }

// A term is an argument: a constant, a binding that is like no other, or some text in an agent's scope.
type term struct {
	typ      *typ
	constant *ir.Expr
	unique   *binding
	text     string
	agent    *agent
}

// terms numbers arguments from 1, so that two with the same number mean and print the same.
type terms map[term]int

func (t terms) number(x term) int {
	if t[x] == 0 {
		t[x] = len(t) + 1
	}
	return t[x]
}

func (t terms) ofBinding(b *binding) int {
	switch {
	case b.term != 0:
	case b.value.isConstant() && b.value.typ.shape == scalar && b.value.places == nil:
		b.term = t.number(term{typ: b.value.typ, constant: b.value.expr})
	case b.argument != nil:
		b.term = t.ofText(b.argument, b.argumentScope)
	default:
		b.term = t.number(term{unique: b})
	}
	return b.term
}

func (t terms) ofText(e *expr, sc scope) int {
	if e == nil {
		return 0
	}
	b := sc.bound.find(e.text)
	if e.kind == nameExpr && b != nil && !b.isPlaceholder() {
		return t.ofBinding(b)
	}
	key := append([]byte(e.text), 0, byte(e.kind))
	key = appendNumber(key, t.ofText(e.group, sc))
	key = appendNumber(key, t.ofText(e.count, sc))
	key = appendNumber(key, len(e.binders))
	for _, bound := range e.binders {
		key = append(append(key, bound.name...), 0)
		key = appendNumber(key, t.ofText(bound.domain, sc))
		sc = sc.bind(bound.name, value{})
	}
	for _, arg := range e.args {
		key = appendNumber(key, t.ofText(arg, sc))
	}
	return t.number(term{text: string(key), agent: sc.agent})
}
