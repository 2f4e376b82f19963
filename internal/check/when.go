package check

import (
	"context"
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// When returns the condition, over what an agent observes now, under which it
// knows a spec's formula, in the model's own syntax. The condition is exact at
// every fair reachable state, and is whatever is shortest elsewhere.
func (c *Checker) When(ctx context.Context, agent *ir.Agent, spec *ir.Spec) (condition string, err error) {
	err = c.run(ctx, "when", func() {
		c.rejectFatal(spec.Hazards)
		e := c.evaluatorFor(spec.Formula, ir.Observational)
		seen := e.observation(agent)
		doubts := e.where(spec.Formula, false, e.graph.Points).Project(seen)
		knows := e.graph.Points.Project(seen).Without(doubts)
		condition = c.condition(agent.Observes, spec.Formula, knows, doubts)
	})
	return condition, err
}

// condition prefers ranges of single variables, which need no knowledge of the
// model to read. If those take many terms, it also tries parts of f and comparisons.
func (c *Checker) condition(vars []*ir.Var, f *ir.Formula, on, off bdd.Func) string {
	const fewTerms = 3
	starts := c.coverers(vars, on, off)
	if text := c.shortestCover(starts, nil, fewTerms); text != "" && !c.m.Stressed() {
		return text
	}
	parts := c.observableParts(f, vars)
	related := c.shortestCover(starts, func(needed []*ir.Var) []relation {
		usable := slices.DeleteFunc(slices.Clone(parts), func(r relation) bool { return !includes(needed, r.vars) })
		slices.Reverse(usable) // the last is dropped last, and the whole formula says most
		return append(c.comparisons(needed), usable...)
	}, maxTerms)
	// A term has more than one character, so more terms than this cannot be shorter.
	limit := maxTerms
	if related != "" {
		limit = min(limit, len(related))
	}
	plain := c.shortestCover(starts, nil, limit)
	switch {
	case related != "" && (plain == "" || len(related) < len(plain) || c.m.Stressed()):
		return related
	case plain == "":
		bdd.Stop(fmt.Errorf("the condition has over %d alternatives, too many to be of use; try a smaller instance", maxTerms))
	}
	return plain
}

// coverers returns several, each of which dropped the needless variables in another order.
func (c *Checker) coverers(vars []*ir.Var, on, off bdd.Func) (starts []coverer) {
	tries := min(6, max(1, len(vars)))
	for try := range tries {
		turn := try * len(vars) / tries
		cv := coverer{structure: c.structure, vars: slices.Concat(vars[turn:], vars[:turn]), on: on, off: off}
		cv.dropNeedlessVars()
		starts = append(starts, cv)
	}
	return starts
}

// shortestCover tries greedy covers from each start, since the best is NP-hard to find.
// It is empty if none has at most limit terms. relate may be nil.
func (c *Checker) shortestCover(starts []coverer, relate func([]*ir.Var) []relation, limit int) (best string) {
	for _, cv := range starts {
		if relate != nil {
			cv.relations = relate(cv.vars)
		}
		for _, negated := range []bool{false, true} {
			if terms, ok := cv.cover(limit); ok {
				if text := spell(c.system.Syntax.Notation(), terms, negated); best == "" || len(text) < len(best) {
					best, limit = text, min(maxTerms, 2*len(terms)+2)
				}
			}
			cv.on, cv.off = cv.off, cv.on
		}
	}
	return best
}
