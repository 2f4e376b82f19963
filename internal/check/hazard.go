package check

import (
	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// Lint does work that only yields advice, and reports whether it finished. All
// such work together may cost half as much as the verdicts so far have.
func (c *Checker) Lint(work func()) bool {
	const allowance = 100_000 // a few milliseconds
	start := c.Manager.Work()
	defer func() { c.lintWork += c.Manager.Work() - start }()
	return c.Manager.Within(allowance+(start-c.lintWork)/2-c.lintWork, work)
}

// Occurrences returns the states in which a hazard occurs.
func (c *Checker) Occurrences(h ir.Hazard, translate func(*ir.Expr) bdd.Func) bdd.Func {
	states := c.Structure.Points
	if h.Initial {
		states = c.Structure.Init
	}
	return states.And(c.Structure.Possible(translate(h.When)))
}

func (c *Checker) RejectFatal(hazards []ir.Hazard) {
	var errs ir.Diagnostics
	translate := c.Structure.Translator()
	for _, h := range hazards {
		if h.Fatal && !c.Occurrences(h, translate).IsFalse() {
			errs.Add(h.Pos, h.Message)
		}
	}
	if err := errs.Err(); err != nil {
		bdd.Stop(err)
	}
}
