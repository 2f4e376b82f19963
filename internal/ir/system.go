// Package ir defines System, the checked and fully expanded form of a model,
// and the source positions and diagnostics that every front end shares.
//
// Text goes into a front end (packages mck, ispl and tla) and a System comes out.
// No later package knows which syntax a model was written in.
package ir

import (
	"strconv"

	"ctlk/internal/digraph"
)

// A System is a finite interpreted system with the formulas to check on it.
//
// A state gives a value to each of Vars. To take a step from a state, pick an
// event and a value for each of Choices such that every agent's Protocol holds,
// then pick an enabled case from each part of the event. The updates of the
// picked cases happen at once, and every other variable keeps its value.
type System struct {
	Vars     []*Var
	Choices  []*Var
	Init     *Expr // over Vars
	InitPos  Pos
	Events   []*Event
	Agents   []*Agent
	Fairness []Fairness
	Hazards  []Hazard
	Specs    []*Spec
	Warnings []Diagnostic
	Syntax   Syntax
	// Program is nil unless some guard tests knowledge.
	Program *Program
	// Learner is nil unless the variables and steps are still to be learnt. Until then a System
	// has only Warnings, Syntax, and Specs whose formulas are nothing but their Text.
	Learner Learner
	// Composites are the model's own variables and views, if Vars only encode them.
	Composites []*Var
	// Listing is nil unless the states are listed. It then takes the place of Init and of the events' Parts.
	Listing *Listing
	// Label, if not nil, names each action that leads from one state to another, better than the events do.
	Label func(from, to []int64) []string
	// Refine comes with Label, and is quicker where the event is known. It returns nil if the event's name says
	// all, or else a function that gives the better names for one of its steps: "Receive(m1)" for "Next".
	Refine func(event string) func(from, to []int64) []string
	// Builder made the expressions. It is needed only with conditions on steps.
	Builder *Builder
	// MayBeEmpty makes it no error to have no initial state, or no fair run.
	MayBeEmpty bool
}

// A Listing gives the reachable states and the steps between them one by one.
// The System has one variable, the state's number. An edge's label is an index into Events.
type Listing struct {
	Initial []int32
	Steps   *digraph.Graph
}

// A Var is a state variable, or a choice that is made afresh in each step.
type Var struct {
	Name   string // as a formula would spell it: "site[1].alive", "A.vote"
	Type   Type
	Index  int // in System.Choices, or else in a state: System.Vars, then System.Composites
	Choice bool
	// Internal marks state that no formula can name, such as an agent's place
	// in its program.
	Internal bool
	// Added marks a clock or memory that an implementation of a knowledge-based
	// program needs. It is Internal too, and does not count towards the states.
	Added bool
	// Definition is nil unless the variable is computed from System.Vars. It is then
	// no part of a state and has no Index, and serves only to be observed or shown.
	Definition *Expr
	// Pieces, for one of System.Composites, are variables that two states agree
	// on just if they agree on it. They are in System.Vars or have a Definition.
	Pieces []*Var
}

// Kind tells how the values of a Type are written.
type Kind uint8

const (
	Bool Kind = iota // 0 is false and 1 is true
	Enum             // a value is an index into Type.Names
	Int
	Composite // a value is a number that Type.Values gave out
)

// A Type is the non-empty range of integers from Lo to Hi.
type Type struct {
	Kind   Kind
	Lo, Hi int64
	Names  []string // how the model spells each value; nil for Int
	Values Values   // for Composite, which has no range
}

// Size is the number of values of t.
func (t Type) Size() int64 { return t.Hi - t.Lo + 1 }

// Format spells a value of t as the model does.
func (t Type) Format(value int64) string {
	switch t.Kind {
	case Int:
		return strconv.FormatInt(value, 10)
	case Composite:
		return t.Values.Format(value)
	}
	return t.Names[value]
}

