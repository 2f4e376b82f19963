package core

import (
	"strings"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/value"
)

// A Model is a root module with its configuration. Its expressions are closed:
// they have no free names.
type Model struct {
	Name      string
	Names     *value.Names
	Variables []*Variable
	Constants []Named // the root module's constants that have no parameters
	Assumes   []Named

	// Init and Next come from INIT and NEXT, or from the conjuncts of SPECIFICATION.
	// Both are nil if the configuration has no behaviour.
	Init *Expr
	Next *Expr
	// Subscript is the v of [][Next]_v, or nil under INIT and NEXT.
	Subscript *Expr
	// Fairness is the other temporal conjuncts of SPECIFICATION, as they are written.
	Fairness []*Expr

	Invariants        []Named
	Properties        []Named
	Constraints       []Named
	ActionConstraints []Named
	CheckDeadlock     bool

	Notes []ir.Diagnostic // such as that SYMMETRY is ignored
}

// A Named is an expression with the name under which it is reported.
type Named struct {
	Name string
	Expr *Expr
}

// A State has a value for each of Model.Variables.
type State []value.Value

// An Action is a disjunct of the next-state relation.
type Action struct {
	Name string
	Args []value.Value
	Expr *Expr // closed
}

// String returns the action's name with its arguments.
func (a Action) String() string {
	if len(a.Args) == 0 {
		return a.Name
	}
	args := make([]string, len(a.Args))
	for i, arg := range a.Args {
		args[i] = arg.String()
	}
	return a.Name + "(" + strings.Join(args, ", ") + ")"
}
