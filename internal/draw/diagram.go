package draw

import (
	"fmt"
	"slices"
	"strings"

	"github.com/emicklei/dot"
)

// A node with more lines than this lists only how it differs from the first node.
const mostWholeLines = 6

// A diagram is a Listing on its way to being a picture.
type diagram struct {
	*Listing
	graph   *dot.Graph
	speller speller
	arrows
	drawn []dot.Node

	constant, varying []int     // places among Vars
	relative          bool      // nodes list only how they differ from the first
	boxedAgent        bool      // the boxes are the classes of the first agent
	badges            [][]badge // of each node
}

// DOT returns the graph as a picture, coloured by its first formula.
func (l *Listing) DOT() *dot.Graph {
	if len(l.Nodes) == 0 {
		g := newCanvas()
		g.Attr("label", label("The model has no initial state."))
		return g
	}
	d := &diagram{Listing: l, graph: newCanvas(), speller: newSpeller(l.System, l.Vars)}
	d.arrows = newArrows(l)
	d.chooseValues()
	boxes := d.chooseBoxes(chooseLayout(d.graph, l.Nodes, d.edges))
	d.chooseBadges()
	d.drawn = make([]dot.Node, len(l.Nodes))
	for i, b := range boxes {
		d.drawBox(i, b)
	}
	d.drawEdges(d.graph, d.drawn)
	d.graph.Attr("label", label(d.legend()...))
	return d.graph
}

func (d *diagram) nodesAt(numbers []int) []*Node {
	nodes := make([]*Node, len(numbers))
	for i, number := range numbers {
		nodes[i] = &d.Nodes[number]
	}
	return nodes
}

func (d *diagram) chooseValues() {
	d.constant, d.varying = splitConstant(d.speller.all(), d.nodesAt(upTo(len(d.Nodes))))
	if len(d.Nodes) == 1 {
		d.constant, d.varying = nil, d.constant
		return
	}
	d.relative = slices.ContainsFunc(d.Nodes, func(n Node) bool {
		return len(wrapEach(d.speller.spell(d.varying, n.Values), valueWidth)) > mostWholeLines
	})
}

func (d *diagram) drawBox(number int, b box) {
	parent := d.graph
	if len(b.title) > 0 {
		parent = d.graph.Subgraph(id(number), dot.ClusterOption{})
		parent.Attrs("label", label(b.title...), "labeljust", "l", "fontname", font, "fontsize", "11")
		parent.Attrs("style", "rounded,filled", "color", "gray60", "fillcolor", b.fill)
	}
	for _, i := range b.nodes {
		d.drawn[i] = parent.Node(id(i))
		d.labelNode(i, b.varying)
		styleNode(d.drawn[i], &d.Nodes[i])
	}
}

func (d *diagram) labelNode(i int, varying []int) {
	var lines []string
	if d.relative {
		lines = paragraph(d.speller.differences(varying, d.Nodes[i].Values, d.Nodes[0].Values), valueWidth)
	} else {
		lines = wrapEach(d.speller.spell(varying, d.Nodes[i].Values), valueWidth)
	}
	if len(lines) == 0 && d.relative {
		lines = []string{"as in the legend"}
	}
	lines = slices.Concat(headed("in:", d.entering[i], valueWidth), lines, headed("out:", d.leaving[i], valueWidth))
	if len(d.badges[i]) == 0 {
		d.drawn[i].Attr("label", label(lines...))
		return
	}
	var table strings.Builder
	table.WriteString(`<table border="0" cellspacing="1" cellpadding="1">`)
	fmt.Fprintf(&table, `<tr><td align="left">%s</td></tr>`, cellText(lines...))
	for j, b := range d.badges[i] {
		if j == mostLines {
			break
		}
		colour := classFills[(b.agent+b.class)%len(classFills)]
		fmt.Fprintf(&table, `<tr><td align="left" bgcolor="%s">%s</td></tr>`, colour, cellText(d.className(b)))
	}
	d.drawn[i].Attr("label", dot.HTML(table.String()+"</table>"))
}

func styleNode(drawn dot.Node, n *Node) {
	if n.Initial {
		markInitial(drawn)
	}
	switch {
	case !n.Fair:
		drawn.Attrs("style", "rounded,dashed,filled", "color", "gray50", "fontcolor", "gray50")
	case len(n.Truth) == 0:
	case !n.Truth[0].CanFail:
		drawn.Attr("fillcolor", trueFill)
	case !n.Truth[0].CanHold:
		drawn.Attr("fillcolor", falseFill)
	default:
		drawn.Attr("fillcolor", mixedFill)
	}
}

// upTo returns the numbers from 0 to n-1.
func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}
