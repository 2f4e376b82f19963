package synth

import (
	"math"
	"slices"

	"ctlk/internal/ir"
)

// Forever is the Horizon of an implementation that is known for all time.
const Forever = math.MaxInt

// An Implementation is an ordinary System, with a condition in place of each test.
type Implementation struct {
	// System has the program's variables, and after them those of Memory.
	System *ir.System
	// Conditions has one for each test, over what its agent observes and remembers.
	Conditions []*ir.Expr
	Memory     []ir.Register
	// Horizon is the time at which System stops, because the conditions are not known from then on.
	Horizon int

	program *ir.System
	copier  *ir.Copier
}

// implement puts conditions in place of a program's tests, and adds the registers
// that they read. The expressions may come from any Builder.
func implement(program *ir.System, conditions []*ir.Expr, memory []ir.Register) *Implementation {
	c := ir.NewCopier()
	impl := &Implementation{Memory: slices.Clone(memory), Horizon: Forever, program: program, copier: c}
	for i, r := range memory {
		v := *r.Var
		v.Index, v.Internal, v.Added = len(program.Vars)+i, true, true
		impl.Memory[i].Var = &v
		c.Replace(r.Var, c.Var(&v))
	}
	for _, condition := range conditions {
		impl.Conditions = append(impl.Conditions, c.Expr(condition))
	}
	for i, test := range program.Program.Tests {
		c.Replace(test.Truth, impl.Conditions[i])
	}
	impl.System = c.System(program)
	impl.System.Program = nil
	if syntax, ok := program.Syntax.(ir.ProgramSyntax); ok {
		impl.System.Syntax = adopting{syntax, c}
	}
	impl.addMemory()
	return impl
}

// adopting reads formulas about an implementation's own agents.
type adopting struct {
	ir.ProgramSyntax
	copier *ir.Copier
}

func (a adopting) ParseSpec(formula *ir.Source) (*ir.Spec, error) {
	spec, err := a.ProgramSyntax.ParseSpec(formula)
	if err != nil {
		return nil, err
	}
	return a.copier.Spec(spec), nil
}

// addMemory makes the registers part of the state. One with no Next is an input:
// it starts at any value, and keeps it.
func (impl *Implementation) addMemory() {
	c, system := impl.copier, impl.System
	var updates []ir.Update
	for i := range impl.Memory {
		r := &impl.Memory[i]
		system.Vars = append(system.Vars, r.Var)
		if r.Next != nil {
			r.Next = c.Expr(r.Next)
			system.Init = c.And(system.Init, c.Equal(c.Var(r.Var), c.Const(r.Var.Type.Lo)))
			updates = append(updates, ir.Update{Var: r.Var, Value: r.Next})
		}
	}
	if len(updates) == 0 {
		return
	}
	impl.keepFairActionsChanging()
	for _, event := range system.Events {
		impl.addUpdates(event, updates)
	}
}

func (impl *Implementation) addUpdates(event *ir.Event, updates []ir.Update) {
	if len(event.Parts) == 1 && len(event.Parts[0].Cases) == 1 && !event.Parts[0].Optional {
		only := &event.Parts[0].Cases[0]
		only.Updates = append(only.Updates, updates...)
		return
	}
	for _, u := range updates {
		event.Parts = append(event.Parts, impl.part(impl.copier.Bool(true), u))
	}
}

func (impl *Implementation) part(guard *ir.Expr, updates ...ir.Update) ir.Part {
	return ir.Part{Cases: []ir.Case{{Guard: guard, Updates: updates}}}
}

// keepFairActionsChanging disables each action that fairness names where it would change
// nothing, or the tick of a clock would count as taking it. The idle event still takes those steps.
func (impl *Implementation) keepFairActionsChanging() {
	c := impl.copier
	done := map[*ir.Event]bool{}
	for _, fairness := range impl.System.Fairness {
		for _, event := range fairness.Events {
			if done[event] {
				continue
			}
			done[event] = true
			action := &event.Parts[0].Cases[0]
			var same []*ir.Expr
			for _, u := range action.Updates {
				same = append(same, c.Equal(c.Var(u.Var), u.Value))
			}
			action.Guard = c.And(action.Guard, c.Not(c.And(same...)))
		}
	}
}

// stopAt makes every state at a time its own only successor. The first register must be the clock.
func (impl *Implementation) stopAt(horizon int) {
	c, system := impl.copier, impl.System
	running := c.Less(c.Var(impl.Memory[0].Var), c.Const(int64(horizon)))
	for _, event := range system.Events {
		if len(event.Parts) == 1 && len(event.Parts[0].Cases) == 1 {
			only := &event.Parts[0].Cases[0]
			only.Guard = c.And(running, only.Guard)
		} else {
			event.Parts = append(event.Parts, impl.part(running))
		}
	}
	system.Events = append(system.Events, &ir.Event{Parts: []ir.Part{impl.part(c.Not(running))}})
	for i, hazard := range system.Hazards {
		if !hazard.Initial {
			system.Hazards[i].When = c.And(running, hazard.When)
		}
	}
	system.Fairness = nil
	impl.Horizon = horizon
}

// local returns the variables that one of the program's agents observes or remembers.
func (impl *Implementation) local(agent *ir.Agent) []*ir.Var {
	vars := slices.Clone(agent.Observes)
	for _, r := range impl.Memory {
		if slices.Contains(r.Agents, agent) {
			vars = append(vars, r.Var)
		}
	}
	return vars
}

// scaffold turns the implementation into a system in which to search for one. Each agent
// observes its registers, and a fault in a run that may never happen is no error.
func (impl *Implementation) scaffold(program *ir.System) *Implementation {
	for i, agent := range program.Agents {
		impl.System.Agents[i].Observes = impl.local(agent)
	}
	impl.System.Hazards, impl.System.Specs = nil, nil
	for _, test := range program.Program.Tests {
		impl.System.Specs = append(impl.System.Specs, &ir.Spec{Formula: impl.copier.Formula(test.Formula)})
	}
	return impl
}

var boolean = ir.Type{Kind: ir.Bool, Hi: 1, Names: []string{"False", "True"}}

// newInput returns a Boolean register that starts at either value and keeps it.
func newInput(name string, agents ...*ir.Agent) ir.Register {
	return ir.Register{Var: &ir.Var{Name: name, Type: boolean}, Agents: agents}
}
