package ctlk

import (
	"context"
	"math/big"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/walk"
)

// A Belief is what an agent thinks possible at the end of a run.
type Belief struct {
	Observed  []Possibility // what it observes, each with its one value
	Variables []Possibility // each of the model's variables
	States    *big.Int      // that it thinks possible, the actual one included
	// Others are some of those states, the most like the actual one first. Their Changes say how they differ from it.
	Others []Step
}

// A Possibility is the values that an agent thinks a variable may have.
type Possibility struct {
	Variable string
	Values   []string
	More     bool // there are more than these
	// Changes says briefly how each value differs from the actual one: "a[2] = 5". It is nil for that one.
	Changes [][]string
}

// Belief returns what an agent thinks possible in the last state. It lists up to limit other states, and up to
// limit values of each variable.
func (r *Run) Belief(ctx context.Context, agent string, view View, limit int) (*Belief, error) {
	belief := &Belief{}
	limit = max(1, limit)
	err := r.askBelief(ctx, agent, view, func(system *ir.System, who *ir.Agent, found *walk.Belief) {
		here := found.Actual()
		belief.States = found.Count()
		for _, v := range who.Shown() {
			belief.Observed = append(belief.Observed, newPossibility(v, here, []int64{here[v.Index]}, limit))
		}
		for _, v := range system.Named() {
			belief.Variables = append(belief.Variables, newPossibility(v, here, found.Values(v, limit+1), limit))
		}
		for _, state := range found.Others(limit) {
			belief.Others = append(belief.Others, newStep(system, here, &explain.Step{State: state}))
		}
	})
	if err != nil {
		return nil, err
	}
	return belief, nil
}

func newPossibility(v *ir.Var, here explain.State, values []int64, limit int) Possibility {
	p := Possibility{Variable: v.Name, More: len(values) > limit}
	for _, value := range values[:min(limit, len(values))] {
		p.Values = append(p.Values, v.Type.Format(value))
		p.Changes = append(p.Changes, changesTo(v, here[v.Index], value))
	}
	return p
}

func changesTo(v *ir.Var, actual, value int64) []string {
	switch {
	case value == actual:
		return nil
	case v.Type.Kind == ir.Composite:
		return v.Type.Values.Changes(v.Name, actual, value)
	}
	return []string{v.Name + " = " + v.Type.Format(value)}
}

// Lookalike returns a run whose end the agent cannot tell from that of r. The end has the values that the
// step gives, and is otherwise as like that of r as it can be.
func (r *Run) Lookalike(ctx context.Context, agent string, view View, end Step) (other *Run, err error) {
	err = r.askBelief(ctx, agent, view, func(_ *ir.System, _ *ir.Agent, found *walk.Belief) {
		other = &Run{r.model, found.Visit(end.description())}
	})
	return other, err
}

func (r *Run) askBelief(ctx context.Context, name string, view View, use func(*ir.System, *ir.Agent, *walk.Belief)) error {
	if r.Len() == 0 {
		return errEmptyRun
	}
	return r.ask(ctx, func(c *check.Checker) {
		agent := orStop(c.System.FindAgent(name))
		use(c.System, agent, r.walk.Belief(agent, orStop(ir.ParseView(string(view)))))
	})
}
