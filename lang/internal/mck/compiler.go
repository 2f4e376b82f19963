// Package mck reads scripts in the language of MCK, with our extensions.
//
// Text goes in and an ir.System comes out. Parsing makes a syntax tree; then one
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
	// Stop, if not nil, is asked often. An error from it ends the reading, and is Compile's.
	Stop func() error
}

// Compile reads a script. Its error is an ir.Diagnostics, or is from Options.Stop.
func Compile(source *ir.Source, options Options) (*ir.System, error) {
	c := &compiler{
		options:        options,
		symbols:        map[string]*symbol{},
		types:          map[string]*lazy[*typ]{"Bool": {result: boolType}},
		enumConstants:  map[string]*typ{},
		constantBodies: map[string]*expr{},
		families:       map[string]*family{},
		protocols:      map[string]*protocol{},
		actions:        map[string]*action{},
		expansions:     expansions{},
		terms:          terms{},
		queues:         map[*ir.Var]*cell{},
		observations:   observations{map[*ir.Expr]*ir.Var{}, map[*ir.Var][]observation{}},
	}
	c.system = &ir.System{Syntax: c}
	c.tests.byShape = map[int]*ir.Test{}
	if err := c.guard(func() { c.script(source) }); err != nil {
		return nil, err
	}
	c.options.Stop = nil // the System outlives it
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
	queues         map[*ir.Var]*cell // the outermost one that a variable is part of
	observations   observations
	inits          []*ir.Expr
	hazards        []hazard
	stateBits      int64
	tests          tests
	expansions     expansions // in the state before a step
	terms          terms

	// Where evaluation is.
	context
	store     *store
	assumed   *assumption
	initially bool // in an initial condition
	latest    ir.Pos

	errs, warnings ir.Diagnostics
	failures       int // counts repeats too, unlike errs
	spent          int // terms
	nested         int // declarations, each used by the one before
	depth          int // expressions, each inside the one before
}

// A context is what, besides its scope and the store, decides the meaning of an expression.
type context struct {
	running     *agent // whose protocol it is in
	seesActions bool   // in transitions
	inGuard     bool   // in a guard that may test knowledge, and outside its tests
	inFormula   bool   // in a spec, a fairness condition or a test
}

func (c *compiler) fail(sc scope, offset int, message string) value {
	c.failAt(sc.source.At(offset), message)
	return value{}
}

func (c *compiler) failf(sc scope, offset int, format string, args ...any) value {
	return c.fail(sc, offset, fmt.Sprintf(format, args...))
}

func (c *compiler) failAt(pos ir.Pos, message string) {
	c.failures++
	c.errs.Add(pos, message)
	if c.errs.Full() {
		c.abandon()
	}
}

// abandoned is the panic that ends compilation. With no cause, it follows an error that cannot be passed over.
type abandoned struct{ cause error }

func (c *compiler) abandon() { panic(abandoned{}) }

// guard does some work, and returns its errors.
func (c *compiler) guard(work func()) (err error) {
	defer func() {
		r := recover()
		stop, isStop := r.(abandoned)
		if r != nil && !isStop {
			panic(r)
		}
		err = stop.cause
		if err == nil {
			err = c.errs.Err()
		}
	}()
	work()
	if c.TooDeep() {
		c.exceed("a value depends on a chain of over %d operations", ir.MaxChain)
	}
	return nil
}

func (c *compiler) poll() {
	if c.options.Stop == nil {
		return
	}
	if err := c.options.Stop(); err != nil {
		panic(abandoned{err})
	}
}

func (c *compiler) exceed(format string, args ...any) {
	c.errs.Add(c.latest, fmt.Sprintf(format, args...)+", which is the limit")
	c.abandon()
}

func (c *compiler) spendAt(terms int, sc scope, offset int) {
	c.latest = ir.Pos{Source: sc.source, Offset: offset}
	c.spend(terms)
}

func (c *compiler) spend(terms int) {
	c.poll()
	c.spent += terms
	if c.spent > ir.MaxExpansion {
		c.exceed("the model expands to over %d terms", ir.MaxExpansion)
	}
}

// nest counts one declaration used inside another, until its result is called.
func (c *compiler) nest(sc scope, offset int) (leave func()) {
	c.nested++
	if c.nested > ir.MaxNesting {
		c.latest = sc.source.At(offset)
		c.exceed("definitions are nested over %d deep here", ir.MaxNesting)
	}
	return func() { c.nested-- }
}

// descend counts one expression inside another, until ascend. It bounds the stack.
func (c *compiler) descend(e *expr, sc scope) {
	c.depth++
	if c.depth > ir.MaxDepth {
		c.latest = sc.source.At(e.offset)
		c.exceed("with its defines expanded, this is over %d levels deep", ir.MaxDepth)
	}
}

func (c *compiler) ascend() { c.depth-- }
