package cover

import (
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
)

// A Problem asks for a condition over Vars that is true on one set and false on
// another. The sets are over those variables' bits. Its methods must run under Checker.Run.
type Problem struct {
	Vars    []*ir.Var
	On, Off bdd.Func
	Hint    *ir.Formula // if not nil, its parts may be used whole
}

// Condition is Shortest for a Problem with no hint.
func Condition(c *check.Checker, vars []*ir.Var, on, off bdd.Func) string {
	return Problem{Vars: vars, On: on, Off: off}.Shortest(c)
}

// Shortest prefers a few ranges of single variables, which need no knowledge of the model to read.
func (p Problem) Shortest(c *check.Checker) string {
	const fewTerms = 3
	if text := shortestCover(p.starts(c), fewTerms); text != "" && !c.Manager.Stressed() {
		return text
	}
	return p.Solutions(c)[0]
}

// Solutions returns one or more conditions, the shortest first. Between them they try
// counts over arrays, comparisons, parts of the hint, and ranges of single variables.
func (p Problem) Solutions(c *check.Checker) []string {
	// A term and its connective seldom have fewer characters, so more terms would not be shorter.
	const shortestTerm = 10
	starts := p.starts(c)
	related := slices.DeleteFunc(p.related(c, starts), func(start coverer) bool { return len(start.relations) == 0 })
	var found []string
	limit := maxTerms
	for _, kind := range [][]coverer{p.related(c, p.tallied(c)), related, starts} {
		text := shortestCover(kind, limit)
		if text != "" && !slices.Contains(found, text) {
			found = append(found, text)
			limit = min(limit, 2+len(text)/shortestTerm)
		}
	}
	if len(found) == 0 {
		const reason = "the condition has over %d alternatives, too many to be of use; try a smaller instance"
		bdd.Stop(fmt.Errorf(reason, maxTerms))
	}
	if !c.Manager.Stressed() {
		slices.SortStableFunc(found, func(a, b string) int { return len(a) - len(b) })
	}
	return found
}

func (p Problem) coverer(c *check.Checker) coverer {
	return coverer{structure: c.Structure, vars: p.Vars, on: p.On, off: p.Off}
}

// turns returns a few rotations of a list.
func turns[T any](items []T) (all [][]T) {
	tries := min(6, max(1, len(items)))
	for try := range tries {
		turn := try * len(items) / tries
		all = append(all, slices.Concat(items[turn:], items[:turn]))
	}
	return all
}

// addDistinct adds a coverer, unless one with the same variables is there.
func addDistinct(starts []coverer, c coverer) []coverer {
	sameName := func(a, b *ir.Var) bool { return a.Name == b.Name }
	if slices.ContainsFunc(starts, func(old coverer) bool { return slices.EqualFunc(old.vars, c.vars, sameName) }) {
		return starts
	}
	return append(starts, c)
}

// starts returns coverers that have dropped the needless variables in different orders.
func (p Problem) starts(c *check.Checker) (starts []coverer) {
	for _, order := range turns(p.Vars) {
		start := p.coverer(c)
		for _, v := range order {
			start.drop(v)
		}
		starts = addDistinct(starts, start)
	}
	return starts
}

// tallied returns coverers with tallies, if some of the variables form rows.
func (p Problem) tallied(c *check.Checker) (starts []coverer) {
	rows := rowsOf(c.System, p.Vars)
	if len(rows) == 0 {
		return nil
	}
	for _, order := range turns(rows) {
		start := tallying(p.coverer(c), order)
		for _, v := range slices.Backward(p.Vars) {
			start.drop(v)
		}
		if len(start.tallies) > 0 {
			starts = addDistinct(starts, start)
		}
	}
	return starts
}

// related returns the coverers with the relations among their variables.
func (p Problem) related(c *check.Checker, starts []coverer) []coverer {
	var parts []relation
	if p.Hint != nil {
		parts = observableParts(c, p.Hint, p.Vars)
		slices.Reverse(parts) // the last is dropped last, and the whole formula says most
	}
	starts = slices.Clone(starts)
	for i, start := range starts {
		usable := slices.DeleteFunc(slices.Clone(parts), func(r relation) bool { return !includes(start.vars, r.vars) })
		starts[i].relations = slices.Concat(start.comparisons(), start.parities(), usable)
	}
	return starts
}

// shortestCover tries greedy covers from each start, since the best is NP-hard to find.
// It is empty if none has at most limit terms.
func shortestCover(starts []coverer, limit int) (best string) {
	for _, start := range starts {
		for _, negated := range []bool{false, true} {
			if terms, ok := start.cover(limit); ok {
				text := start.spell(terms, negated)
				if best == "" || len(text) < len(best) {
					best, limit = text, min(maxTerms, 2*len(terms)+2)
				}
			}
			start.on, start.off = start.off, start.on
		}
	}
	return best
}
