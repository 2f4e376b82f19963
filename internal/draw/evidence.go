package draw

import (
	"fmt"
	"strings"

	"github.com/emicklei/dot"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/report"
)

// linkColours are from the Okabe-Ito palette, which suits colour-blind readers.
var linkColours = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"}

// Evidence returns a tree of evidence as a picture. Runs share the nodes of a common beginning.
func Evidence(finding *report.Finding) *dot.Graph {
	t := tree{
		graph:   newCanvas(),
		speller: report.NewSpeller(finding.System),
		named:   finding.System.Named(),
		nodes:   map[string]*treeNode{},
		colours: map[string]string{},
	}
	t.run(finding.Details(), nil)
	for _, n := range t.nodes {
		n.Attr("label", label(n.lines...))
	}
	title := []string{fmt.Sprintf("Spec %s %v:", finding.Spec.Name, finding.Verdict)}
	title = append(title, wrap(finding.Spec.Formula.String(), legendWidth)...)
	title = append(title, "Each state after the first lists what changed.", "")
	t.graph.Attrs("label", label(title...), "nodesep", "0.5")
	return t.graph
}

type tree struct {
	graph   *dot.Graph
	speller report.Speller
	named   []*ir.Var
	first   explain.State
	nodes   map[string]*treeNode // by their parent and state
	colours map[string]string    // by agent
}

type treeNode struct {
	dot.Node
	lines []string
	facts map[string]bool
}

// run draws a trace that starts at a node, or else at an initial state, and returns its last node.
func (t *tree) run(trace *explain.Trace, start *treeNode) *treeNode {
	nodes := make([]*treeNode, len(trace.Steps))
	for i, step := range trace.Steps {
		switch {
		case i > 0:
			nodes[i] = t.successor(nodes[i-1], trace.Steps[i-1].State, step)
		case start != nil:
			nodes[i] = start
		default:
			nodes[i] = t.initial(step.State)
		}
		for _, fact := range step.Facts {
			nodes[i].note(fact)
		}
	}
	last := nodes[len(nodes)-1]
	if trace.Loop >= 0 {
		labelEdge(t.graph.Edge(last.Node, nodes[trace.Loop].Node), append([]string{"for ever"}, trace.LoopActions...)...)
	}
	for i, step := range trace.Steps {
		for _, b := range step.Branches {
			t.branch(nodes[i], b)
		}
	}
	return last
}

func (t *tree) branch(from *treeNode, b *explain.Branch) {
	who := strings.Join(ir.Names(b.Agents), ", ")
	switch b.Kind {
	case explain.Future:
		t.run(b.Trace, from)
	case explain.Compliant:
		labelEdge(t.link(from, t.run(b.Trace, nil), who), who+" is not red there")
	default:
		labelEdge(t.link(from, t.run(b.Trace, nil), who), "same to "+who)
	}
}

// link joins two nodes in the colour of some agents.
func (t *tree) link(a, b *treeNode, who string) dot.Edge {
	if t.colours[who] == "" {
		t.colours[who] = linkColours[len(t.colours)%len(linkColours)]
	}
	e := t.graph.Edge(a.Node, b.Node)
	e.Attrs("dir", "none", "style", "dashed", "penwidth", "1.6", "constraint", "false")
	e.Attrs("color", t.colours[who], "fontcolor", t.colours[who])
	return e
}

func (t *tree) node(key string, lines []string) (n *treeNode, isNew bool) {
	if t.nodes[key] != nil {
		return t.nodes[key], false
	}
	t.nodes[key] = &treeNode{t.graph.Node(id(len(t.nodes))), wrapEach(lines, valueWidth), map[string]bool{}}
	return t.nodes[key], true
}

func (t *tree) initial(state explain.State) *treeNode {
	lines := t.speller.Values(t.named, state)
	if t.first == nil {
		t.first = state
	} else {
		lines = append([]string{"as the first start, but"}, t.speller.Changes(t.named, t.first, state)...)
	}
	n, _ := t.node(fmt.Sprint(state), lines)
	markInitial(n.Node)
	return n
}

func (t *tree) successor(parent *treeNode, before explain.State, step *explain.Step) *treeNode {
	lines := t.speller.Changes(t.named, before, step.State)
	if len(lines) == 0 {
		lines = []string{"no variable changes"}
	}
	n, isNew := t.node(fmt.Sprint(parent.ID(), step.State), lines)
	if isNew {
		labelEdge(t.graph.Edge(parent.Node, n.Node), step.Actions...)
	}
	return n
}

func (n *treeNode) note(fact explain.Fact) {
	line := fmt.Sprintf("%v: %v", fact.Holds, fact.Formula)
	if n.facts[line] {
		return
	}
	if len(n.facts) == 0 {
		n.lines = append(n.lines, "")
		n.Attr("fillcolor", trueFill)
	}
	n.facts[line] = true
	n.lines = append(n.lines, line)
	if !fact.Holds {
		n.Attr("fillcolor", falseFill)
	}
}
