package check

// Unfair returns the evaluator on all reachable states, in which every run counts.
func (c *Checker) Unfair() *Evaluator {
	const key = "unfair"
	if c.views[key] == nil {
		c.views[key] = c.NewEvaluator(c.Structure.Graph, nil)
	}
	return c.views[key]
}
