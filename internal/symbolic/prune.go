package symbolic

import (
	"slices"

	"ctlk/internal/ir"
)

// prune returns the event without the updates that change nothing, and without
// the optional parts that then have no effect. ISPL makes authors write such
// lines, and they would hide that a model is interleaved.
func prune(event *ir.Event) *ir.Event {
	pruned := *event
	pruned.Parts = nil
	for _, part := range event.Parts {
		part.Cases = slices.Clone(part.Cases)
		for i, c := range part.Cases {
			part.Cases[i].Updates = slices.DeleteFunc(slices.Clone(c.Updates), func(u ir.Update) bool { return isIdle(u, c.Guard) })
		}
		if !part.Optional || len(written(part)) > 0 {
			pruned.Parts = append(pruned.Parts, part)
		}
	}
	return &pruned
}

// isIdle reports whether the update's variable plainly has its value already.
func isIdle(u ir.Update, guard *ir.Expr) bool {
	is := func(e *ir.Expr) bool { return e.Op == ir.OpVar && e.Var == u.Var }
	switch {
	case is(u.Value), u.Var.Type.Size() == 1 && u.Value.IsConst() && u.Value.Lo == u.Var.Type.Lo:
		return true
	case guard.Op == ir.OpEqual:
		return is(guard.Args[0]) && guard.Args[1] == u.Value
	case guard.Op == ir.OpNot:
		return is(guard.Args[0]) && u.Value.IsFalse()
	}
	return is(guard) && u.Value.IsTrue()
}

// written returns the variables that some case of the parts updates.
func written(parts ...ir.Part) []*ir.Var {
	var vars []*ir.Var
	seen := map[*ir.Var]bool{}
	for _, part := range parts {
		for _, c := range part.Cases {
			for _, u := range c.Updates {
				if !seen[u.Var] {
					seen[u.Var] = true
					vars = append(vars, u.Var)
				}
			}
		}
	}
	return vars
}
