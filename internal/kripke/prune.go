package kripke

import (
	"slices"

	"ctlk/internal/lang"
)

// prune returns the event without the updates that change nothing, and without
// the optional parts that then have no effect. ISPL makes authors write such
// lines, and they would hide that a model is interleaved.
func prune(event *lang.Event) *lang.Event {
	pruned := *event
	pruned.Parts = nil
	for _, part := range event.Parts {
		part.Cases = slices.Clone(part.Cases)
		for i, c := range part.Cases {
			part.Cases[i].Updates = slices.DeleteFunc(slices.Clone(c.Updates), func(u lang.Update) bool { return isIdle(u, c.Guard) })
		}
		if !part.Optional || len(written(part)) > 0 {
			pruned.Parts = append(pruned.Parts, part)
		}
	}
	return &pruned
}

// isIdle reports whether the update's variable plainly has its value already.
func isIdle(u lang.Update, guard *lang.Expr) bool {
	is := func(e *lang.Expr) bool { return e.Op == lang.OpVar && e.Var == u.Var }
	switch {
	case is(u.Value), u.Var.Type.Size() == 1 && u.Value.IsConst() && u.Value.Lo == u.Var.Type.Lo:
		return true
	case guard.Op == lang.OpEqual:
		return is(guard.Args[0]) && guard.Args[1] == u.Value
	case guard.Op == lang.OpNot:
		return is(guard.Args[0]) && u.Value.IsFalse()
	}
	return is(guard) && u.Value.IsTrue()
}

// written returns the variables that some case of the parts updates.
func written(parts ...lang.Part) []*lang.Var {
	var vars []*lang.Var
	seen := map[*lang.Var]bool{}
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
