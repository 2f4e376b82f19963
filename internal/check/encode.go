package check

import (
	"context"
	"errors"

	"ctlk/internal/bdd"
	"ctlk/internal/order"
	"ctlk/internal/race"
	"ctlk/internal/symbolic"
)

// openOrders are the variable orders that RaceOrders tries.
var openOrders = []entry{
	{Method: Method{Order: order.Structural}, weight: 1},
	{Method: Method{Order: order.ByFirstIndex}, delay: 4_000_000, weight: 3},
	{Method: Method{Order: order.ByLastIndex}, delay: 4_000_000, weight: 3},
}

// RaceOrders does the same work under several variable orders, and returns the result of the one
// that needs least. Each has a Checker of its own, whose steps are right on all states and which has
// explored none. That can take images and evaluate formulas on the caller's graphs, but cannot check specs.
func RaceOrders[T any](
	ctx context.Context, plan *symbolic.Plan, options Options, phase string, work func(*Checker) T,
) (T, error) {
	result, err := raceOrders(ctx, plan, options, openOrders, phase, work)
	if errors.Is(err, bdd.ErrMemory) {
		// Each had only a share of the memory.
		return raceOrders(ctx, plan, options, openOrders[:1], phase, work)
	}
	return result, err
}

func raceOrders[T any](
	ctx context.Context, plan *symbolic.Plan, options Options, field []entry, phase string, work func(*Checker) T,
) (T, error) {
	var entrants []race.Entrant[T]
	for i, e := range field {
		own := options
		own.MaxBytes = share(options.MaxBytes, i, len(field))
		if i > 0 {
			own.Progress = nil
		}
		entrants = append(entrants, race.Entrant[T]{Delay: e.delay, Run: func(lane *race.Lane) (result T, err error) {
			if e.repeats(field[:i], plan) {
				return result, race.Withdraw(errNoUse)
			}
			c, paid := newChecker(plan.System(), own), int64(0)
			c.pay = func() error {
				work := c.Manager.Effort() - paid
				paid += work
				return lane.Spend(work * int64(e.weight))
			}
			err = c.Run(ctx, phase, func() {
				c.Structure = plan.Encode(c.Manager, e.Order)
				c.Structure.Compile()
				result = work(c)
			})
			if errors.Is(err, bdd.ErrMemory) {
				return result, race.Withdraw(err)
			}
			if lost := c.pay(); lost != nil {
				return result, lost
			}
			c.pay, c.options = nil, options
			c.Manager.SetMaxBytes(options.MaxBytes)
			return result, err
		}})
	}
	return race.Run(entrants...)
}
