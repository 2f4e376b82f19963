package cover

import (
	"context"
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
)

// When returns the condition, over what an agent observes now, under which it
// knows a spec's formula, in the model's own syntax. The condition is exact at
// every fair reachable state, and is whatever is shortest elsewhere.
func When(ctx context.Context, c *check.Checker, agent *ir.Agent, spec *ir.Spec) (text string, err error) {
	err = c.Run(ctx, "when", func() {
		c.RejectFatal(spec.Hazards)
		e := c.EvaluatorFor(spec.Formula, ir.Observational)
		seen := e.Observation(agent)
		doubts := e.Where(spec.Formula, false, e.Graph.Points).Project(seen)
		knows := e.Graph.Points.Project(seen).Without(doubts)
		text = condition(c, agent.Observes, spec.Formula, knows, doubts)
	})
	return text, err
}

// Condition returns a short condition over the variables that is true on one set and false
// on another. The sets are over those variables' bits. It must run under Checker.Run.
func Condition(c *check.Checker, vars []*ir.Var, on, off bdd.Func) string {
	return condition(c, vars, check.Derive(ir.And), on, off)
}

// condition prefers ranges of single variables, which need no knowledge of the
// model to read. If those take many terms, it also tries parts of f and comparisons.
func condition(c *check.Checker, vars []*ir.Var, f *ir.Formula, on, off bdd.Func) string {
	const fewTerms = 3
	starts := coverers(c, vars, on, off)
	if text := shortestCover(c, starts, nil, fewTerms); text != "" && !c.Manager.Stressed() {
		return text
	}
	parts := observableParts(c, f, vars)
	related := shortestCover(c, starts, func(needed []*ir.Var) []relation {
		usable := slices.DeleteFunc(slices.Clone(parts), func(r relation) bool { return !includes(needed, r.vars) })
		slices.Reverse(usable) // the last is dropped last, and the whole formula says most
		return append(comparisons(c, needed), usable...)
	}, maxTerms)
	// A term has more than one character, so more terms than this cannot be shorter.
	limit := maxTerms
	if related != "" {
		limit = min(limit, len(related))
	}
	plain := shortestCover(c, starts, nil, limit)
	switch {
	case related != "" && (plain == "" || len(related) < len(plain) || c.Manager.Stressed()):
		return related
	case plain == "":
		bdd.Stop(fmt.Errorf("the condition has over %d alternatives, too many to be of use; try a smaller instance", maxTerms))
	}
	return plain
}

// coverers returns several, each of which dropped the needless variables in another order.
func coverers(c *check.Checker, vars []*ir.Var, on, off bdd.Func) (starts []coverer) {
	tries := min(6, max(1, len(vars)))
	for try := range tries {
		turn := try * len(vars) / tries
		cv := coverer{structure: c.Structure, vars: slices.Concat(vars[turn:], vars[:turn]), on: on, off: off}
		cv.dropNeedlessVars()
		starts = append(starts, cv)
	}
	return starts
}

// shortestCover tries greedy covers from each start, since the best is NP-hard to find.
// It is empty if none has at most limit terms. relate may be nil.
func shortestCover(c *check.Checker, starts []coverer, relate func([]*ir.Var) []relation, limit int) (best string) {
	for _, cv := range starts {
		if relate != nil {
			cv.relations = relate(cv.vars)
		}
		for _, negated := range []bool{false, true} {
			if terms, ok := cv.cover(limit); ok {
				if text := spell(c.System.Syntax.Notation(), terms, negated); best == "" || len(text) < len(best) {
					best, limit = text, min(maxTerms, 2*len(terms)+2)
				}
			}
			cv.on, cv.off = cv.off, cv.on
		}
	}
	return best
}
