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
		condition = c.condition(agent.Observes, spec.Formula, knows, doubts)
	})
	return condition, err
}

// condition prefers ranges of single variables, which need no knowledge of the
// model to read. If those take many terms, it also tries parts of f and comparisons.
func (c *Checker) condition(vars []*lang.Var, f *lang.Formula, on, off bdd.Func) string {
	const fewTerms = 3
	if text := c.shortestCover(vars, nil, on, off, fewTerms); text != "" && !c.m.Stressed() {
		return text
	}
	parts := c.observableParts(f, vars)
	related := c.shortestCover(vars, func(needed []*lang.Var) []relation {
		usable := slices.DeleteFunc(slices.Clone(parts), func(r relation) bool { return !includes(needed, r.vars) })
		slices.Reverse(usable) // the last is dropped last, and the whole formula says most
		return append(c.comparisons(needed), usable...)
	}, on, off, maxTerms)
	// A term has more than one character, so more terms than this cannot be shorter.
	limit := maxTerms
	if related != "" {
		limit = min(limit, len(related))
	}
	plain := c.shortestCover(vars, nil, on, off, limit)
	switch {
	case related != "" && (plain == "" || len(related) < len(plain) || c.m.Stressed()):
		return related
	case plain == "":
		bdd.Stop(fmt.Errorf("the condition has over %d alternatives, too many to be of use; try a smaller instance", maxTerms))
	}
	return plain
}

// shortestCover tries several greedy covers, since the best is NP-hard to find.
// It is empty if none has at most limit terms. relate may be nil.
func (c *Checker) shortestCover(vars []*lang.Var, relate func([]*lang.Var) []relation, on, off bdd.Func, limit int) (best string) {
	tries := min(6, max(1, len(vars)))
	for try := range tries {
		turn := try * len(vars) / tries
		cv := coverer{structure: c.structure, vars: slices.Concat(vars[turn:], vars[:turn]), on: on, off: off}
		if cv.dropNeedlessVars(); relate != nil {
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
