package symbolic

import (
	"maps"
	"slices"

	"ctlk/internal/ir"
)

// foldConstants returns the events with each variable that never leaves its one initial value
// replaced by that value. An index by such a variable then touches one element, not all.
func foldConstants(init *ir.Expr, events []*ir.Event) []*ir.Event {
	const maxRounds = 4
	initial := map[*ir.Var]int64{}
	noteInitial(init, true, initial, map[*ir.Expr]bool{})
	folded := 0
	for range maxRounds {
		constants := maps.Clone(initial)
		for u := range updatesOf(events) {
			if !u.Value.IsConst() || u.Value.Lo != constants[u.Var] {
				delete(constants, u.Var)
			}
		}
		if len(constants) == folded {
			break
		}
		folded = len(constants)
		events = substituted(events, constants)
	}
	return events
}

// noteInitial records the values that variables plainly have if a condition has a truth value.
func noteInitial(e *ir.Expr, truth bool, values map[*ir.Var]int64, seen map[*ir.Expr]bool) {
	if seen[e] {
		return
	}
	seen[e] = true
	switch {
	case e.Op == ir.OpVar && truth:
		values[e.Var] = 1
	case e.Op == ir.OpVar:
		values[e.Var] = 0
	case e.Op == ir.OpEqual && truth && e.Args[0].Op == ir.OpVar && e.Args[1].IsConst():
		values[e.Args[0].Var] = e.Args[1].Lo
	case e.Op == ir.OpNot:
		noteInitial(e.Args[0], !truth, values, seen)
	case e.Op == ir.OpAnd && truth, e.Op == ir.OpOr && !truth:
		for _, arg := range e.Args {
			noteInitial(arg, truth, values, seen)
		}
	}
}

func updatesOf(events []*ir.Event) func(yield func(ir.Update) bool) {
	return func(yield func(ir.Update) bool) {
		for _, event := range events {
			for _, part := range event.Parts {
				for _, c := range part.Cases {
					if slices.ContainsFunc(c.Updates, func(u ir.Update) bool { return !yield(u) }) {
						return
					}
				}
			}
		}
	}
}

// substituted returns the events with values in place of some variables, which they then do not update.
func substituted(events []*ir.Event, constants map[*ir.Var]int64) []*ir.Event {
	copier := ir.NewCopier()
	// A Builder orders operands by age, so the constants are made in a fixed order.
	for _, v := range slices.SortedFunc(maps.Keys(constants), func(a, b *ir.Var) int { return a.Index - b.Index }) {
		copier.Replace(v, copier.Const(constants[v]))
	}
	isConstant := func(u ir.Update) bool {
		_, is := constants[u.Var]
		return is
	}
	simpler := make([]*ir.Event, len(events))
	for i, event := range events {
		copied := copier.Event(event)
		for _, part := range copied.Parts {
			for j, c := range part.Cases {
				part.Cases[j].Updates = slices.DeleteFunc(c.Updates, isConstant)
				if c.Guard.IsFalse() {
					part.Cases[j].Updates = nil
				}
			}
		}
		simpler[i] = prune(copied)
	}
	return simpler
}
