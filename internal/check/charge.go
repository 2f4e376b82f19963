package check

import (
	"slices"
	"time"
)

// Charge tells spend of the Checker's work, as Options.Spend is told of that in Reach, until end is called.
func (c *Checker) Charge(spend func(work int64) error) (end func()) {
	paid := c.Manager.Effort()
	c.pay = func() error {
		work := c.Manager.Effort() - paid
		paid += work
		return spend(work)
	}
	return func() { c.pay = nil }
}

// Precede adds a first phase: the time since a start that the other phases do not account for.
func (c *Checker) Precede(name string, start time.Time) {
	first := Phase{name, time.Since(start)}
	for _, phase := range c.phases {
		first.Time -= phase.Time
	}
	c.phases = slices.Insert(c.phases, 0, first)
}