// An Event is one kind of step. A synchronous model has a single event, and an
// interleaved model has one for each instance of an action.
type Event struct {
	Name   string // "Die(2)"; empty for a synchronous step and for the step that changes nothing
	Action string // "Die": the declaration that the event is an instance of
	Pos    Pos
	Parts  []Part // no two parts update the same variable
}

// Expressions is about how many the event has: those that their Builder had made by the last of them.
func (e *Event) Expressions() (count int) {
	for _, part := range e.Parts {
		for _, c := range part.Cases {
			count = max(count, int(c.Guard.id))
			for _, u := range c.Updates {
				count = max(count, int(u.Value.id))
			}
		}
	}
	return count
}

// A Part offers alternative cases. When none is enabled it blocks its event,
// unless it is Optional: then it changes nothing.
type Part struct {
	Cases    []Case
	Optional bool
}

// A Case is enabled when Guard holds and each update's value is within the
// type of its variable. Its expressions are over the state and the choices.
type Case struct {
	Guard   *Expr
	Updates []Update // at most one for each variable
}

// An Update gives Var its value in the next state.
type Update struct {
	Var   *Var
	Value *Expr
}

// An Agent observes some state variables and controls some choices. Choices
// that no agent controls, and the picks of events and cases, are nature's.
type Agent struct {
	Name     string
	Observes []*Var
	Choices  []*Var
	Protocol *Expr // which choices are allowed, over the state and the agent's own choices
	Red      *Expr // the states in which the agent misbehaves
	Actions  []Action
	// Sees is nil, or one of System.Composites that shows all of Observes as one value.
	Sees *Var
	// Place is where it is in its program; nil if it runs none.
	Place *Var
}

func (a *Agent) String() string { return a.Name }

// Names returns the names of the agents.
func Names(agents []*Agent) (names []string) {
	for _, agent := range agents {
		names = append(names, agent.Name)
	}
	return names
}

// An Action names what an agent does in a step.
type Action struct {
	Name  string // without the agent's name
	Pos   Pos
	Taken *Expr // over the state before the step and the agent's choices
}

// FairnessKind tells what a Fairness asks of a run.
type FairnessKind uint8

const (
	// Often asks that the formula, evaluated without fairness, holds infinitely often.
	Often FairnessKind = iota
	// Weak asks that the events are infinitely often taken or all disabled.
	Weak
	// Strong asks that the events are taken infinitely often if they are enabled infinitely often.
	Strong
)

// A Fairness is a condition on the runs that count. As in TLA+, a step from s
// to t takes the events if s differs from t and one of them leads from s to t,
// and they are enabled in s if there is such a t.
type Fairness struct {
	Kind    FairnessKind
	Pos     Pos
	Formula *Formula // for Often; with Step, where the action is enabled
	Events  []*Event // for Weak and Strong
	// Step may take the place of Events. It is a condition on steps, as for Takes.
	Step *Expr
}

// A Hazard is a mistake that only shows once the states are known, such as an
// index out of range. It occurs if When holds in a reachable state, for some
// choices that the agents' protocols allow.
type Hazard struct {
	Diagnostic
	When    *Expr
	Fatal   bool // an error rather than a warning
	Initial bool // look only at the initial states
}

// Syntax reads and writes formulas in the language that a model was written in.
type Syntax interface {
	// ParseSpec reads one formula over the model's names, leaving the Spec's
	// Name and View to the caller. Its error is a Diagnostics.
	ParseSpec(formula *Source) (*Spec, error)
	// Notation tells how to write a condition that ParseSpec accepts.
	Notation() Notation
}

// A ViewSyntax is the Syntax of a language in which any function of the state can stand for an agent.
type ViewSyntax interface {
	Syntax
	// ParseView returns the agent that sees the value of an expression. Its error is a Diagnostics.
	ParseView(view *Source) (*Agent, error)
}

// A Notation is a language's spelling of conditions.
type Notation struct {
	True, False     string
	Not             string // a prefix, with any space that it needs
	And, Or         string
	Equal, NotEqual string
	BareBooleans    bool // whether a Boolean variable alone is a condition
}
