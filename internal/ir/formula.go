package ir

import (
	"fmt"
	"slices"
)

// A Spec is a formula to check.
type Spec struct {
	Name        string // its string in the model, or else its number from 1
	Pos         Pos
	View        View
	Formula     *Formula // a state formula
	ExpectFails bool
	// Bound is the least depth to search for a failure if the formula cannot be decided.
	Bound   int
	Hazards []Hazard
	Notes   []string
	// Tight is set when the leading-operator rule changed the parse. It is the
	// reading without that rule, and Reading shows the one that Formula has.
	Tight   *Formula
	Reading string
}

// A View says what an agent remembers.
type View uint8

const (
	Observational View = iota // only what it observes now
	Clock                     // that, and the time
	PerfectRecall             // all it has observed since time 0
)

var viewNames = [...]string{"obs", "clk", "spr"}

func (v View) String() string { return viewNames[v] }

// ParseView is the inverse of View.String.
func ParseView(name string) (View, error) {
	for v, known := range viewNames {
		if name == known {
			return View(v), nil
		}
	}
	return 0, fmt.Errorf("unknown view %q: use obs, clk or spr", name)
}

// A Connective is the outermost operator of a Formula.
type Connective uint8

const (
	Atom Connective = iota // Formula.Atom, an expression over the state

	Not
	And // any number of arguments
	Or  // any number of arguments
	Implies
	Iff

	EX
	AX
	EF
	AF
	EG
	AG
	EU
	AU

	// SomePath and AllPaths make a state formula of a path formula. Next,
	// Finally, Globally, Until and Takes occur only below one of them, with nothing
	// but Boolean connectives and each other in between.
	SomePath
	AllPaths
	Next
	Finally
	Globally
	Until
	// Takes says that the next step changes the state and meets the condition Formula.Atom.
	Takes

	Knows // Formula.Agents has one member
	EveryoneKnows
	DistributedKnowledge
	CommonKnowledge
	// Obliged holds if its argument does wherever the one agent is not red.
	Obliged

	// The strategic operators: Formula.Agents can force the outcome.
	CanX
	CanF
	CanG
	CanU

	// Greatest and Least are the fixpoints of their one argument in Formula.Variable.
	Greatest
	Least
	// Recur stands for the set that Formula.Variable has in the fixpoint that binds it.
	Recur
)

// A SetVariable is bound by a fixpoint. It is known by its address.
type SetVariable struct{ Name string }

// A Formula is a tree, or a graph without cycles, over atoms.
type Formula struct {
	Op     Connective
	Args   []*Formula
	Atom   *Expr
	Agents []*Agent
	// Members is nil for a fixed group. Otherwise Agents[i] is in the group where Members[i] holds.
	Members  []*Expr
	Variable *SetVariable
	// Unfair marks a spec's formula, or a conjunct of it, as being about all runs, fair or not.
	Unfair bool
	// Cause, for an atom, may tell more about a state in which it is false.
	Cause func(state []int64) Cause
	Pos   Pos // shared by all instances of one piece of quantified text
	// Text spells the formula in the model's syntax, on one line, with bound
	// names replaced by their values. It is lazy because few are ever shown.
	Text fmt.Stringer
}

// A Cause is why an atom is false in a state.
type Cause struct {
	// Next is nil, or the successor that is to blame, which Actions lead to. It has only the values of composites.
	Next    []int64
	Actions []string
	// Untrue is the parts of the atom that are false, the largest first. They have only a Text.
	Untrue []*Formula
}

func (f *Formula) String() string { return f.Text.String() }

// IsPath reports whether f is about a run rather than a state.
func (f *Formula) IsPath() bool { return f.isPath(map[*Formula]bool{}) }

// isPath skips the formulas that have been seen, since those turned out to be about states.
func (f *Formula) isPath(seen map[*Formula]bool) bool {
	if !f.Op.IsBoolean() || seen[f] {
		return f.Op.IsLinear()
	}
	seen[f] = true
	return slices.ContainsFunc(f.Args, func(arg *Formula) bool { return arg.isPath(seen) })
}

// HasGame reports whether f has a strategic operator.
func (f *Formula) HasGame() bool { return f.hasGame(map[*Formula]bool{}) }

func (f *Formula) hasGame(seen map[*Formula]bool) bool {
	if seen[f] {
		return false
	}
	seen[f] = true
	return f.Op.IsStrategic() || slices.ContainsFunc(f.Args, func(arg *Formula) bool { return arg.hasGame(seen) })
}

// AsState returns f, or if it is a path formula, the claim that it holds on all runs.
func (f *Formula) AsState() *Formula {
	if !f.IsPath() {
		return f
	}
	return &Formula{Op: AllPaths, Args: []*Formula{f}, Pos: f.Pos, Text: f.Text}
}

// branching pairs each operator of CTL with its path quantifier and path operator.
var branching = map[Connective][2]Connective{
	EX: {SomePath, Next}, EF: {SomePath, Finally}, EG: {SomePath, Globally}, EU: {SomePath, Until},
	AX: {AllPaths, Next}, AF: {AllPaths, Finally}, AG: {AllPaths, Globally}, AU: {AllPaths, Until},
}

// Normalize finishes a formula whose arguments may be path formulas where only
// state formulas can stand. It reads AF G p as A (F G p), and puts "on all runs"
// below the other operators.
func (f *Formula) Normalize() *Formula {
	if f.Op.IsBoolean() || f.Op.IsLinear() || f.Op == SomePath || f.Op == AllPaths {
		return f
	}
	if pair, isCTL := branching[f.Op]; isCTL && slices.ContainsFunc(f.Args, (*Formula).IsPath) {
		path := *f
		path.Op = pair[1]
		return &Formula{Op: pair[0], Args: []*Formula{&path}, Pos: f.Pos, Text: f.Text}
	}
	for i, arg := range f.Args {
		f.Args[i] = arg.AsState()
	}
	return f
}

// Words is a Formula.Text that is already spelt out.
type Words string

func (w Words) String() string { return string(w) }

// IsBoolean reports whether c is a connective of propositional logic.
func (c Connective) IsBoolean() bool { return Not <= c && c <= Iff }

// IsLinear reports whether c speaks of a single run.
func (c Connective) IsLinear() bool { return Next <= c && c <= Takes }

// IsEpistemic reports whether c depends on the view.
func (c Connective) IsEpistemic() bool { return Knows <= c && c <= CommonKnowledge }

// IsStrategic reports whether c is an operator of ATL.
func (c Connective) IsStrategic() bool { return CanX <= c && c <= CanU }
