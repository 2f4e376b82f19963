package ctlk

import (
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/report"
)

// A Trace is a run of the model, or the beginning of one.
type Trace struct {
	Steps []Step
	// Loop is -1, or the index of the step that follows the last one, for ever.
	Loop        int
	LoopActions []string // lead from the last step back to that one

	// MayNotBeShortest says that the search for a shorter run was given up.
	MayNotBeShortest bool
}

// A Step is a point of a Trace.
type Step struct {
	Actions    []string          // led here from the step before
	State      map[string]string // each variable's value, both spelt as in the model
	Facts      []Fact            // what is true or false here that matters
	Branches   []Branch          // the evidence for those facts that need other runs
	Strategies []Strategy        // the evidence for the operators of ATL that are true here

	Changes []string          // how State differs from that of the step before, in brief: "x = 1"
	Hidden  map[string]string // the rest of the state, such as the agents' places in their protocols
}

// A Fact is the truth of a formula at a Step.
type Fact struct {
	Formula string
	Holds   bool
}

// A BranchKind tells how a Branch relates to its Step.
type BranchKind string

// The kinds of branch, named as in the command's JSON.
const (
	// Future is another continuation, whose first state is the step's.
	Future BranchKind = "future"
	// LooksSame is a run from the start to a point that the agents together cannot tell from the step.
	LooksSame BranchKind = "looks-same"
	// Compliant is a run from the start to a state in which the agent is not red.
	Compliant BranchKind = "compliant"
)

// A Branch is the evidence for a Fact.
type Branch struct {
	Kind   BranchKind
	Fact   Fact
	Agents []string
	Trace  *Trace
}

func newTrace(system *ir.System, found *explain.Trace) *Trace {
	trace := &Trace{Loop: found.Loop, LoopActions: found.LoopActions, MayNotBeShortest: found.MayNotBeShortest}
	var before explain.State
	for _, step := range found.Steps {
		trace.Steps = append(trace.Steps, newStep(system, before, step))
		before = step.State
	}
	return trace
}

// newStep takes nil for the state before the first step.
func newStep(system *ir.System, before explain.State, s *explain.Step) Step {
	step := Step{Actions: s.Actions, State: report.ValueMap(system, s.State), Hidden: map[string]string{}}
	if before == nil {
		step.Changes = report.NewSpeller(system).Values(system.Named(), s.State)
	} else {
		step.Changes = report.NewSpeller(system).Changes(system.Named(), before, s.State)
	}
	for _, v := range system.Vars {
		if v.Internal || len(system.Composites) > 0 {
			step.Hidden[v.Name] = v.Type.Format(s.State[v.Index])
		}
	}
	for _, fact := range s.Facts {
		step.Facts = append(step.Facts, newFact(fact))
	}
	for _, b := range s.Branches {
		step.Branches = append(step.Branches, Branch{
			Kind:   BranchKind(b.Kind.String()),
			Fact:   newFact(b.Fact),
			Agents: ir.Names(b.Agents),
			Trace:  newTrace(system, b.Trace),
		})
	}
	for _, strategy := range s.Strategies {
		step.Strategies = append(step.Strategies, newStrategy(strategy))
	}
	return step
}

func newFact(f explain.Fact) Fact { return Fact{Formula: f.Formula.String(), Holds: f.Holds} }
