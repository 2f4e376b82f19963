package term

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/value"
)

// maxCases is the most values of one term, or elements of one set, that are ever listed.
const maxCases = 1 << 14

func limit(cases int64) {
	if cases > maxCases {
		GiveUp("an expression has too many possible values to list")
	}
}

// Cases returns the values that t may have, in order. The slice is read-only.
func (a *Algebra) Cases(t *Term) []Case {
	if t.cases != nil {
		return t.cases
	}
	p := a.Parts(t)
	cases := slices.Clone(p.Atoms)
	if !p.IsInt.IsFalse() {
		cases = a.appendInts(cases, p.IsInt, p.Int)
	}
	if !p.IsSet.IsFalse() {
		cases = a.appendSets(cases, p.IsSet, p.Members)
	}
	if !p.IsFunction.IsFalse() {
		cases = a.appendFunctions(cases, p)
	}
	t.cases = a.Gather(cases)
	return t.cases
}

func (a *Algebra) appendInts(cases []Case, when, n *ir.Expr) []Case {
	// A choice among constants may be far apart, so its range says little.
	for ; n.Op == ir.OpIf && n.Args[1].IsConst() && n.Hi-n.Lo > 16; n = n.Args[2] {
		cases = append(cases, Case{value.Int(n.Args[1].Lo), a.And(when, n.Args[0])})
		when = a.And(when, a.Not(n.Args[0]))
	}
	limit(n.Hi - n.Lo + 1)
	for k := n.Lo; k <= n.Hi; k++ {
		cases = append(cases, Case{value.Int(k), a.And(when, a.Builder.Equal(n, a.Const(k)))})
	}
	return cases
}

// Combine goes through every way to take one case from each list, where a condition holds too.
// It reuses the slice of values.
func (a *Algebra) Combine(lists [][]Case, when *ir.Expr, visit func(values []value.Value, when *ir.Expr)) {
	values, count := make([]value.Value, len(lists)), int64(0)
	var from func(i int, when *ir.Expr)
	from = func(i int, when *ir.Expr) {
		a.Spend(1)
		switch {
		case when.IsFalse():
		case i == len(lists):
			count++
			limit(count)
			visit(values, when)
		default:
			for _, c := range lists[i] {
				values[i] = c.Value
				from(i+1, a.And(when, c.When))
			}
		}
	}
	from(0, when)
}

func absent(v value.Value) bool { return !v.Valid() }

func (a *Algebra) appendSets(cases []Case, when *ir.Expr, members []Case) []Case {
	lists := make([][]Case, len(members))
	for i, member := range members {
		lists[i] = []Case{{When: a.Not(member.When)}, member}
	}
	a.Combine(lists, when, func(elems []value.Value, when *ir.Expr) {
		cases = append(cases, Case{value.Subset(slices.DeleteFunc(slices.Clone(elems), absent)), when})
	})
	return cases
}

func (a *Algebra) appendFunctions(cases []Case, p *Parts) []Case {
	if !p.Sequence {
		return a.appendMaps(cases, p.IsFunction, p.Fields)
	}
	for length, when := range a.lengths(p.Fields) {
		fields := slices.Clone(p.Fields[:length])
		for i := range fields {
			fields[i].When = a.Yes
		}
		cases = a.appendMaps(cases, a.And(p.IsFunction, when), fields)
	}
	return cases
}

func (a *Algebra) appendMaps(cases []Case, when *ir.Expr, fields []Field) []Case {
	lists := make([][]Case, len(fields))
	for i, f := range fields {
		lists[i] = []Case{{When: a.Not(f.When)}}
		for _, c := range a.Cases(f.Result) {
			lists[i] = append(lists[i], Case{c.Value, a.And(f.When, c.When)})
		}
	}
	a.Combine(lists, when, func(chosen []value.Value, when *ir.Expr) {
		var keys, results []value.Value
		for i, result := range chosen {
			if result.Valid() {
				keys, results = append(keys, fields[i].Key), append(results, result)
			}
		}
		cases = append(cases, Case{value.Function(value.Subset(keys), results), when})
	})
	return cases
}

// Split applies f to each combination of the values that the operands may have.
func (a *Algebra) Split(operands []*Term, f func(values []value.Value) *Term) *Term {
	lists := make([][]Case, len(operands))
	for i, operand := range operands {
		lists[i] = a.Cases(operand)
	}
	var options []Option
	a.Combine(lists, a.Yes, func(values []value.Value, when *ir.Expr) {
		mark := a.Mark()
		options = append(options, Option{when, f(values)})
		a.Guard(mark, when)
	})
	return a.Select(options)
}

// Few reports whether t plainly has at most so many cases.
func (a *Algebra) Few(t *Term, most int) bool { return a.countCases(t) <= float64(most) }

// countCases returns a number that t's cases do not exceed.
func (a *Algebra) countCases(t *Term) float64 {
	if t.cases != nil {
		return float64(len(t.cases))
	}
	p := a.Parts(t)
	count, sets, functions := float64(len(p.Atoms)), float64(p.IsSet.Hi), float64(p.IsFunction.Hi)
	for _, member := range p.Members {
		sets *= float64(2 - member.When.Lo)
	}
	for _, f := range p.Fields {
		functions *= a.countCases(f.Result) + float64(1-f.When.Lo)
	}
	return count + float64(p.IsInt.Hi*(p.Int.Hi-p.Int.Lo+1)) + sets + functions
}
