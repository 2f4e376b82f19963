package draw

import (
	"slices"
	"strings"

	"ctlk/internal/ir"
)

// valueWidth is where a long value is wrapped.
const valueWidth = 48

// A speller writes the values of some variables briefly. It knows a variable by its place among them.
type speller struct {
	vars    []*ir.Var
	names   []elementName
	lengths map[elementName]int // of each array, under its name with no index
}

// An elementName is a name split around its last index: "site[", "1", "].up". Any other is all prefix.
type elementName struct{ prefix, index, suffix string }

func splitName(v *ir.Var) elementName {
	open, end := strings.LastIndex(v.Name, "["), strings.LastIndex(v.Name, "]")
	if v.Type.Kind == ir.Composite || v.Definition != nil || open < 0 || end < open {
		return elementName{prefix: v.Name}
	}
	return elementName{v.Name[:open+1], v.Name[open+1 : end], v.Name[end:]}
}

func (n elementName) array() elementName { return elementName{prefix: n.prefix, suffix: n.suffix} }

func newSpeller(system *ir.System, vars []*ir.Var) speller {
	s := speller{vars: vars, lengths: map[elementName]int{}}
	for _, v := range vars {
		s.names = append(s.names, splitName(v))
	}
	for _, v := range system.Vars {
		s.lengths[splitName(v).array()]++
	}
	return s
}

// all returns the place of each variable.
func (s speller) all() []int {
	places := make([]int, len(s.vars))
	for i := range places {
		places[i] = i
	}
	return places
}

// spell returns "x = 1" for each of the places. Elements with one value share an entry: "a[0,2] = 1", or
// "a[_] = 1" if that is all of them.
func (s speller) spell(places []int, values []int64) []string {
	type entry struct {
		array elementName
		value string
	}
	var entries []entry
	indices := map[entry][]string{}
	for _, i := range places {
		e := entry{s.names[i].array(), s.vars[i].Type.Format(values[i])}
		if indices[e] == nil {
			entries = append(entries, e)
		}
		indices[e] = append(indices[e], s.names[i].index)
	}
	texts := make([]string, len(entries))
	for i, e := range entries {
		index := strings.Join(indices[e], ",")
		if len(indices[e]) > 1 && len(indices[e]) == s.lengths[e.array] {
			index = "_"
		}
		texts[i] = e.array.prefix + index + e.array.suffix + " = " + e.value
	}
	return texts
}

// differences is like spell, for just what differs from other values.
func (s speller) differences(places []int, values, other []int64) []string {
	var plain []int
	var composite []string
	for _, i := range places {
		switch v := s.vars[i]; {
		case values[i] == other[i]:
		case v.Type.Kind == ir.Composite:
			composite = append(composite, v.Type.Values.Changes(v.Name, other[i], values[i])...)
		default:
			plain = append(plain, i)
		}
	}
	return append(s.spell(plain, values), composite...)
}

func wrapEach(texts []string, width int) (lines []string) {
	for _, text := range texts {
		lines = append(lines, wrap(text, width)...)
	}
	return lines
}

// paragraph joins the texts that spell returns into lines. A field after another of its record loses the
// record's name: "site[1].up = True, .vote = yes".
func paragraph(texts []string, width int) []string {
	short := make([]string, len(texts))
	previous := ""
	for i, text := range texts {
		name, _, _ := strings.Cut(text, " = ")
		record := name[:max(0, strings.LastIndex(name, "."))]
		short[i] = text
		if record == previous {
			short[i] = text[len(record):]
		}
		previous = record
	}
	return wrapEach(fill(short, ",", width), width)
}

// headed joins texts into lines, with a head before the first. It is empty if there are none.
func headed(head string, texts []string, width int) []string {
	if len(texts) == 0 {
		return nil
	}
	return wrapEach(fill(append([]string{head + " " + texts[0]}, texts[1:]...), ",", width), width)
}

// splitConstant sorts places into those where all the nodes have one value, and the others.
func splitConstant(places []int, nodes []*Node) (constant, varying []int) {
	for _, i := range places {
		if slices.ContainsFunc(nodes, func(n *Node) bool { return n.Values[i] != nodes[0].Values[i] }) {
			varying = append(varying, i)
		} else {
			constant = append(constant, i)
		}
	}
	return constant, varying
}
