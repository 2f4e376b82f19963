package report

import (
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Page is where text goes.
type Page struct {
	Out    io.Writer
	Colour bool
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

// Clean keeps control codes in a model's text away from the terminal.
func Clean(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return ' '
		}
		return r
	}, text)
}

func (p Page) blank() { fmt.Fprintln(p.Out) }

// flow writes a label, then the pieces with a space between them, breaking lines
// only between pieces and indenting each to the end of the label.
func (p Page) flow(s style, label string, pieces []string) {
	indent := utf8.RuneCountInString(label)
	var line strings.Builder
	line.WriteString(p.paint(s, Clean(label)))
	column := indent
	for i, piece := range pieces {
		length := utf8.RuneCountInString(piece)
		if i > 0 && column+1+length > width {
			line.WriteString("\n" + strings.Repeat(" ", indent))
			column = indent
		} else if i > 0 {
			line.WriteByte(' ')
			column++
		}
		line.WriteString(Clean(piece))
		column += length
	}
	fmt.Fprintln(p.Out, strings.TrimRight(line.String(), " "))
}

func (p Page) prose(s style, label, text string) { p.flow(s, label, strings.Fields(text)) }

func (p Page) list(label string, items []string) {
	pieces := make([]string, len(items))
	for i, item := range items {
		if pieces[i] = item; i+1 < len(items) {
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
