package draw

import (
	"fmt"
	"slices"

	"github.com/emicklei/dot"

	"ctlk/internal/ir"
)

// Diagram returns a state graph in DOT. The formula that colours it may be nil.
func Diagram(system *ir.System, d *Listing, formula *ir.Spec) string {
	c := newCanvas(system)
	// Laying out that many edges in ranks can take minutes.
	if len(d.Edges)+len(d.Links) > 1000 {
		c.Attrs("layout", "neato", "overlap", "false")
	}
	var constant, varying []*ir.Var
	for _, v := range d.Vars {
		if slices.ContainsFunc(d.Nodes, func(n Node) bool { return n.State[v.Index] != d.Nodes[0].State[v.Index] }) || len(d.Nodes) == 1 {
			varying = append(varying, v)
		} else if !v.Internal {
			constant = append(constant, v)
		}
	}
	legend := []string{"Initial states have a double border."}
	nodes := make([]dot.Node, len(d.Nodes))
	for i, n := range d.Nodes {
		nodes[i] = c.Node(fmt.Sprintf("%09d", i)).Attr("label", label(c.Values(varying, n.State)...))
		if n.Initial {
			markInitial(nodes[i])
		}
		switch {
		case n.Unfair:
			nodes[i].Attrs("style", "rounded,dashed", "color", "gray50", "fontcolor", "gray50")
		case n.CanHold && n.CanFail:
			nodes[i].Attr("fillcolor", mixedFill)
		case n.CanHold:
			nodes[i].Attr("fillcolor", trueFill)
		case n.CanFail:
			nodes[i].Attr("fillcolor", falseFill)
		}
	}
	for _, e := range d.Edges {
		if e.From == e.To {
			e.Actions = nil // they changed nothing, and their label would lie on the links
		}
		c.step(nodes[e.From], nodes[e.To], e.Actions)
	}
	for _, l := range d.Links {
		c.link(nodes[l.From], nodes[l.To], l.Agent.Name)
	}
	if slices.ContainsFunc(d.Nodes, func(n Node) bool { return n.Unfair }) {
		legend = append(legend, "Grey states begin no fair run.")
	}
	if len(d.Links) > 0 {
		legend = append(legend, "Dashed lines join states that an agent cannot tell apart.")
	}
	if formula != nil {
		legend = append(legend, "Green where true, red where false, yellow where merged states differ:", "  "+formula.Formula.String())
	}
	for _, value := range c.Values(constant, d.Nodes[0].State) {
		legend = append(legend, "Everywhere: "+value)
	}
	c.Attr("label", label(append(legend, "")...))
	return c.String()
}
