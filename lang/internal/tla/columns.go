package tla

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// A column is a scalar part of a state function, with its value for each value of the whole.
type column struct {
	name string // in TLA+
	ir.Type
	values []int64
}

var boolean = ir.Type{Kind: ir.Bool, Hi: 1, Names: []string{"FALSE", "TRUE"}}

// columns splits the values of a named expression into scalars that tell them apart:
// functions by their keys, and sets by their elements.
func columns(name string, values []value.Value) []column {
	all := func(test func(value.Value) bool) bool {
		return !slices.ContainsFunc(values, func(v value.Value) bool { return !test(v) })
	}
	var parts []column
	switch {
	case all(func(v value.Value) bool { return value.Equal(v, values[0]) }):
	case all(value.Value.IsBool):
		parts = []column{{name, boolean, mapped(values, value.Value.Int)}}
	case all(value.Value.IsInt):
		numbers := mapped(values, value.Value.Int)
		parts = []column{{name, ir.Type{Kind: ir.Int, Lo: slices.Min(numbers), Hi: slices.Max(numbers)}, numbers}}
	case all(func(v value.Value) bool { return sameDomain(v, values[0]) }):
		for i := range values[0].Results() {
			results := mapped(values, func(v value.Value) value.Value { return v.Results()[i] })
			parts = append(parts, columns(name+selector(values[0].Key(i)), results)...)
		}
	case all(isListedSet) && value.UnionAll(values).Len() <= maxMemberships:
		for _, element := range value.UnionAll(values).Elems() {
			has := mapped(values, func(v value.Value) value.Value { return value.Bool(v.Contains(element)) })
			parts = append(parts, columns("("+element.String()+` \in `+name+")", has)...)
		}
	default:
		parts = []column{enumeration(name, values)}
	}
	return parts
}

// maxMemberships is the most elements for which a set is split.
const maxMemberships = 256

func enumeration(name string, values []value.Value) column {
	var distinct value.Table
	c := column{name: name}
	for _, v := range values {
		c.values = append(c.values, int64(distinct.Add(v)))
	}
	names := mapped(distinct.Values(), value.Value.String)
	c.Type = ir.Type{Kind: ir.Enum, Hi: int64(len(names) - 1), Names: names}
	return c
}

// operandText spells an expression so that it can be applied or compared.
func operandText(e *core.Expr) string {
	primed := core.New(core.Prime, e.Pos, e).String()
	return primed[:len(primed)-1]
}

func mapped[A, B any](items []A, f func(A) B) []B {
	results := make([]B, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}
