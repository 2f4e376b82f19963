package synth

import (
	"context"
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
)

// maxTimes bounds the different times that an implementation keeps apart. Tests lower it.
var maxTimes = 1 << 14

// A timeline works out a program time by time, for agents that know the time and have
// some memory. What they know at one time then follows from what they did before it.
type timeline struct {
	*design
	open    *Implementation // the program with the design's inputs and registers
	adopted []*ir.Formula   // the design's formulas, about the agents of open
	checker *check.Checker

	times  int
	repeat int       // the time whose states come again after the last
	tables [][]table // for each input and time
}

// unroll follows a design until the states repeat, or for so many times, within a budget of work.
func unroll(ctx context.Context, d *design, options check.Options, times int, budget int64) (*timeline, error) {
	truths := make([]*ir.Expr, len(d.program.Program.Tests))
	for i := range truths {
		truths[i] = d.builder.Var(d.inputs[i].Var)
	}
	t := &timeline{design: d}
	t.open = implement(d.program, truths, slices.Concat(d.inputs, d.registers)).scaffold(d.program)
	t.open.System.Fairness = nil
	for i, agent := range d.program.Agents {
		t.open.System.Agents[i].Observes = t.local(agent)
	}
	for _, f := range d.formulas {
		t.adopted = append(t.adopted, t.open.copier.Formula(f))
	}
	return withInputs(ctx, t.open, d.formulas, options, func(c *check.Checker) *timeline {
		own := *t
		own.checker, own.tables = c, make([][]table, len(d.inputs))
		if !c.Manager.Within(budget, func() { own.advance(times) }) {
			bdd.Stop(errBudget)
		}
		return &own
	})
}

// input returns the checker's variable for one of the design's inputs.
func (t *timeline) input(i int) *ir.Var { return t.open.Memory[i].Var }

// memory returns the checker's variables for the registers that an agent may read.
func (t *timeline) memory(agent *ir.Agent) (vars []*ir.Var) {
	for _, r := range t.open.Memory[len(t.inputs):] {
		if slices.Contains(r.Agents, agent) {
			vars = append(vars, r.Var)
		}
	}
	return vars
}

func (t *timeline) local(agent *ir.Agent) []*ir.Var {
	return slices.Concat(agent.Observes, t.memory(agent))
}

func (t *timeline) cube(vars ...*ir.Var) bdd.Cube {
	return t.checker.Manager.Cube(t.checker.Structure.Bits(vars...), nil)
}

func (t *timeline) advance(times int) {
	s := t.checker.Structure
	inputs := make([]*ir.Var, len(t.inputs))
	for i := range inputs {
		inputs[i] = t.input(i)
	}
	within := t.checker.Manager.Const(true)
	if t.within != nil {
		within = s.States(t.within)
	}
	graph := s.Among(within)
	var layers []bdd.Func
	for layer := s.Init.And(within); t.times < times; t.times++ {
		t.repeat = slices.IndexFunc(layers, layer.Equal)
		if t.repeat >= 0 {
			return
		}
		if t.times == maxTimes {
			bdd.Stop(fmt.Errorf("the sets of states of the program do not repeat within %d steps", maxTimes))
		}
		layers = append(layers, layer)
		layer = graph.Post(t.settle(layer)).Exists(t.cube(inputs...))
	}
	t.repeat = -1
}

// settle gives the inputs their values in the points of one time, and notes those in the tables.
func (t *timeline) settle(layer bdd.Func) bdd.Func {
	s, m := t.checker.Structure, t.checker.Manager
	e := t.checker.NewEvaluator(s.Among(layer), nil)
	var truths []bdd.Func
	for _, f := range t.adopted {
		truths = append(truths, e.Where(f, true, layer))
	}
	truths = append(truths, t.numberBeliefs(layer)...)
	settled := layer
	for i, truth := range truths {
		sees := t.cube(t.local(t.inputs[i].Agents[0])...)
		now := table{on: layer.AndProject(truth, sees)}
		now.off = layer.Project(sees).Without(now.on)
		t.tables[i] = append(t.tables[i], now)
		settled = settled.And(m.Current(s.Bits(t.input(i))[0]).Iff(truth))
	}
	return settled
}
