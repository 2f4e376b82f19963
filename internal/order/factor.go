package order

import (
	"maps"
	"slices"
)

// Rules that read nearly the same variables, such as "everyone has been asked"
// or "how many of the others are muddy", would link everything to everything.
// What matters for the order is how each differs from the rest.
const (
	minShared  = 4 // variables that such rules have in common
	minSharers = 3 // different variables that they write
	maxOmitted = 2
)

// factor replaces what similar rules all read by one new vertex, and has each
// read instead the few of those variables that it leaves out.
func (d *dependencies) factor(rules []rule) []rule {
	var factored []rule
	for _, group := range groupSimilar(rules, len(d.graph)) {
		readers, writers := map[int]int{}, map[int]bool{}
		for _, r := range group {
			writers[r.writes[0]] = true
			for _, v := range r.reads {
				readers[v]++
			}
		}
		maps.DeleteFunc(readers, func(_, count int) bool { return 2*count <= len(group) })
		if len(writers) < minSharers || len(readers) < minShared {
			factored = append(factored, group...)
			continue
		}
		shared, condition := slices.Sorted(maps.Keys(readers)), d.addVertex()
		factored = append(factored, rule{[]int{condition}, shared})
		for _, r := range group {
			reads := append(difference(r.reads, shared), condition)
			if omitted := difference(shared, r.reads); len(omitted) <= maxOmitted {
				reads = append(reads, omitted...)
			}
			factored = append(factored, rule{r.writes, reads})
		}
	}
	return factored
}

// groupSimilar puts each rule with the first one that has over half of their reads in common.
func groupSimilar(rules []rule, vertices int) [][]rule {
	var groups [][]rule
	ledBy := make([][]int, vertices) // the groups whose first rule reads a variable
	for _, r := range rules {
		if len(r.reads) < minShared {
			groups = append(groups, []rule{r})
			continue
		}
		overlap := map[int]int{}
		for _, v := range r.reads {
			const recent = 64 // a variable that everything reads would make this quadratic
			for _, g := range ledBy[v][max(0, len(ledBy[v])-recent):] {
				overlap[g]++
			}
		}
		best := len(groups)
		for g, count := range overlap {
			if count >= minShared && 2*count > max(len(r.reads), len(groups[g][0].reads)) {
				best = min(best, g)
			}
		}
		if best == len(groups) {
			groups = append(groups, nil)
			for _, v := range r.reads {
				ledBy[v] = append(ledBy[v], best)
			}
		}
		groups[best] = append(groups[best], r)
	}
	return groups
}

// difference returns the members of a that the sorted list b lacks.
func difference(a, b []int) []int {
	return slices.DeleteFunc(slices.Clone(a), func(v int) bool {
		_, found := slices.BinarySearch(b, v)
		return found
	})
}
