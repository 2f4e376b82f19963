// Package learn opens a model whether or not its variables are known.
//
// A System goes in, and a Checker comes out. Where the System is still to be learnt,
// the Checker has another, whose specs are in the same order.
package learn

import (
	"context"

	"ctlk/internal/check"
	"ctlk/internal/ir"
)

// Options say how to open a model.
type Options struct {
	check.Options
	// SpecsOnly promises that nothing will be asked but the verdicts of the System's specs and their evidence.
	SpecsOnly bool
}

// Open is check.Open for any System. From then on, use the Checker's own System and its specs.
func Open(ctx context.Context, system *ir.System, options Options) (*check.Checker, error) {
	return check.Open(ctx, system, options.Options)
}
