package resolve

import (
	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
)

// finish resolves all that is pending, and completes the new definitions.
func (r *resolver) finish() {
	for len(r.pending) > 0 && r.work <= ir.MaxExpansion && !r.errs.Full() {
		next := r.pending[0]
		r.pending = r.pending[1:]
		r.try(next)
		if len(r.pending) == 0 {
			r.try(r.restoreOriginals)
		}
	}
	clear(r.overridden)
	defs := r.fresh
	r.pending, r.fresh = nil, nil
	for _, group := range callGroups(defs) {
		core.Analyse(group)
	}
	for _, def := range defs {
		r.try(func() { checkLevels(def.Body) })
	}
}

// callGroups marks the definitions that are recursive. It returns the groups
// that call each other, each after those that it calls (Tarjan's algorithm).
func callGroups(defs []*core.Def) [][]*core.Def {
	const unseen = -1
	place := map[*core.Def]int{} // in stack; absent once grouped
	for _, def := range defs {
		place[def] = unseen
	}
	var stack []*core.Def
	var groups [][]*core.Def
	var visit func(*core.Def) int
	visit = func(def *core.Def) (lowest int) {
		own := len(stack)
		place[def], lowest = own, own
		stack = append(stack, def)
		eachCallee(def.Body, func(callee *core.Def) {
			reached, open := place[callee]
			if !open {
				return
			}
			if reached == unseen {
				reached = visit(callee)
			}
			def.Recursive = def.Recursive || reached <= own
			lowest = min(lowest, reached)
		})
		if lowest == own {
			groups = append(groups, append([]*core.Def(nil), stack[own:]...))
			for _, member := range stack[own:] {
				delete(place, member)
			}
			stack = stack[:own]
		}
		return lowest
	}
	for _, def := range defs {
		if place[def] == unseen {
			visit(def)
		}
	}
	return groups
}

func eachCallee(e *core.Expr, visit func(*core.Def)) {
	if e.Def != nil {
		visit(e.Def)
	}
	for _, arg := range e.Args {
		eachCallee(arg, visit)
	}
}

var levelNames = [...]string{"a constant", "a state function", "an action", "a temporal formula"}

// checkLevels rejects operators on what they cannot apply to, such as x primed twice.
func checkLevels(e *core.Expr) {
	for i, arg := range e.Args {
		checkLevels(arg)
		if highest := highestLevel(e.Op, i); arg.Level > highest {
			fail(arg.Pos, "this is %s, where at most %s can stand", levelNames[arg.Level], levelNames[highest])
		}
	}
}

func highestLevel(op core.Op, operand int) core.Level {
	switch op {
	case core.Prime, core.Unchanged, core.Mapped, core.Knows, core.EveryoneKnows, core.CommonKnowledge, core.Possible:
		return core.StateLevel
	case core.BoxAction, core.AngleAction, core.WeakFair, core.StrongFair:
		return [...]core.Level{core.ActionLevel, core.StateLevel}[operand]
	case core.Enabled, core.Compose:
		return core.ActionLevel
	}
	return core.TemporalLevel
}
