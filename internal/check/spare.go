package check

// NeededWork is the work so far, less what was done under Spare. A budget
// that counted such work too would grow with each one before it.
func (c *Checker) NeededWork() int64 { return c.Manager.Work() - c.spareWork }

// Spare does work that a verdict can do without, and reports whether it finished within the budget.
func (c *Checker) Spare(budget int64, work func()) bool {
	needed := c.NeededWork()
	defer func() { c.spareWork = c.Manager.Work() - needed }()
	return c.Manager.Within(budget, work)
}

// Lint does work that only yields advice, and reports whether it finished. All
// such work together may cost half as much as the verdicts so far have.
func (c *Checker) Lint(work func()) bool {
	const allowance = 100_000 // a few milliseconds
	start := c.Manager.Work()
	defer func() { c.lintWork += c.Manager.Work() - start }()
	return c.Spare(allowance+c.NeededWork()/2-c.lintWork, work)
}
