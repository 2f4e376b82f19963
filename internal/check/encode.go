package check

import (
	"context"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// Encode returns a Checker whose Structure is not explored. It can take images of any
// set and evaluate formulas on graphs of the caller's, but it cannot check specs.
func Encode(ctx context.Context, system *ir.System, options Options) (*Checker, error) {
	c := &Checker{System: system, catalogue: newCatalogue(), ctx: ctx}
	c.Manager = bdd.New(bdd.Options{MaxBytes: options.MaxBytes, Stress: options.Stress, Poll: func() error {
		if options.Progress != nil {
			options.Progress(Progress{Phase: c.phase, Nodes: c.Manager.Stats().Nodes})
		}
		return context.Cause(c.ctx)
	}})
	return c, c.Run(ctx, "encode", func() { c.Structure = symbolic.Encode(system, c.Manager) })
}
