package draw

import (
	"fmt"
	"strings"

	"github.com/emicklei/dot"

	"ctlk/internal/report"
	"ctlk/internal/safe"
)

const (
	trueFill  = "#d4efd9"
	falseFill = "#f9d7d4"
	mixedFill = "#fcf0c8"
	font      = "Helvetica"
)

// Graphviz refuses very long strings.
const (
	longestLine = 90
	mostLines   = 100
)

// newCanvas returns an empty picture with the fonts and shapes that all share.
func newCanvas() *dot.Graph {
	g := dot.NewGraph(dot.Directed)
	g.Attrs("fontname", font, "fontsize", "11", "labelloc", "t", "labeljust", "l")
	g.NodeInitializer(func(n dot.Node) {
		n.Attrs("shape", "box", "style", "rounded,filled", "fillcolor", "white", "fontname", font, "fontsize", "10")
	})
	return g
}

// id pads a number, since package dot writes nodes and clusters in the order of their ids.
func id(number int) string { return fmt.Sprintf("%09d", number) }

func markInitial(n dot.Node) { n.Attr("peripheries", "2") }

func labelEdge(e dot.Edge, lines ...string) {
	if len(lines) == 0 {
		return
	}
	padded := make([]string, len(lines))
	for i, line := range lines {
		padded[i] = " " + line
	}
	e.Attrs("label", label(padded...), "fontname", font, "fontsize", "9")
}

// These stop Graphviz from reading a model's text as escapes, entities or tags.
var (
	stringEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	tableEscaper  = strings.NewReplacer(`\`, `\\`, "&", "&amp;", "<", "&lt;", ">", "&gt;", "]", "&#93;")
)

// label makes left-aligned lines of plain text.
func label(lines ...string) dot.Literal {
	return dot.Literal(`"` + joinLines(lines, stringEscaper, `\l`) + `"`)
}

// cellText is like label, for a cell of a table.
func cellText(lines ...string) string { return joinLines(lines, tableEscaper, `<br align="left"/>`) }

func joinLines(lines []string, escaper *strings.Replacer, end string) string {
	if len(lines) > mostLines {
		lines = append(lines[:mostLines:mostLines], "...")
	}
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(escaper.Replace(report.Shorten(safe.Line(line), longestLine)))
		text.WriteString(end)
	}
	return text.String()
}

// fill joins pieces into lines of about a width.
func fill(pieces []string, separator string, width int) (lines []string) {
	for i, piece := range pieces {
		if i < len(pieces)-1 {
			piece += separator
		}
		last := len(lines) - 1
		if i == 0 || len(lines[last])+1+len(piece) > width {
			lines = append(lines, piece)
		} else {
			lines[last] += " " + piece
		}
	}
	return lines
}

// wrap breaks text at spaces, and indents all lines but the first.
func wrap(text string, width int) []string {
	lines := fill(strings.Split(text, " "), "", width)
	for i := 1; i < len(lines); i++ {
		lines[i] = "    " + lines[i]
	}
	return lines
}
