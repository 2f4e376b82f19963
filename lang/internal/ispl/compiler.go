// Package ispl reads models in ISPL, the language of MCMAS 1.3.0.
//
// Text goes in and an ir.System with one synchronous event comes out. Where the
// manual of MCMAS is silent, the meaning is what MCMAS was seen to do; docs/mcmas.md lists those points.
package ispl

import (
	"fmt"
	"strconv"

	"ctlk/internal/ir"
)

const environment = "Environment"

type compiler struct {
	ir.Builder
	source *ir.Source
	system *ir.System
	errs   ir.Diagnostics

	singleAssignment bool
	agents           map[string]*agent
	groups           map[string][]*ir.Agent
	propositions     map[string]*ir.Expr
	indices          map[*ir.Var]map[string]int64 // of the values of each enumeration
	stateBits        int
}

type agent struct {
	*ir.Agent
	decl   *agentDecl
	vars   map[string]*ir.Var
	sees   map[*ir.Var]bool
	action *ir.Var // nil if it has no actions
}

// Compile reads a model. Its error is an ir.Diagnostics.
func Compile(source *ir.Source) (*ir.System, error) {
	c := &compiler{
		source:       source,
		agents:       map[string]*agent{},
		groups:       map[string][]*ir.Agent{},
		propositions: map[string]*ir.Expr{},
		indices:      map[*ir.Var]map[string]int64{},
	}
	c.system = &ir.System{Syntax: c, Events: []*ir.Event{{}}}
	sections := parseFile(source, &c.errs)
	if len(c.errs) == 0 {
		c.compile(sections)
	}
	if err := c.errs.Err(); err != nil {
		return nil, err
	}
	return c.system, nil
}

func (c *compiler) fail(offset int, message string) { c.errs.Add(c.source.At(offset), message) }

func (c *compiler) warn(offset int, message string) {
	c.system.Warnings = append(c.system.Warnings, ir.Diagnostic{Pos: c.source.At(offset), Message: message})
}

func (c *compiler) compile(sections []*section) {
	var agents []*agent
	for _, s := range sections {
		switch {
		case s.Semantics != nil:
			c.semantics(s.Semantics)
		case s.Agent != nil && c.agents[s.Agent.Name.text] != nil:
			c.fail(s.Agent.Name.offset, "there is already an agent "+s.Agent.Name.text)
		case s.Agent != nil:
			agents = append(agents, c.declareAgent(s.Agent))
		}
	}
	if len(c.errs) > 0 {
		return
	}
	for _, a := range agents {
		c.observe(a)
		c.behave(a)
	}
	c.system.Init = c.Bool(true)
	for _, s := range sections {
		c.define(s)
	}
	for _, s := range sections {
		c.specify(s)
	}
	if c.TooDeep() {
		c.fail(0, fmt.Sprintf("a value depends on a chain of over %d operations, which is the limit", ir.MaxChain))
	}
}

// define compiles a section of propositions, initial states or groups.
func (c *compiler) define(s *section) {
	for _, p := range s.Evaluation {
		if c.propositions[p.Name.text] != nil {
			c.warn(p.Name.offset, "there is already a proposition "+p.Name.text+"; as in MCMAS, the last one counts")
		}
		c.propositions[p.Name.text] = c.condition(p.Condition.expr, scope{})
	}
	for _, g := range s.Groups {
		c.declareGroup(g)
	}
	conjuncts := []*ir.Expr{c.system.Init}
	for _, init := range s.Init {
		conjuncts = append(conjuncts, c.condition(init.expr, scope{}))
		c.system.InitPos = c.source.At(s.Pos.Offset)
	}
	c.system.Init = c.And(conjuncts...)
}

// specify compiles a section of fairness conditions or formulas.
func (c *compiler) specify(s *section) {
	for _, f := range s.Fairness {
		often := ir.Fairness{Pos: c.source.At(f.offset), Formula: c.formula(f.expr).AsState()}
		c.system.Fairness = append(c.system.Fairness, often)
	}
	for _, f := range s.Formulae {
		spec := c.spec(f)
		spec.Name = strconv.Itoa(len(c.system.Specs) + 1)
		c.system.Specs = append(c.system.Specs, spec)
	}
}

func (c *compiler) semantics(n *name) {
	switch n.text {
	case "SingleAssignment", "SA":
		c.singleAssignment = true
	case "MultiAssignment", "MA":
	default:
		c.fail(n.offset, "the semantics is MultiAssignment (MA) or SingleAssignment (SA), not "+n.text)
	}
}
