package ir

import (
	"fmt"
	"sort"
	"strings"
	"sync"
	"unicode/utf8"

	"ctlk/internal/safe"
)

// A Source is a named text in UTF-8 whose lines end in "\n".
type Source struct {
	Name string
	Text string

	index      sync.Once
	lineStarts []int
}

// At returns the position of a byte of s.
func (s *Source) At(offset int) Pos { return Pos{s, min(offset, len(s.Text))} }

// A Pos is a place in a Source. The zero Pos is nowhere.
type Pos struct {
	Source *Source
	Offset int
}

// Line returns the number of p's line from 1, or 0 if p is nowhere.
func (p Pos) Line() int {
	s := p.Source
	if s == nil {
		return 0
	}
	s.index.Do(func() {
		offset := 0
		for line := range strings.SplitAfterSeq(s.Text, "\n") {
			s.lineStarts = append(s.lineStarts, offset)
			offset += len(line)
		}
	})
	return sort.SearchInts(s.lineStarts, p.Offset+1)
}

// split returns the text of p's line before p, and from p on.
func (p Pos) split() (before, after string) {
	text := p.Source.Text
	after, _, _ = strings.Cut(text[p.Offset:], "\n")
	return text[strings.LastIndexByte(text[:p.Offset], '\n')+1 : p.Offset], after
}

// Column returns p's place in its line, in characters from 1, or 0 if p is nowhere.
func (p Pos) Column() int {
	if p.Source == nil {
		return 0
	}
	before, _ := p.split()
	return utf8.RuneCountInString(before) + 1
}

// String returns "file:line:column".
func (p Pos) String() string {
	if p.Source == nil {
		return ""
	}
	return fmt.Sprintf("%s:%d:%d", p.Source.Name, p.Line(), p.Column())
}

// A Diagnostic is a message about a place in a model.
type Diagnostic struct {
	Pos     Pos
	Message string
}

// Headline returns "file:line:column: message".
func (d Diagnostic) Headline() string {
	if d.Pos.Source == nil {
		return d.Message
	}
	return d.Pos.String() + ": " + d.Message
}

// String returns the headline, then the source line with a caret under the place.
// It is safe to show on a terminal.
func (d Diagnostic) String() string {
	headline := safe.Text(d.Headline())
	if d.Pos.Source == nil {
		return headline
	}
	before, after := d.Pos.excerpt()
	if strings.TrimSpace(before+after) == "" {
		return headline
	}
	indent := strings.Repeat(" ", utf8.RuneCountInString(before))
	return fmt.Sprintf("%s\n    %s%s\n    %s^", headline, before, after, indent)
}

// excerpt is like split, but short and safe to show.
func (p Pos) excerpt() (before, after string) {
	const context = 70 // generated models can have megabytes on one line
	before, after = p.split()
	if runes := []rune(before); len(runes) > context {
		before = "..." + string(runes[len(runes)-context:])
	}
	if runes := []rune(after); len(runes) > context {
		after = string(runes[:context]) + "..."
	}
	return safe.Line(before), safe.Line(after)
}

// Diagnostics is the error that front ends return.
type Diagnostics []Diagnostic

// maxDiagnostics is as many errors as a person reads before fixing some.
const maxDiagnostics = 20

// Add records an error, once for each place: expansion visits a place many times.
func (ds *Diagnostics) Add(pos Pos, message string) {
	for _, d := range *ds {
		if d.Pos == pos && (pos.Source != nil || d.Message == message) {
			return
		}
	}
	if !ds.Full() {
		*ds = append(*ds, Diagnostic{pos, message})
	}
}

// Full reports whether there are enough errors to stop looking for more.
func (ds Diagnostics) Full() bool { return len(ds) >= maxDiagnostics }

// Err returns the errors, each file's in the order of its text, or nil if there are none.
func (ds Diagnostics) Err() error {
	if len(ds) == 0 {
		return nil
	}
	rank := map[*Source]int{}
	for _, d := range ds {
		if _, seen := rank[d.Pos.Source]; !seen {
			rank[d.Pos.Source] = len(rank)
		}
	}
	sort.SliceStable(ds, func(i, j int) bool {
		a, b := ds[i].Pos, ds[j].Pos
		if a.Source != b.Source {
			return rank[a.Source] < rank[b.Source]
		}
		return a.Offset < b.Offset
	})
	return ds
}

func (ds Diagnostics) Error() string {
	lines := make([]string, len(ds))
	for i, d := range ds {
		lines[i] = d.String()
	}
	return strings.Join(lines, "\n")
}
