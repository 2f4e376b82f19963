package explicit

import (
	"slices"

	"ctlk/internal/ir"
)

// FrameFor returns a frame in which a formula has its meaning under a view. It is
// nil if that would be too large. Under perfect recall, knowledge that is not at a
// fixed time must not be nested.
func (m *Model) FrameFor(formula *ir.Formula, view ir.View) *Frame {
	f, kept := m.fair()
	var groups [][]*ir.Agent
	horizon, fixed := 0, true
	var walk func(g *ir.Formula, time int, timeless bool)
	walk = func(g *ir.Formula, time int, timeless bool) {
		switch op := g.Op; {
		case op == ir.DistributedKnowledge:
			groups = append(groups, g.Agents)
		case op.IsEpistemic():
			groups = slices.AppendSeq(groups, slices.Chunk(g.Agents, 1))
		case op == ir.EX || op == ir.AX || op == ir.Next || op == ir.CanX:
			time++
		case op == ir.Greatest || op == ir.Least:
			timeless = timeless || recursLater(g, nil, false)
		case !op.IsBoolean() && op != ir.SomePath && op != ir.AllPaths:
			timeless = true
		}
		if g.Op.IsEpistemic() {
			horizon, fixed = max(horizon, time), fixed && !timeless
		}
		for _, arg := range g.Args {
			walk(arg, time, timeless)
		}
	}
	walk(formula, 0, false)
	switch {
	case view == ir.Observational || len(groups) == 0:
		return f.unfold(kept, forget)
	case view == ir.Clock:
		return f.unfold(kept, m.clock(kept))
	case fixed:
		return f.unfold(kept, m.histories(groups, horizon))
	}
	return f.unfold(kept, m.beliefs(groups, kept))
}

// recursLater reports whether the variable of a fixpoint in f is read at another time than that fixpoint is.
// Those of the fixpoints around f are listed, and later says whether time has passed since the first.
func recursLater(f *ir.Formula, around []*ir.SetVariable, later bool) bool {
	switch op := f.Op; {
	case op == ir.Recur:
		return later && slices.Contains(around, f.Variable)
	case op == ir.Greatest || op == ir.Least:
		if around == nil || mentions(f, around) {
			around = append(slices.Clip(around), f.Variable)
		}
	case !op.IsBoolean() && !op.IsEpistemic() && op != ir.SomePath && op != ir.AllPaths:
		later = true
	}
	return slices.ContainsFunc(f.Args, func(arg *ir.Formula) bool { return recursLater(arg, around, later) })
}

func mentions(f *ir.Formula, variables []*ir.SetVariable) bool {
	inside := func(arg *ir.Formula) bool { return mentions(arg, variables) }
	return slices.Contains(variables, f.Variable) || slices.ContainsFunc(f.Args, inside)
}

// clock counts time, and goes back when the set of states repeats.
func (m *Model) clock(kept set) func(*memory, int) memory {
	firstSeen := map[string]int{}
	layer := slices.DeleteFunc(slices.Sorted(slices.Values(m.Init)), func(s int) bool { return !kept[s] })
	for ; ; layer = m.successors(layer, kept) {
		if _, seen := firstSeen[keyOf(layer)]; seen {
			break
		}
		firstSeen[keyOf(layer)] = len(firstSeen)
	}
	again := firstSeen[keyOf(layer)]
	return func(before *memory, _ int) memory {
		switch {
		case before == nil:
			return memory{}
		case before.time+1 == len(firstSeen):
			return memory{time: again}
		}
		return memory{time: before.time + 1}
	}
}

// histories keeps every observation up to a time, after which nothing is asked.
func (m *Model) histories(groups [][]*ir.Agent, horizon int) func(*memory, int) memory {
	return func(before *memory, state int) memory {
		if before == nil {
			before = &memory{time: -1}
		}
		if before.time >= horizon {
			return memory{time: horizon + 1}
		}
		after := memory{before.time + 1, map[string]string{}}
		for _, group := range groups {
			after.byObserver[nameOf(group)] = before.byObserver[nameOf(group)] + m.Observe(state, group)
		}
		return after
	}
}

// beliefs keeps the states that each observer thinks possible.
func (m *Model) beliefs(groups [][]*ir.Agent, kept set) func(*memory, int) memory {
	following := map[string][]int{}
	return func(before *memory, state int) memory {
		after := memory{byObserver: map[string]string{}}
		for _, group := range groups {
			possible, seen := m.Init, m.Observe(state, group)
			if before != nil {
				possible = following[before.byObserver[nameOf(group)]]
			}
			ruledOut := func(s int) bool { return !kept[s] || m.Observe(s, group) != seen }
			possible = slices.DeleteFunc(slices.Clone(possible), ruledOut)
			belief := keyOf(possible)
			after.byObserver[nameOf(group)] = belief
			if following[belief] == nil {
				following[belief] = m.successors(possible, kept)
			}
		}
		return after
	}
}
