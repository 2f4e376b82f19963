package report

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/safe"
)

// Heading writes the model's size, as far as it is known.
func (p Page) Heading(o *Outcome) {
	var sizes []string
	if o.Implementations > 0 {
		sizes = append(sizes, count(o.Implementations, "implementation"))
	}
	switch {
	case o.States == nil && o.Implementations == 0:
		sizes = append(sizes, "the search stopped before all states were found")
	case o.States == nil:
	case o.States.String() == "1":
		sizes = append(sizes, "1 reachable state")
	default:
		sizes = append(sizes, o.States.String()+" reachable states")
	}
	fmt.Fprintf(p.Out, "%s: %s\n", safe.Line(o.File), strings.Join(sizes, ", "))
	if o.Difference != "" {
		p.prose(plain, "", o.Difference)
	}
	if len(o.Findings) > 0 {
		p.blank()
	}
}

// NameWidth returns the width of the column for the specs' names.
func NameWidth(specs []*ir.Spec) int {
	const longestAligned = 24
	longest := 0
	for _, spec := range specs {
		longest = max(longest, utf8.RuneCountInString(safe.Line(spec.Name)))
	}
	return min(longest, longestAligned)
}

// Verdict writes one spec's line, and its notes.
func (p Page) Verdict(f *Finding, nameWidth int) {
	const indent = "           "
	const shortestFormula = 20
	verdict := f.Verdict.String()
	rest := fmt.Sprintf("%-*s  %s", nameWidth, safe.Line(f.Spec.Name), remarks(f))
	room := max(shortestFormula, width-len(indent)-utf8.RuneCountInString(rest))
	rest += safe.Line(Shorten(f.Spec.Formula.String(), room))
	fmt.Fprintf(p.Out, "%s%s%s\n", p.paint(colourOf(f), verdict), indent[len(verdict):], rest)
	if f.Reason != "" {
		p.prose(plain, indent+"reason: ", f.Reason)
	}
	for _, premise := range f.Vacuous {
		p.prose(yellow, indent+"warning: ", Vacuity(premise))
	}
	for _, note := range f.Notes {
		p.prose(plain, indent+"note: ", note)
	}
}

func colourOf(f *Finding) style {
	switch {
	case f.AsExpected():
		return green
	case f.Unexpected():
		return red
	}
	return yellow
}

// remarks come between a spec's name and its formula.
func remarks(f *Finding) string {
	text := ""
	switch {
	case f.Spec.ExpectFails && f.AsExpected():
		text = "(as expected) "
	case f.Spec.ExpectFails && f.Unexpected():
		text = "(but was expected to fail) "
	}
	if f.Implementation > 0 {
		text += fmt.Sprintf("(in implementation %d) ", f.Implementation)
	}
	if f.Spec.View != ir.Observational {
		text += "[" + f.Spec.View.String() + "] "
	}
	return text
}

// Vacuity words the warning about a premise that is never true.
func Vacuity(premise *ir.Formula) string {
	const format = "the spec is vacuous: it holds only because `%s` is never true where it is evaluated"
	return fmt.Sprintf(format, Shorten(premise.String(), 2*width))
}

// Evidence writes a spec's counterexample or witness.
func (p Page) Evidence(f *Finding) {
	title := "Counterexample to spec " + f.Spec.Name
	if f.Verdict == check.Holds {
		title = "Witness for spec " + f.Spec.Name
	}
	if f.Implementation > 0 {
		title += fmt.Sprint(" in implementation ", f.Implementation)
	}
	p.blank()
	fmt.Fprintln(p.Out, p.paint(bold, safe.Line(title+", "+length(f.Trace)+":")))
	p.prose(plain, "  ", Shorten(f.Spec.Formula.String(), 3*width))
	newTraceWriter(p, f.System, f.Spec.View).write(f.Details(), f.Spec.Formula)
}

// Warning writes a warning, and the run that leads to it.
func (p Page) Warning(o *Outcome, w explain.Warning) {
	d := w.Diagnostic
	d.Message = "warning: " + d.Message
	if d.Pos.Source == nil {
		d.Message = o.File + ": " + d.Message
	}
	fmt.Fprintln(p.Out, d)
	if w.Trace != nil {
		newTraceWriter(p, o.System, ir.Observational).write(w.Trace, nil)
	}
}

// Summary writes the closing count.
func (p Page) Summary(o *Outcome) {
	if len(o.Findings) == 0 {
		return
	}
	var hold, fail, expected, surprising, undecided int
	for _, f := range o.Findings {
		switch {
		case f.Verdict == check.Undecided:
			undecided++
		case f.Verdict == check.Holds && f.AsExpected():
			hold++
		case f.Verdict == check.Holds:
			surprising++
		case f.AsExpected():
			expected++
		default:
			fail++
		}
	}
	var parts []string
	add := func(n int, singular, plural string) {
		if n == 1 {
			parts = append(parts, "1 "+singular)
		} else if n > 1 {
			parts = append(parts, fmt.Sprint(n, " ", plural))
		}
	}
	add(hold, "holds", "hold")
	add(expected, "fails as expected", "fail as expected")
	add(fail, "fails", "fail")
	add(surprising, "holds but was expected to fail", "hold but were expected to fail")
	add(undecided, "is undecided", "are undecided")
	fmt.Fprintf(p.Out, "\n%s: %s\n", count(len(o.Findings), "spec"), strings.Join(parts, ", "))
}
