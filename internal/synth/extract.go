package synth

import (
	"fmt"
	"slices"

	"ctlk/internal/ir"
)

// An extraction turns the tables of a timeline into conditions, with only the clock and memory that they need.
type extraction struct {
	*timeline
	clock      *ir.Var
	lastChange int        // the latest time at which a condition differs from the one before
	conditions []*ir.Expr // for each input; nil if it is not needed
	read       map[*ir.Var]bool
}

// implementation returns the program with conditions for the first so many formulas of the design.
func (t *timeline) implementation(formulas int) *Implementation {
	x := &extraction{timeline: t, conditions: make([]*ir.Expr, len(t.inputs)), read: map[*ir.Var]bool{}}
	x.clock = &ir.Var{Name: t.name(clockKey), Type: ir.Type{Kind: ir.Int, Hi: int64(t.times) + 1}}
	for i := range formulas {
		x.define(i)
	}
	var memory []ir.Register
	if clock, needed := x.clockRegister(); needed {
		memory = append(memory, clock)
	}
	for _, r := range t.open.Memory[len(t.inputs):] {
		if !x.read[r.Var] {
			continue
		}
		if i := x.inputOf(r); i >= 0 {
			r.Next = x.conditions[i]
		}
		memory = append(memory, r)
	}
	impl := implement(t.program, x.conditions[:formulas], memory)
	if t.repeat < 0 {
		impl.stopAt(t.times)
	}
	return impl
}

// inputOf returns the number of the input whose last value a register keeps, or -1.
func (x *extraction) inputOf(r ir.Register) int {
	return slices.IndexFunc(x.open.Memory[:len(x.inputs)], func(input ir.Register) bool { return input.Var == r.Next.Var })
}

// define finds the condition for an input, and for those that its registers depend on.
func (x *extraction) define(input int) {
	if x.conditions[input] != nil {
		return
	}
	agent := x.inputs[input].Agents[0]
	x.conditions[input] = x.byTime(x.forgetting(x.tables[input], x.memory(agent)), x.local(agent))
	for _, v := range ir.VarsIn(x.conditions[input]) {
		x.need(v)
	}
}

func (x *extraction) need(v *ir.Var) {
	i := slices.IndexFunc(x.open.Memory, func(r ir.Register) bool { return r.Var == v })
	if i < 0 || x.read[v] {
		return
	}
	x.read[v] = true
	if input := x.inputOf(x.open.Memory[i]); input >= 0 {
		x.define(input)
		return
	}
	x.need(x.open.Memory[i].Next.Var)
	// A condition over a whole array is shorter than one over some of its elements.
	for _, r := range x.open.Memory {
		if arrayOf(r.Var) == arrayOf(v) {
			x.need(r.Var)
		}
	}
}

// forgetting returns the tables without each register that none of them needs, trying the last first.
func (x *extraction) forgetting(tables []table, registers []*ir.Var) []table {
	for _, v := range slices.Backward(registers) {
		smaller := make([]table, len(tables))
		needless := true
		for now := 0; now < len(tables) && needless; now++ {
			smaller[now], needless = tables[now].without(x.checker.Structure, v)
		}
		if needless {
			tables = smaller
		}
	}
	return tables
}

// byTime joins the tables of successive times while they agree, and lets the clock choose among the rest.
func (x *extraction) byTime(tables []table, vars []*ir.Var) *ir.Expr {
	b := &x.builder
	if len(tables) == 0 {
		return b.Bool(false)
	}
	start := len(tables) - 1
	joined := tables[start]
	for ; start > 0; start-- {
		wider := table{joined.on.Or(tables[start-1].on), joined.off.Or(tables[start-1].off)}
		if wider.on.Meets(wider.off) {
			break
		}
		joined = wider
	}
	condition := joined.express(x.checker.Structure, b, vars)
	if start == 0 {
		return condition
	}
	x.lastChange = max(x.lastChange, start)
	return b.If(b.Less(b.Var(x.clock), b.Const(int64(start))), x.byTime(tables[:start], vars), condition)
}

// clockRegister returns a clock that stops once no condition changes any more, or else goes round with the states.
func (x *extraction) clockRegister() (clock ir.Register, needed bool) {
	last, again := x.times-1, x.repeat
	switch {
	case x.repeat < 0:
		last, again = x.times, x.times
	case x.lastChange == 0:
		return clock, false
	case x.lastChange <= x.repeat:
		last, again = x.lastChange, x.lastChange
	}
	return x.counting(x.clock, last, again), true
}

var clockKey = arrayKey{wanted: "time"}

// counting makes a clock of a variable, and gives it its type.
func (d *design) counting(v *ir.Var, last, again int) ir.Register {
	b := &d.builder
	now := b.Var(v)
	next := b.If(b.Less(now, b.Const(int64(last))), b.Add(now, b.Const(1)), b.Const(int64(again)))
	v.Type.Hi = int64(last)
	meaning := fmt.Sprintf("the number of steps so far, up to %d", last)
	if last != again {
		meaning = fmt.Sprintf("the number of steps so far, going back to %d after %d", again, last)
	}
	return ir.Register{Var: v, Next: next, Agents: d.program.Agents, Meaning: meaning, IsClock: true, Again: int64(again)}
}
