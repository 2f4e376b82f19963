package ctlk

import (
	"context"

	"ctlk/internal/check"
	"ctlk/internal/draw"
	"ctlk/internal/ir"
)

// An Outline has the names that a Run uses. Those of a TLA+ module are known only once its states are.
type Outline struct {
	// Variables are in the order of their declarations. Agents' places in their protocols are among them.
	Variables []string
	Agents    []string
	Views     bool // any expression over the state can stand for an agent
}

// Outline explores the model, if that is still to do, and returns its names.
func (m *Model) Outline(ctx context.Context) (outline Outline, err error) {
	err = m.space.Use(ctx, func(c *check.Checker) error {
		for _, v := range draw.WholeState(c.System) {
			outline.Variables = append(outline.Variables, v.Name)
		}
		outline.Agents = ir.Names(c.System.Agents)
		_, outline.Views = c.System.Syntax.(ir.ViewSyntax)
		return nil
	})
	return outline, err
}
