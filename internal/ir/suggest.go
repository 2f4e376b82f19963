package ir

import (
	"iter"
	"strings"
)

// Suggest returns "; did you mean X?" for the candidate nearest to a misspelt
// name, or "" if none is near.
func Suggest(name string, candidates iter.Seq[string]) string {
	const longest = 200 // the distance is quadratic in the length
	if len(name) > longest {
		return ""
	}
	best, bestDistance := "", (len(name)+1)/3+1
	for candidate := range candidates {
		if candidate == name || len(candidate) > len(name)+bestDistance {
			continue
		}
		d := editDistance(strings.ToLower(name), strings.ToLower(candidate))
		if d < bestDistance || (d == bestDistance && candidate < best) {
			best, bestDistance = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			replace := old[j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			row[j] = min(replace, old[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
