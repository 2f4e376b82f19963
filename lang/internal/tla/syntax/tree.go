// Package syntax parses the text of a TLA+ module into a tree. Proofs are
// skipped, and no name is looked up.
//
// The parser is written by hand, since the end of an item in a bulleted list
// depends on columns, and the precedence of an operator is a range.
package syntax

import "ctlk/internal/ir"

// A Module is a parsed module.
type Module struct {
	Name    Word
	Extends []Word
	Units   []*Unit

	// These cover the whole file, and are set only in its outermost module.
	Imports []Word        // the modules named by EXTENDS and INSTANCE
	Words   []string      // the identifiers, in order
	Strings []string      // the string literals, in order
	PlusCal ir.Pos        // an algorithm that has no translation, if there is one
	Doubt   ir.Diagnostic // that the layout is damaged, although it parses; it may be nowhere
	end     ir.Pos
}

// A Word is a name where it is written. An operator symbol is in its ASCII
// spelling, and prefix minus is "-.".
type Word struct {
	Text  string
	Pos   ir.Pos
	Arity int // where a constant, parameter or recursive operator is declared
}

// A UnitKind tells the statements of a module apart.
type UnitKind uint8

// The kinds of Unit.
const (
	Variable   UnitKind = iota
	Constant            // Name
	Recursive           // Name
	Definition          // Name, Params, Body
	FunctionDefinition
	Instance   // Module, With, and Name and Params unless it is unnamed
	Assumption // Body, and Name if it has one
	Theorem    // likewise; Body is nil for ASSUME ... PROVE
	Submodule  // Inner
)

// A Unit is one declaration or definition, in a module or a LET.
type Unit struct {
	Kind   UnitKind
	Local  bool
	Name   Word
	Params []Word
	Body   *Node
	Module Word
	With   []Substitution
	Inner  *Module
}

// A Substitution is one "name <- expression" after WITH.
type Substitution struct {
	Name Word
	Body *Node
}

// A Kind tells expressions apart.
type Kind uint8

// The kinds of Node, with the fields that each uses.
const (
	Name        Kind = iota // Text applied to Args: an identifier, a symbol, or @
	Select                  // Args[0]!Text(Args[1:]); Text is a name, a number, ":", "<<", ">>", "@" or ""
	Label                   // Text(Params) :: Args[0]
	Number                  // Text, in decimal digits
	Decimal                 // Text
	String                  // Text
	Junction                // Text is /\ or \/, over any number of Args
	Product                 // Args
	Binder                  // Text is \A, \E, \AA, \EE or CHOOSE; Bounds, Args[0]
	Filter                  // Bounds, Args[0]
	Image                   // Bounds, Args[0]
	Function                // Bounds, Args[0]
	Lambda                  // Params, Args[0]
	Let                     // Units, Args[0]
	If                      // Args
	Case                    // condition, value, and so on; an odd last one is OTHER
	Set                     // Args
	Tuple                   // Args
	FunctionSet             // Args
	Record                  // a String, its value, and so on
	RecordSet               // likewise
	Apply                   // the function, and one key
	Except                  // the function, then Updates
	Update                  // the keys of a path, then the new value
	BoxAction               // the action, the subscript
	AngleAction             // likewise
	Fair                    // likewise; Text is WF_ or SF_
)

// A Node is an expression.
type Node struct {
	Kind   Kind
	Pos    ir.Pos
	Text   string
	Args   []*Node
	Bounds []Bound
	Params []Word
	Units  []*Unit

	enclosed bool // in parentheses, or a bulleted list
	height   int
}

// A Bound is "x \in S" or "<<x, y>> \in S".
type Bound struct {
	Names   []Word
	IsTuple bool
	Set     *Node // nil if there is none
}
