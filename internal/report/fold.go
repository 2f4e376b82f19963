package report

import (
	"fmt"
	"slices"
	"strings"

	"ctlk/internal/explain"
)

const (
	longestUnfolded = 50 // steps of a run that is always shown whole
	longestPeriod   = 8  // of a repeated sequence of steps
	fewestRepeats   = 5  // in a row, for them to be folded
	fewestFolded    = 10 // steps; fewer are as quickly read
	keptAtEnds      = 20 // lines at each end of a long stretch that does not repeat
	mostActions     = 6  // named in a folded line
)

// A segment is the steps that one entry of a run shows: a single one, or several folded.
type segment struct{ first, last int }

// segments divides the steps of a run from the given one on. Steps that the
// evidence refers to, and the last, are never folded.
func (t *traceWriter) segments(trace *explain.Trace, from int) []segment {
	if t.Full || len(trace.Steps)-1 <= longestUnfolded {
		return singly(from, len(trace.Steps))
	}
	var segments []segment
	var kinds []string // of the steps since the last that is referred to
	for i := from; i < len(trace.Steps); i++ {
		step := trace.Steps[i]
		if len(step.Facts) == 0 && len(step.Branches) == 0 && i != trace.Loop && step != trace.Last() {
			kinds = append(kinds, t.kind(trace.Steps[i-1].State, step))
			continue
		}
		segments = append(segments, foldMiddle(foldRepeats(kinds, i-len(kinds)))...)
		segments = append(segments, segment{i, i})
		kinds = nil
	}
	return segments
}

func singly(from, end int) (segments []segment) {
	for i := from; i < end; i++ {
		segments = append(segments, segment{i, i})
	}
	return segments
}

// kind is the same for steps that count as repeats: those of the same actions,
// whatever their arguments, or without actions, those that change the same variables or arrays.
func (t *traceWriter) kind(before explain.State, step *explain.Step) string {
	names := actionNames(step)
	if len(names) == 0 {
		for _, v := range Differing(t.named, before, step.State) {
			names = append(names, index().ReplaceAllLiteralString(v.Name, ""))
		}
	}
	return strings.Join(slices.Compact(names), " ")
}

func actionNames(step *explain.Step) (names []string) {
	for _, action := range step.Actions {
		name, _, _ := strings.Cut(action, "(")
		names = append(names, name)
	}
	return names
}

// foldRepeats shows a repeated sequence twice and folds the rest of it. The first of the steps has the given number.
func foldRepeats(kinds []string, first int) (segments []segment) {
	for i := 0; i < len(kinds); {
		period, length := repetition(kinds[i:])
		shown := 2 * period
		if length-shown < fewestFolded {
			segments = append(segments, segment{first + i, first + i})
			i++
			continue
		}
		segments = append(segments, singly(first+i, first+i+shown)...)
		segments = append(segments, segment{first + i + shown, first + i + length - 1})
		i += length
	}
	return segments
}

// repetition finds the longest start of the steps that has a period. It is empty if none repeats enough.
func repetition(kinds []string) (period, length int) {
	for p := 1; p <= longestPeriod; p++ {
		n := p
		for n < len(kinds) && kinds[n] == kinds[n-p] {
			n++
		}
		if n >= fewestRepeats*p && n > length {
			period, length = p, n
		}
	}
	return period, length
}

// foldMiddle keeps only the ends of what is still long.
func foldMiddle(segments []segment) []segment {
	tail := len(segments) - keptAtEnds
	if tail-keptAtEnds < fewestFolded {
		return segments
	}
	middle := segment{segments[keptAtEnds].first, segments[tail-1].last}
	return slices.Replace(segments, keptAtEnds, tail, middle)
}

// folded writes several steps as one, with their actions and what they change in all.
func (t *traceWriter) folded(r numberedRun, s segment) {
	var names []string
	for _, step := range r.Steps[s.first : s.last+1] {
		for _, name := range actionNames(step) {
			if len(names) <= mostActions && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	if len(names) > mostActions {
		names[mostActions] = "..."
	}
	summary := fmt.Sprintf("%d more steps", s.last-s.first+1)
	if len(names) > 0 {
		summary += " of " + strings.Join(names, ", ")
	}
	summary += fmt.Sprint(", to step ", r.start+s.last)
	t.list("  ...  ", t.effect([]string{summary}, r.Steps[s.first-1].State, r.Steps[s.last].State))
}
