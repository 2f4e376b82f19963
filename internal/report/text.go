package report

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
)

// Heading writes the model's size.
func (p Page) Heading(o *Outcome) {
	noun := "states"
	if o.States.IsInt64() && o.States.Int64() == 1 {
		noun = "state"
	}
	fmt.Fprintf(p.Out, "%s: %v reachable %s\n\n", Clean(o.File), o.States, noun)
}

// Verdict writes one spec's line, and its notes.
func (p Page) Verdict(system *ir.System, r check.Result) {
	const longestAligned, indent = 24, "           "
	nameWidth := 0
	for _, spec := range system.Specs {
		nameWidth = max(nameWidth, min(longestAligned, utf8.RuneCountInString(spec.Name)))
	}
	colour, remark := red, ""
	switch {
	case r.Verdict == check.Undecided:
		colour = yellow
	case r.AsExpected() && r.Spec.ExpectFails:
		colour, remark = green, "(as expected) "
	case r.AsExpected():
		colour = green
	case r.Spec.ExpectFails:
		remark = "(but was expected to fail) "
	}
	if r.Spec.View != ir.Observational {
		remark += "[" + r.Spec.View.String() + "] "
	}
	rest := fmt.Sprintf("%-*s  %s", nameWidth, r.Spec.Name, remark)
	rest += Shorten(r.Spec.Formula.String(), max(20, width-len(indent)-utf8.RuneCountInString(rest)))
	fmt.Fprintf(p.Out, "%s%s%s\n", p.paint(colour, r.Verdict.String()), indent[len(r.Verdict.String()):], Clean(rest))
	if r.Reason != "" {
		p.prose(plain, indent+"reason: ", r.Reason)
	}
	for _, premise := range r.Vacuous {
		p.prose(yellow, indent+"warning: ", Vacuity(premise))
	}
	for _, note := range r.Notes {
		p.prose(plain, indent+"note: ", note)
	}
}

// Vacuity words the warning about a premise that is never true.
func Vacuity(premise *ir.Formula) string {
	return fmt.Sprintf("the spec is vacuous: it holds only because `%s` is never true where it is evaluated", Shorten(premise.String(), 2*width))
}

// Evidence writes a spec's counterexample or witness.
func (p Page) Evidence(system *ir.System, f *Finding) {
	kind := "Counterexample to"
	if f.Verdict == check.Holds {
		kind = "Witness for"
	}
	p.blank()
	fmt.Fprintln(p.Out, p.paint(bold, Clean(fmt.Sprintf("%s spec %s, %s:", kind, f.Spec.Name, length(f.Trace)))))
	p.prose(plain, "  ", Shorten(f.Spec.Formula.String(), 3*width))
	newTeller(p, system, f.Spec.View).tell(f.Details())
}

// Warning writes a warning, and the run that leads to it.
func (p Page) Warning(o *Outcome, w explain.Warning) {
	d := w.Diagnostic
	if d.Message = "warning: " + d.Message; d.Pos.Source == nil {
		d.Message = o.File + ": " + d.Message
	}
	fmt.Fprintln(p.Out, Clean(d.String()))
	if w.Trace != nil {
		newTeller(p, o.System, ir.Observational).tell(w.Trace)
	}
}

// Summary writes the closing count.
func (p Page) Summary(o *Outcome) {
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
