package ctlk

import (
	"context"

	"ctlk/internal/check"
	"ctlk/internal/draw"
	"ctlk/internal/ir"
)

// An Outline has the names that a Run uses. Those of a TLA+ module are known only once its states are.
type Outline struct {
	Variables []string // of Step.State, in the order of their declarations
	Places    []string // those of Step.Hidden that mean something to a reader: agents' places and memories
	Agents    []string
	Views     bool // any expression over the state can stand for an agent
}

// Outline explores the model, if that is still to do, and returns its names.
func (m *Model) Outline(ctx context.Context) (outline Outline, err error) {
	err = m.space.Use(ctx, func(c *check.Checker) error {
		for _, v := range draw.WholeState(c.System) {
			if v.Internal {
				outline.Places = append(outline.Places, v.Name)
			} else {
				outline.Variables = append(outline.Variables, v.Name)
			}
		}
		outline.Agents = ir.Names(c.System.Agents)
		_, outline.Views = c.System.Syntax.(ir.ViewSyntax)
		return nil
	})
	return outline, err
}
