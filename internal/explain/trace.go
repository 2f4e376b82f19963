package explain

import "ctlk/internal/ir"

// A State has the value of each variable, indexed as System.Vars is.
type State []int64

// A Trace is a run, or its beginning, with further evidence hanging from its steps.
type Trace struct {
	Steps []*Step
	// Loop is -1, or the index of the step that follows the last one, for ever.
	Loop        int
	LoopActions []string // lead from the last step back to that one
	// MayNotBeShortest says that the search for a shorter run was given up.
	MayNotBeShortest bool
}

// Last returns the final step.
func (t *Trace) Last() *Step { return t.Steps[len(t.Steps)-1] }

// isOneState reports whether the trace shows no more than facts about a state.
func (t *Trace) isOneState() bool {
	return len(t.Steps) == 1 && t.Loop < 0 && len(t.Last().Branches) == 0 && len(t.Last().Strategies) == 0
}

// A Step is a point of a Trace.
type Step struct {
	State      State
	Actions    []string // led here from the step before: "Die(2)", or "A.Vote" and "B.Vote"
	Facts      []Fact   // what is true or false here that matters, outermost formula first
	Branches   []*Branch
	Strategies []*Strategy
}

// A Fact is the truth of a state formula at a Step, under the spec's view.
type Fact struct {
	Formula *ir.Formula
	Holds   bool
}

// BranchKind tells how a Branch relates to the Step that it hangs from.
type BranchKind uint8

const (
	// Future is another continuation: its first state is that of the step. For an operator
	// of ATL that is false, each is one way for its agents to play, and how the others spoil it.
	Future BranchKind = iota
	// LooksSame is a run from an initial state to a point that the agents
	// together cannot tell from the step. A chain that refutes common knowledge
	// is a series of these, each hanging from the end of the one before.
	LooksSame
	// Compliant is a run from an initial state to a state where the agent is not red.
	Compliant
)

func (k BranchKind) String() string { return [...]string{"future", "looks-same", "compliant"}[k] }

// A Branch is the evidence for a Fact.
type Branch struct {
	Kind   BranchKind
	Fact   Fact
	Agents []*ir.Agent
	Trace  *Trace
}

// A Strategy is the evidence that an operator of ATL is true at a Step.
type Strategy struct {
	Formula *ir.Formula
	// FromStart says that it wins from every initial state at which the formula is true.
	FromStart bool
	// Informed says that the rules speak of more than their agents see.
	Informed bool
	// Rules cover the states that the strategy leads to before it has
	// won, wherever an agent has a choice. Just one of an agent's applies in each.
	Rules []Rule
}

// A Rule says what an agent does under a condition.
type Rule struct {
	Agent  *ir.Agent
	When   string  // in the model's syntax; empty for always
	Action string  // "work", or "branch 2" for a move of a script that has no name
	Values []int64 // of Agent.Choices
}
