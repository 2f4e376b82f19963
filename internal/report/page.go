package report

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"ctlk/internal/safe"
)

// A Page is where text goes.
type Page struct {
	Out    io.Writer
	Colour bool
	Full   bool // fold no steps, and leave out no variables
}

// width is fixed, so that the same input always gives the same output.
const width = 100

type style string

const (
	plain  style = ""
	bold   style = "1"
	red    style = "31"
	green  style = "32"
	yellow style = "33"
)

func (p Page) paint(s style, text string) string {
	if !p.Colour || s == plain {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[0m"
}

func (p Page) blank() { fmt.Fprintln(p.Out) }

// flow writes a label, then the pieces with a space between them, breaking lines
// only between pieces and indenting each to the end of the label.
func (p Page) flow(s style, label string, pieces []string) {
	indent := utf8.RuneCountInString(label)
	var line strings.Builder
	line.WriteString(p.paint(s, label))
	column := indent
	for i, piece := range pieces {
		piece = safe.Line(piece)
		length := utf8.RuneCountInString(piece)
		if i > 0 && column+1+length > width {
			line.WriteString("\n" + strings.Repeat(" ", indent))
			column = indent
		} else if i > 0 {
			line.WriteByte(' ')
			column++
		}
		line.WriteString(piece)
		column += length
	}
	fmt.Fprintln(p.Out, strings.TrimRight(line.String(), " "))
}

func (p Page) prose(s style, label, text string) { p.flow(s, label, strings.Fields(text)) }

func (p Page) list(label string, items []string) {
	pieces := make([]string, len(items))
	for i, item := range items {
		pieces[i] = item
		if i+1 < len(items) {
			pieces[i] += ","
		}
	}
	p.flow(plain, label, pieces)
}

// Shorten cuts text to at most that many characters.
func Shorten(text string, longest int) string {
	if utf8.RuneCountInString(text) <= longest {
		return text
	}
	return strings.TrimRight(string([]rune(text)[:longest-3]), " ") + "..."
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
