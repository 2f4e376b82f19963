package check

import (
	"context"

	"ctlk/internal/ir"
	"ctlk/internal/order"
	"ctlk/internal/symbolic"
)

// Encode returns a Checker whose Structure is not explored. It can take images of any
// set and evaluate formulas on graphs of the caller's, but it cannot check specs.
func Encode(ctx context.Context, system *ir.System, options Options) (*Checker, error) {
	c := newChecker(system, options)
	return c, c.Run(ctx, "encode", func() {
		c.Structure = symbolic.NewPlan(system).Encode(c.Manager, order.Structural)
		c.Structure.Compile()
	})
}
