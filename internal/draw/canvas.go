// Package draw turns state graphs and evidence into Graphviz pictures.
package draw

import (
	"strings"

	"github.com/emicklei/dot"

	"ctlk/internal/ir"
	"ctlk/internal/report"
)

// agentColours are from the Okabe-Ito palette, which suits colour-blind readers.
var agentColours = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7f3c8d", "#8c6d31"}

const (
	trueFill  = "#d4efd9"
	falseFill = "#f9d7d4"
	mixedFill = "#fcf0c8"
	font      = "Helvetica"
)

type canvas struct {
	*dot.Graph
	report.Speller
	colours map[string]string // by agent
}

func newCanvas(system *ir.System) *canvas {
	c := &canvas{dot.NewGraph(dot.Directed), report.NewSpeller(system), map[string]string{}}
	c.Attrs("fontname", font, "fontsize", "11", "labelloc", "t", "labeljust", "l", "nodesep", "0.5")
	c.NodeInitializer(func(n dot.Node) {
		n.Attrs("shape", "box", "style", "rounded,filled", "fillcolor", "white", "fontname", font, "fontsize", "10")
	})
	c.EdgeInitializer(func(e dot.Edge) { e.Attrs("fontname", font, "fontsize", "9") })
	return c
}

// escaper stops Graphviz from reading the model's text as escapes or entities.
var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", " ")

// label makes left-aligned lines of plain text.
func label(lines ...string) dot.Literal {
	const longestLine, mostLines = 90, 100 // Graphviz refuses very long strings
	if len(lines) > mostLines {
		lines = append(lines[:mostLines:mostLines], "...")
	}
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(escaper.Replace(report.Clean(report.Shorten(line, longestLine))) + `\l`)
	}
	return dot.Literal(`"` + text.String() + `"`)
}

func markInitial(n dot.Node) { n.Attrs("peripheries", "2") }

func (c *canvas) step(from, to dot.Node, actions []string) {
	padded := make([]string, len(actions))
	for i, action := range actions {
		padded[i] = " " + action
	}
	c.Edge(from, to).Attr("label", label(padded...))
}

// link joins two nodes that look the same to someone.
func (c *canvas) link(a, b dot.Node, who string) dot.Edge {
	if c.colours[who] == "" {
		c.colours[who] = agentColours[len(c.colours)%len(agentColours)]
	}
	e := c.Edge(a, b).Attr("label", label(" "+who))
	e.Attrs("dir", "none", "style", "dashed", "penwidth", "1.6", "constraint", "false", "color", c.colours[who], "fontcolor", c.colours[who])
	return e
}
