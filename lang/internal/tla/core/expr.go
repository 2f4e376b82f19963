// Package core is the resolved form of a TLA+ model: what the resolver makes,
// and what the interpreter and the symbolic evaluator read.
//
// Every name points to what it means. Modules are gone: INSTANCE substitutions,
// the configuration's constants and its overrides are all in place. Expressions
// are immutable, and may be shared.
package core

import (
	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/value"
)

// A Level says what an expression's value depends on.
type Level uint8

// The levels.
const (
	ConstantLevel Level = iota
	StateLevel
	ActionLevel
	TemporalLevel
)

// An Expr is an operator with its operands. Each Op says which fields it uses.
type Expr struct {
	Op    Op
	Level Level // a parameter counts as a constant, whatever its argument is
	Pos   ir.Pos
	Args  []*Expr

	Value value.Value
	Text  string // the name by which a Literal was written, if any
	Var   *Variable
	Name  *Name
	Def   *Def
	Binds []*Name     // the names that the last of Args may use
	Defs  []*Def      // of a Let
	Own   []*Variable // of Enabled, WeakFair and StrongFair: see Mapped
}

// Body returns the last operand, which is the one in the scope of e.Binds.
func (e *Expr) Body() *Expr { return e.Args[len(e.Args)-1] }

// A Variable is a variable of the model, or of an instantiated module.
type Variable struct {
	Name  string
	Pos   ir.Pos
	Index int // in Model.Variables, or -1 for that of a Mapped
}

// A Name is a bound identifier, an operator's parameter, or an @.
type Name struct {
	Text  string
	Arity int // above 0 for a parameter that is an operator
}

// A Def is an operator's definition: at the top of a module, in a LET, or a
// LAMBDA. Arguments are passed by name: one may be primed in the body, be an
// action, or have no value and go unused.
//
// The definition f[x \in S] == e has no parameters, and a Function as its body.
// If it is recursive, or S is infinite, it can only be applied point by point.
type Def struct {
	Name      string // as the root module would write it, such as "TC!Next"
	Pos       ir.Pos
	Params    []*Name
	Body      *Expr
	Free      []*Name // names bound around the definition that it uses, itself or through calls
	Recursive bool    // it can reach itself through calls

	enclosed []bool // for each parameter, whether all its uses are under ENABLED
}

// New returns op applied to args, with its level.
func New(op Op, pos ir.Pos, args ...*Expr) *Expr {
	return (&Expr{Op: op, Pos: pos, Args: args}).Levelled()
}

// Constant returns a Literal.
func Constant(v value.Value, pos ir.Pos) *Expr { return &Expr{Op: Literal, Pos: pos, Value: v} }

// Levelled sets the level of a new expression from its parts, and returns it.
func (e *Expr) Levelled() *Expr {
	e.Level = ConstantLevel
	if e.Def != nil {
		e.Level = e.Def.Body.Level
	}
	for i, arg := range e.Args {
		if e.encloses(i) {
			e.Level = max(e.Level, min(arg.Level, StateLevel))
		} else {
			e.Level = max(e.Level, arg.Level)
		}
	}
	switch e.Op {
	case Enabled, Knows, EveryoneKnows, CommonKnowledge, Possible:
		e.Level = StateLevel
	case Var, Mapped:
		e.Level = max(e.Level, StateLevel)
	case Prime, Unchanged, BoxAction, AngleAction, Compose:
		e.Level = max(e.Level, ActionLevel)
	case Always, Eventually, LeadsTo, WhilePlus, WeakFair, StrongFair, TemporalExists, TemporalForAll:
		e.Level = TemporalLevel
	}
	return e
}

// encloses reports whether an operand counts only under ENABLED, so that an action there does not make e one.
func (e *Expr) encloses(operand int) bool {
	return e.Op == Enabled || e.Def != nil && e.Def.enclosed != nil && e.Def.enclosed[operand]
}

// Taken returns <<A>>_v, for WF_v(A) or SF_v(A).
func (e *Expr) Taken() *Expr { return New(AngleAction, e.Pos, e.Args...) }

// CanBeTaken returns ENABLED <<A>>_v, for WF_v(A) or SF_v(A).
func (e *Expr) CanBeTaken() *Expr {
	enabled := New(Enabled, e.Pos, e.Taken())
	enabled.Own = e.Own
	return enabled
}
