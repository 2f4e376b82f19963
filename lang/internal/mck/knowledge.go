package mck

import (
	"fmt"
	"slices"

	"ctlk/internal/ir"
)

// This file reads the tests of a knowledge-based program: Knows in a guard.

// A guardPart is one instance of a condition in a guard that tests knowledge.
type guardPart struct {
	scope   scope
	running *agent // whose protocol evaluates it; nil in an action
	value   *ir.Expr
}

// tests are the knowledge tests met so far.
type tests struct {
	view     ir.View
	declared bool // whether the script has given the view
	shapes   shapes
	byShape  map[int]*ir.Test
	all      []*ir.Test

	// These are kept so that the script can be rewritten.
	declarations []located
	guards       []*expr // that test knowledge; each once
	parts        map[*expr][]guardPart
	noting       bool // in such a guard
	words        map[string]bool
}

func (c *compiler) declareSemantics(view *name, sc scope) {
	var err error
	if c.tests.declared {
		c.fail(sc, view.Pos.Offset, "the script already has KBP_semantics")
	} else if c.tests.view, err = ir.ParseView(view.Text); err != nil {
		c.fail(sc, view.Pos.Offset, err.Error())
	}
	c.tests.declared = true
}

// guardCondition evaluates a guard that may test knowledge.
func (c *compiler) guardCondition(e *expr, sc scope) *ir.Expr {
	c.inGuard, c.tests.noting = true, c.survey(e, sc, nil).modal
	defer func() { c.inGuard, c.tests.noting = false, false }()
	if c.tests.noting && !slices.Contains(c.tests.guards, e) {
		c.tests.guards = append(c.tests.guards, e)
	}
	return c.condition(e, sc)
}

// noteGuardPart keeps the value of a condition, if that is part of a guard with a test, and returns it.
func (c *compiler) noteGuardPart(e *expr, sc scope, value *ir.Expr) *ir.Expr {
	if !c.tests.noting || !c.inGuard || c.conjoin(c.assumed).IsFalse() {
		return value
	}
	if c.tests.parts == nil {
		c.tests.parts = map[*expr][]guardPart{}
	}
	part, earlier := guardPart{sc, c.running, value}, c.tests.parts[e]
	if len(earlier) == 0 || earlier[len(earlier)-1] != part {
		c.tests.parts[e] = append(earlier, part)
	}
	return value
}

// modalCondition evaluates a temporal or knowledge formula that stands where a condition must.
func (c *compiler) modalCondition(e *expr, sc scope) value {
	isTest := e.kind == knowledgeExpr && e.text == "Knows"
	switch {
	case c.inGuard && isTest:
		return c.test(e, sc)
	case c.inGuard:
		return c.fail(sc, e.offset, "a guard can only test what one agent knows; put this inside Knows")
	case isTest && !c.inFormula:
		return c.fail(sc, e.offset, "Knows can only stand in a spec, in fairness, or in a guard of an action or a protocol")
	}
	const message = "temporal and knowledge operators can only be joined by Boolean operators, Forall and Exists, in a spec"
	return c.fail(sc, e.offset, message)
}

// test returns the truth of Knows A f, which an implementation will supply.
func (c *compiler) test(e *expr, sc scope) value {
	failures := c.failures
	c.inGuard = false
	f := c.formula(e, sc).Formula
	c.inGuard = true
	switch {
	case c.failures > failures:
		return value{}
	case c.running != nil && f.Agents[0] != c.running.Agent:
		const message = "%s runs this protocol, and cannot test what %s knows; write Knows Self, with any other knower inside it"
		return c.fail(sc, e.group.offset, fmt.Sprintf(message, c.running.Name, f.Agents[0].Name))
	case c.conjoin(c.assumed).IsFalse():
		return c.boolean(c.Bool(false)) // constants rule this instance out
	}
	return c.boolean(c.noteGuardPart(e, sc, c.Var(c.testFor(f).Truth)))
}

// testFor returns the one test for all formulas like f, since they have the same truth in every implementation.
func (c *compiler) testFor(f *ir.Formula) *ir.Test {
	shape := c.tests.shapes.of(f)
	if t := c.tests.byShape[shape]; t != nil {
		return t
	}
	t := &ir.Test{Truth: c.newChoice(2).Var, Agent: f.Agents[0], Formula: f, Pos: f.Pos}
	t.Truth.Name = fmt.Sprint("test ", len(c.tests.all))
	t.Truth.Type = boolType.scalar
	c.tests.byShape[shape] = t
	c.tests.all = append(c.tests.all, t)
	return t
}

// program returns nil if the script tests no knowledge.
func (t *tests) program(declarations []located) *ir.Program {
	t.declarations = declarations
	if len(t.all) == 0 {
		return nil
	}
	return &ir.Program{View: t.view, Tests: t.all}
}

// shapes numbers formulas, so that those which differ only in their text have the same number.
type shapes struct {
	byFormula map[*ir.Formula]int
	byKey     map[string]int
}

func (s *shapes) of(f *ir.Formula) int {
	if s.byFormula == nil {
		*s = shapes{map[*ir.Formula]int{}, map[string]int{}}
	}
	if shape, known := s.byFormula[f]; known {
		return shape
	}
	key := fmt.Appendf(nil, "%d %p %p %q", f.Op, f.Atom, f.Variable, ir.Names(f.Agents))
	for _, member := range f.Members {
		key = fmt.Appendf(key, " %p", member)
	}
	for _, arg := range f.Args {
		key = fmt.Appendf(key, " %d", s.of(arg))
	}
	shape, known := s.byKey[string(key)]
	if !known {
		shape = len(s.byKey)
		s.byKey[string(key)] = shape
	}
	s.byFormula[f] = shape
	return shape
}
