// Package explicit evaluates formulas by listing states one at a time. It is the
// oracle for tests: slow, plain, and sharing nothing with the product but package ir.
package explicit

import (
	"slices"
	"strconv"

	"ctlk/internal/ir"
)

// A Model is the reachable part of a System.
type Model struct {
	System *ir.System
	States [][]int64
	Init   []int
	Steps  [][]Step // from each state
	// Uniform says that agents act alike in states that they cannot tell apart.
	Uniform bool
	index   map[string]int
}

// A Step is one way to leave a state.
type Step struct {
	To      int
	Event   *ir.Event
	Choices []int64
}

// Explore lists the reachable states, or returns nil if there are more than limit.
func Explore(system *ir.System, limit int) *Model {
	m := &Model{System: system, index: map[string]int{}}
	conjuncts := system.Init.Conjuncts()
	testable := make([][]*ir.Expr, len(system.Vars)+1) // once that many variables have values
	for _, e := range conjuncts {
		needs := 0
		for _, v := range ir.VarsIn(e) {
			needs = max(needs, v.Index+1)
		}
		testable[needs] = append(testable[needs], e)
	}
	state := make([]int64, len(system.Vars))
	var assign func(int)
	assign = func(i int) {
		untrue := func(e *ir.Expr) bool { return Eval(e, state, nil) == 0 }
		if len(m.States) > limit || slices.ContainsFunc(testable[i], untrue) {
			return
		}
		if i == len(state) {
			m.Init = append(m.Init, m.intern(state))
			return
		}
		for state[i] = system.Vars[i].Type.Lo; state[i] <= system.Vars[i].Type.Hi; state[i]++ {
			assign(i + 1)
		}
	}
	assign(0)
	choices := make([][]*ir.Var, len(system.Events))
	for i, event := range system.Events {
		choices[i] = m.choicesOf(event)
	}
	for from := 0; from < len(m.States); from++ {
		if len(m.States) > limit {
			return nil
		}
		m.Steps = append(m.Steps, nil)
		for i, event := range system.Events {
			m.eachChoice(from, choices[i], func(chosen []int64) { m.addSteps(from, event, chosen) })
		}
	}
	return m
}

// Find returns the number of a state, or -1 if it is not reachable.
func (m *Model) Find(state []int64) int {
	if i, ok := m.index[keyOf(state)]; ok {
		return i
	}
	return -1
}

// keyOf is equal for equal lists.
func keyOf[Number int | int64](numbers []Number) string {
	key := make([]byte, 0, 64)
	for _, n := range numbers {
		key = append(strconv.AppendInt(key, int64(n), 10), ' ')
	}
	return string(key)
}

func (m *Model) intern(state []int64) int {
	key := keyOf(state)
	if _, known := m.index[key]; !known {
		m.index[key] = len(m.States)
		m.States = append(m.States, slices.Clone(state))
	}
	return m.index[key]
}

// choicesOf returns the agents' choices and those that the event reads.
func (m *Model) choicesOf(event *ir.Event) (choices []*ir.Var) {
	for _, agent := range m.System.Agents {
		choices = append(choices, agent.Choices...)
	}
	for _, part := range event.Parts {
		for _, c := range part.Cases {
			choices = append(choices, ir.VarsIn(c.Guard)...)
			for _, u := range c.Updates {
				choices = append(choices, ir.VarsIn(u.Value)...)
			}
		}
	}
	choices = slices.DeleteFunc(choices, func(v *ir.Var) bool { return !v.Choice })
	slices.SortFunc(choices, func(a, b *ir.Var) int { return a.Index - b.Index })
	return slices.Compact(choices)
}

// eachChoice visits the values of the choices that the protocols allow in a state.
func (m *Model) eachChoice(state int, choices []*ir.Var, visit func([]int64)) {
	chosen := make([]int64, len(m.System.Choices))
	forbids := func(a *ir.Agent) bool { return Eval(a.Protocol, m.States[state], chosen) == 0 }
	var choose func(int)
	choose = func(i int) {
		if i < len(choices) {
			v := choices[i]
			for value := v.Type.Lo; value <= v.Type.Hi; value++ {
				chosen[v.Index] = value
				choose(i + 1)
			}
		} else if !slices.ContainsFunc(m.System.Agents, forbids) {
			visit(slices.Clone(chosen))
		}
	}
	choose(0)
}

func (m *Model) addSteps(from int, event *ir.Event, chosen []int64) {
	before := m.States[from]
	valuation := newValuation(before, chosen)
	defer valuation.release()
	var apply func(part int, after []int64)
	apply = func(part int, after []int64) {
		if part == len(event.Parts) {
			m.Steps[from] = append(m.Steps[from], Step{m.intern(after), event, chosen})
			return
		}
		anyGuard := false
		for _, c := range event.Parts[part].Cases {
			if valuation.of(c.Guard) == 0 {
				continue
			}
			next, fits := slices.Clone(after), true
			for _, u := range c.Updates {
				next[u.Var.Index] = valuation.of(u.Value)
				fits = fits && u.Var.Type.Lo <= next[u.Var.Index] && next[u.Var.Index] <= u.Var.Type.Hi
			}
			anyGuard = true
			if fits {
				apply(part+1, next)
			}
		}
		if !anyGuard && event.Parts[part].Optional {
			apply(part+1, after)
		}
	}
	apply(0, before)
}

// Occurs reports whether a hazard occurs in a state.
func (m *Model) Occurs(h ir.Hazard, state int) (occurs bool) {
	if h.Initial && !slices.Contains(m.Init, state) {
		return false
	}
	reads := &ir.Event{Parts: []ir.Part{{Cases: []ir.Case{{Guard: h.When}}}}}
	m.eachChoice(state, m.choicesOf(reads), func(chosen []int64) {
		occurs = occurs || Eval(h.When, m.States[state], chosen) == 1
	})
	return occurs
}
