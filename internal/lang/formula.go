package lang

import "fmt"

// A Spec is a formula to check.
type Spec struct {
	Name        string // its string in the model, or else its number from 1
	Pos         Pos
	View        View
	Formula     *Formula // a state formula
	ExpectFails bool
	Hazards     []Hazard
	Notes       []string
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
	// Finally, Globally and Until occur only below one of them, with nothing
	// but Boolean connectives and each other in between.
	SomePath
	AllPaths
	Next
	Finally
	Globally
	Until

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
)

// A Formula is a tree, or a graph without cycles, over atoms.
type Formula struct {
	Op     Connective
	Args   []*Formula
	Atom   *Expr
	Agents []*Agent
	Pos    Pos // shared by all instances of one piece of quantified text
	// Text spells the formula in the model's syntax, on one line, with bound
	// names replaced by their values. It is lazy because few are ever shown.
	Text fmt.Stringer
}

func (f *Formula) String() string { return f.Text.String() }

// Words is a Formula.Text that is already spelt out.
type Words string

func (w Words) String() string { return string(w) }

// IsBoolean reports whether c is a connective of propositional logic.
func (c Connective) IsBoolean() bool { return Not <= c && c <= Iff }

// IsLinear reports whether c speaks of a single run.
func (c Connective) IsLinear() bool { return Next <= c && c <= Until }

// IsEpistemic reports whether c depends on the view.
func (c Connective) IsEpistemic() bool { return Knows <= c && c <= CommonKnowledge }

// IsStrategic reports whether c is an operator of ATL.
func (c Connective) IsStrategic() bool { return CanX <= c && c <= CanU }
