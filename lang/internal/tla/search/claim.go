package search

import (
	"cmp"
	"slices"

	"ctlk/lang/internal/tla/core"
)

// A claim is an invariant, a property of steps, or all the constraints on one of the two.
type claim struct {
	conjuncts  []*core.Expr // apart, each reads fewer variables
	onSteps    bool
	constrains bool
	broken     *Trace
}

func conjuncts(all []*core.Expr, e *core.Expr) []*core.Expr {
	const most = 1024
	switch {
	case len(all) >= most:
	case e.Op == core.And:
		for _, arg := range e.Args {
			all = conjuncts(all, arg)
		}
		return all
	case e.Op == core.Let:
		return conjuncts(all, e.Args[0])
	case e.Op == core.Call && len(e.Args) == 0 && !e.Def.Recursive:
		return conjuncts(all, e.Def.Body)
	}
	return append(all, e)
}

func (s *Search) addClaim(c claim, parts ...core.Named) *claim {
	for _, part := range parts {
		c.conjuncts = conjuncts(c.conjuncts, part.Expr)
	}
	s.claims = append(s.claims, &c)
	return &c
}

// A note is a broken claim or a fault, as a worker met it.
type note struct {
	claim   *claim // nil for a fault in an action
	from    int32
	end     core.State // of the step from there, if the note is about that or its end
	arrival *arrival   // if it is about the end alone
	err     error
}

// settle takes the notes of a batch in the order of the search, up to the first fault.
func (s *Search) settle(notes []note) {
	slices.SortStableFunc(notes, func(a, b note) int { return cmp.Compare(a.from, b.from) })
	for _, n := range notes {
		switch {
		case n.claim != nil && n.claim.broken != nil:
		case n.err != nil:
			s.fault, s.faultRun = n.err, s.trace(n)
			return
		default:
			n.claim.broken = s.trace(n)
			s.limit = min(s.limit, s.Len()+statesAfterFailure)
		}
	}
}

// trace returns the run of a note, or nil if it has no state.
func (s *Search) trace(n note) *Trace {
	if n.from < 0 && n.end == nil {
		return nil
	}
	t := s.TraceTo(int(n.from))
	if n.end != nil {
		t.States = append(t.States, n.end)
	}
	if a := n.arrival; a != nil && a.number >= 0 && s.parents[a.number] == n.from {
		t.End = int(a.number)
	}
	return t
}

// A Trace is a shortest run.
type Trace struct {
	States []core.State
	// End is the number of the last state. If a step is to blame, or the last state is
	// outside the constraints, it is that of the one before, or -1 if there is none.
	End int
}

// TraceTo returns a shortest run to a state.
func (s *Search) TraceTo(state int) *Trace {
	t := &Trace{End: state}
	for ; state >= 0; state = s.Parent(state) {
		t.States = append(t.States, s.State(state))
	}
	slices.Reverse(t.States)
	return t
}

// Violation returns a run that breaks one of Options.Invariants, or nil if none has been found.
func (s *Search) Violation(k int) *Trace { return s.invariants[k].broken }

// StepViolation is like Violation, for Options.Steps.
func (s *Search) StepViolation(k int) *Trace { return s.steps[k].broken }

// Deadlock returns a run to a state with no successor, or nil.
func (s *Search) Deadlock() *Trace { return s.deadlock.broken }

// Fault returns the fault that ended the search, if any, and the run to it, if there is one.
func (s *Search) Fault() (*Trace, error) { return s.faultRun, s.fault }
