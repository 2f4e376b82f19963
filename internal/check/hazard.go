package check

import (
	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// Occurrences returns the states in which a hazard occurs.
func (c *Checker) Occurrences(h ir.Hazard, possible func(*ir.Expr) bdd.Func) bdd.Func {
	states := c.Structure.Points
	if h.Initial {
		states = c.Structure.Init
	}
	// Most hazards never occur, and that shows without building anything.
	when := possible(h.When)
	if !states.Meets(when) {
		return c.Manager.Const(false)
	}
	return states.And(when)
}

// RejectFatal stops the work if one of the hazards is an error, and occurs.
func (c *Checker) RejectFatal(hazards []ir.Hazard) {
	if err := c.fatal(hazards); err != nil {
		bdd.Stop(err)
	}
}

func (c *Checker) fatal(hazards []ir.Hazard) error {
	var errs ir.Diagnostics
	possible := c.Structure.Possible()
	for _, h := range hazards {
		if h.Fatal && !c.Occurrences(h, possible).IsFalse() {
			errs.Add(h.Pos, h.Message)
		}
	}
	return errs.Err()
}
