package symbolic

import (
	"slices"
	"sync"

	"ctlk/internal/ir"
	"ctlk/internal/order"
)

// NewPlanWithInputs is NewPlan for a System with variables that no step writes, but that will
// be given values. They are placed as though every step made these updates.
func NewPlanWithInputs(system *ir.System, updates []ir.Update) *Plan {
	p := NewPlan(system)
	var b ir.Builder
	events := slices.Clone(p.events)
	last := *events[len(events)-1]
	for _, u := range updates {
		always := ir.Case{Guard: b.Bool(true), Updates: []ir.Update{u}}
		last.Parts = append(slices.Clip(last.Parts), ir.Part{Cases: []ir.Case{always}})
	}
	events[len(events)-1] = &last
	p.orders = sync.OnceValue(func() *order.Orders { return order.New(system, events, p.turns != nil) })
	return p
}

// System returns the System that p is for.
func (p *Plan) System() *ir.System { return p.system }
