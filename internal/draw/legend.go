package draw

import (
	"fmt"
	"slices"
)

// legendWidth leaves room in a line for an indent.
const legendWidth = longestLine - 4

// mostListedClasses bounds the classes of one agent whose observations the legend gives.
const mostListedClasses = 16

// legend says what the marks mean, and what the nodes leave out.
func (d *diagram) legend() []string {
	var lines []string
	if d.As != nil {
		lines = append(lines, fmt.Sprintf("The model as %s sees it, with a node for each observation.", d.As.Name))
	}
	lines = append(lines, "Initial states have a double border.")
	if len(d.unfairNodes()) > 0 {
		lines = append(lines, "Grey states begin no fair run.")
	}
	if slices.ContainsFunc(slices.Concat(d.entering, d.leaving), func(shared []string) bool { return shared != nil }) {
		lines = append(lines, `"in:" and "out:" give the actions of all the edges into, or out of, a node.`)
	}
	if len(d.Formulas) > 0 {
		lines = append(lines, "Formula: "+d.Formulas[0].Formula.String(), d.colourKey())
	}
	first := d.Nodes[0].Values
	lines = append(lines, headed("Everywhere:", d.speller.spell(d.constant, first), legendWidth)...)
	if d.relative {
		head := "Unless a node or its box says otherwise:"
		lines = append(lines, headed(head, d.speller.spell(d.varying, first), legendWidth)...)
	}
	for agent := range d.Agents {
		lines = append(lines, d.classKey(agent)...)
	}
	return append(wrapEach(lines, legendWidth), "")
}

func (d *diagram) colourKey() string {
	switch {
	case d.As != nil:
		return "Green where the agent knows it, red where it knows it false, else yellow."
	case d.Merges():
		return "Green where true, red where false, yellow where merged states differ."
	}
	return "Green where true, red where false."
}

func (d *diagram) classKey(number int) []string {
	agent, classes := d.Agents[number], d.Classes[number]
	key := []string{agent.Name + " cannot tell apart the states of one class."}
	seen := newSpeller(d.System, d.Seen(agent))
	if number == 0 && d.boxedAgent || len(seen.vars) < len(agent.Shown()) || len(classes) > mostListedClasses {
		return key
	}
	for i, class := range classes {
		head := fmt.Sprintf("In class %d it sees", i)
		key = append(key, headed(head, seen.spell(seen.all(), class.Values), legendWidth)...)
	}
	return key
}
