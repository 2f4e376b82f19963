package draw

import (
	"fmt"
	"slices"
)

// classFills are pale, and neither the green, red nor yellow of truth.
var classFills = []string{"#cfe3f5", "#e6d5f0", "#fbdcc0", "#c9ecea", "#f3d3e5", "#dedede", "#d3d6fa", "#e8dfcf"}

// mostBoxes bounds the parts of a graph that are drawn in boxes.
const mostBoxes = 64

// A badge says that a node is in a class.
type badge struct{ agent, class int }

// A box is nodes that are drawn together, under what they have in common.
type box struct {
	nodes   []int
	varying []int
	title   []string
	fill    string
}

// chooseBoxes boxes the classes of the first agent, or else the parts of the graph, if the layout can.
func (d *diagram) chooseBoxes(ranked bool) []box {
	if ranked && len(d.Agents) > 0 && d.canBox(d.Classes[0]) {
		d.boxedAgent = true
		return d.classBoxes()
	}
	parts := components(len(d.Nodes), d.edges)
	if len(parts) > 1 && ranked && !slices.ContainsFunc(d.edges, d.needsLabel) {
		pack(d.graph)
	}
	if !ranked || len(parts) == 1 || len(parts) > mostBoxes {
		return []box{{nodes: upTo(len(d.Nodes)), varying: d.varying}}
	}
	boxes := make([]box, len(parts))
	for i, part := range parts {
		boxes[i] = box{nodes: part, varying: d.varying}
		if len(part) > 1 {
			constant, varying := splitConstant(d.varying, d.nodesAt(part))
			title := paragraph(d.speller.spell(constant, d.Nodes[part[0]].Values), legendWidth)
			boxes[i] = box{part, varying, title, "white"}
		}
	}
	return boxes
}

// canBox reports whether classes are disjoint, and the graph so small that boxes leave it readable.
func (d *diagram) canBox(classes []Class) bool {
	memberships := 0
	for _, class := range classes {
		memberships += len(class.Nodes)
	}
	return len(d.Nodes) <= mostBoxes && memberships == len(d.Nodes)-len(d.unfairNodes())
}

func (d *diagram) unfairNodes() []int {
	return slices.DeleteFunc(upTo(len(d.Nodes)), func(i int) bool { return d.Nodes[i].Fair })
}

func (d *diagram) classBoxes() []box {
	seen := d.Seen(d.Agents[0])
	unseen := slices.DeleteFunc(slices.Clone(d.varying), func(i int) bool { return slices.Contains(seen, d.Vars[i]) })
	boxes := []box{{nodes: d.unfairNodes(), varying: d.varying}}
	speller := newSpeller(d.System, seen)
	for i, class := range d.Classes[0] {
		observation := wrapEach(speller.spell(speller.all(), class.Values), valueWidth)
		title := append([]string{d.className(badge{0, i})}, observation...)
		boxes = append(boxes, box{class.Nodes, unseen, title, classFills[i%len(classFills)] + "80"})
	}
	return boxes
}

func (d *diagram) className(b badge) string {
	return fmt.Sprintf("%s: class %d", d.Agents[b.agent].Name, b.class)
}

func (d *diagram) chooseBadges() {
	d.badges = make([][]badge, len(d.Nodes))
	for agent, classes := range d.Classes {
		if agent == 0 && d.boxedAgent {
			continue
		}
		for i, class := range classes {
			for _, node := range class.Nodes {
				d.badges[node] = append(d.badges[node], badge{agent, i})
			}
		}
	}
}
