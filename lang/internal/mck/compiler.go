// Package mck reads scripts in the language of MCK, with our extensions.
//
// Text goes in and a ir.System comes out. Parsing makes a syntax tree; then one
// pass over it resolves names, checks types, expands defines and quantifiers, and
// runs statements symbolically, so that each variable's next value is one expression.
package mck

import (
	"fmt"

	"ctlk/internal/ir"
)

// Options are what a script needs from outside its own text.
type Options struct {
	// Constants replace the values of const declarations.
	Constants map[string]string
	// ReadProtocol returns the file for a protocol that the script lacks. It may be nil.
	ReadProtocol func(name string) (*ir.Source, error)
}

// Compile reads a script. Its error is a ir.Diagnostics.
func Compile(source *ir.Source, options Options) (*ir.System, error) {
	c := &compiler{
		options: options, symbols: map[string]*symbol{}, enumConstants: map[string]*typ{}, constantBodies: map[string]*expr{},
		types:    map[string]*lazy[*typ]{"Bool": {result: boolType}},
		families: map[string]*family{}, protocols: map[string]*protocol{}, actions: map[string]*action{},
	}
	c.system = &ir.System{Syntax: c}
	c.tests.byShape = map[int]*ir.Test{}
	c.guard(func() { c.script(source) })
	if err := c.errs.Err(); err != nil {
		return nil, err
	}
	return c.system, nil
}

type compiler struct {
	ir.Builder
	options Options
	system  *ir.System

	symbols        map[string]*symbol
	types          map[string]*lazy[*typ]
	enumConstants  map[string]*typ
	constantBodies map[string]*expr
	families       map[string]*family
	allAgents      []*agent
	protocols      map[string]*protocol
	actions        map[string]*action
	inits          []*ir.Expr
	hazards        []ir.Hazard
	stateBits      int64
	tests          tests

	// Where evaluation is.
	store       *store
	assumed     *assumption
	running     *agent // whose protocol it is in
	seesActions bool   // in transitions
	initially   bool   // in an initial condition
	inGuard     bool   // in a guard that may test knowledge, and outside its tests
	inFormula   bool   // in a spec, a fairness condition or a test
	latest      ir.Pos

	errs, warnings ir.Diagnostics
	failures       int // counts repeats too, unlike errs
	spent, depth   int
}

func (c *compiler) fail(sc scope, offset int, message string) value {
	c.failures++
	if c.errs.Add(sc.source.At(offset), message); c.errs.Full() {
		c.abandon()
	}
	return value{}
}

// abandoned is the panic that ends compilation after an error that it cannot go on from.
type abandoned struct{}

func (c *compiler) abandon() { panic(abandoned{}) }

func (c *compiler) guard(work func()) {
	defer func() {
		if r := recover(); r != nil && r != (abandoned{}) {
			panic(r)
		}
	}()
	if work(); c.TooDeep() {
		c.exceed(fmt.Sprintf("a value depends on a chain of over %d operations, which is the limit", ir.MaxChain))
	}
}

func (c *compiler) exceed(message string) {
	c.errs.Add(c.latest, message)
	c.abandon()
}

func (c *compiler) spendAt(terms int, sc scope, offset int) {
	c.latest = ir.Pos{Source: sc.source, Offset: offset}
	c.spend(terms)
}

func (c *compiler) spend(terms int) {
	if c.spent += terms; c.spent > ir.MaxExpansion {
		c.exceed(fmt.Sprintf("the model expands to over %d terms, which is the limit", ir.MaxExpansion))
	}
}

// nest counts one declaration used inside another, until its result is called.
func (c *compiler) nest(sc scope, offset int) (leave func()) {
	if c.depth++; c.depth > ir.MaxNesting {
		c.latest = sc.source.At(offset)
		c.exceed(fmt.Sprintf("definitions are nested over %d deep here, which is the limit", ir.MaxNesting))
	}
	return func() { c.depth-- }
}
