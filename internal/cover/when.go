package cover

import (
	"context"

	"ctlk/internal/check"
	"ctlk/internal/ir"
)

// When returns the condition, over what an agent observes now, under which it
// knows a spec's formula, in the model's own syntax. The condition is exact at
// every fair reachable state, and is whatever is shortest elsewhere.
func When(ctx context.Context, c *check.Checker, agent *ir.Agent, spec *ir.Spec) (text string, err error) {
	err = c.Run(ctx, "when", func() {
		c.RejectFatal(spec.Hazards)
		e := c.EvaluatorFor(spec.Formula, ir.Observational)
		vars := ir.Pieces(agent.Observes...)
		unknown := c.Structure.Looks(e.Where(spec.Formula, false, e.Graph.Points), vars...)
		known := c.Structure.Looks(e.Graph.Points, vars...).Without(unknown)
		text = Problem{Vars: vars, On: known, Off: unknown, Hint: spec.Formula}.Shortest(c)
	})
	return text, err
}
