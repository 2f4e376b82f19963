package ir

import (
	"fmt"
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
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

// String returns "file:line:column", counting columns in characters from 1.
func (p Pos) String() string {
	if p.Source == nil {
		return ""
	}
	before, _ := p.split()
	return fmt.Sprintf("%s:%d:%d", p.Source.Name, p.Line(), utf8.RuneCountInString(before)+1)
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
func (d Diagnostic) String() string {
	if d.Pos.Source == nil {
		return d.Message
	}
	const context = 70 // generated models can have megabytes on one line
	head, tail := d.Pos.split()
	before, after := []rune(head), []rune(tail)
	if len(before) > context {
		before = append([]rune("..."), before[len(before)-context:]...)
	}
	if len(after) > context {
		after = append(after[:context], []rune("...")...)
	}
	line := strings.Map(printable, string(before)+string(after))
	if strings.TrimSpace(line) == "" {
		return d.Headline()
	}
	return fmt.Sprintf("%s\n    %s\n    %s^", d.Headline(), line, strings.Repeat(" ", len(before)))
}

// printable keeps the caret in line, and control codes away from the terminal.
func printable(r rune) rune {
	if r < ' ' || (0x7f <= r && r <= 0xa0) {
		return ' '
	}
	return r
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
