package explain

import "ctlk/internal/ir"

// addCauses adds to the end of a trace what the front end can tell about the atoms that are false there.
func addCauses(trace *Trace) {
	last := trace.Last()
	for _, fact := range last.Facts {
		if fact.Holds || fact.Formula.Cause == nil {
			continue
		}
		cause := fact.Formula.Cause(last.State)
		if cause.Next != nil {
			last.Facts = nil
			next := &Step{State: cause.Next, Actions: cause.Actions, Facts: untrue(cause.Untrue)}
			trace.Steps = append(trace.Steps, next)
			return
		}
		last.Facts = append(last.Facts, untrue(cause.Untrue)...)
	}
}

func untrue(formulas []*ir.Formula) []Fact {
	facts := make([]Fact, len(formulas))
	for i, f := range formulas {
		facts[i] = Fact{Formula: f}
	}
	return facts
}
