package check

import (
	"context"
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/lang"
)

// When returns the condition, over what an agent observes now, under which it
// knows a spec's formula, in the model's own syntax. The condition is exact at
// every fair reachable state, and is whatever is shortest elsewhere.
func (c *Checker) When(ctx context.Context, agent *lang.Agent, spec *lang.Spec) (condition string, err error) {
	err = c.run(ctx, "when", func() {
		c.rejectFatal(spec.Hazards)
		e := c.evaluatorFor(spec.Formula, lang.Observational)
		seen := e.observation(agent)
		doubts := e.where(spec.Formula, false, e.graph.Points).Project(seen)
		knows := e.graph.Points.Project(seen).Without(doubts)
		condition = c.shortestCondition(agent.Observes, knows, doubts)
	})
	return condition, err
}

// shortestCondition tries several greedy covers, since the best is NP-hard to find.
func (c *Checker) shortestCondition(vars []*lang.Var, on, off bdd.Func) string {
	const maxTries = 6
	notation := c.system.Syntax.Notation()
	best, budget := "", 0
	for try := range min(maxTries, max(1, len(vars))) {
		turn := try * len(vars) / min(maxTries, max(1, len(vars)))
		for _, negated := range []bool{false, true} {
			cv := coverer{structure: c.structure, vars: slices.Concat(vars[turn:], vars[:turn]), on: on, off: off}
			if negated {
				cv.on, cv.off = off, on
			}
			terms, ok := cv.cover(budget)
			if !ok {
				continue
			}
			if text := spell(notation, terms, negated); best == "" || len(text) < len(best) {
				best, budget = text, 2*len(terms)+2
			}
		}
	}
	if best == "" {
		bdd.Stop(fmt.Errorf("the condition has over %d alternatives, too many to be of use; try a smaller instance", maxTerms))
	}
	return best
}
