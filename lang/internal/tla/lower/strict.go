package lower

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/term"
	"ctlk/lang/internal/tla/value"
)

// strict applies the operator of e, which is strict, to terms.
func (ev *evaluator) strict(e *core.Expr, x []*term.Term) *term.Term {
	interpret := func(values []value.Value) *term.Term { return ev.orFault(ev.operate(e, values)) }
	if values, ok := known(x); ok {
		return interpret(values)
	}
	if slices.Contains(x, ev.None) {
		return ev.None
	}
	for _, family := range families {
		if t := family(ev, e.Op, x); t != nil {
			return t
		}
	}
	return ev.Split(x, interpret)
}

// Each family returns nil unless it has a symbolic form for the operator.
var families = [...]func(*evaluator, core.Op, []*term.Term) *term.Term{
	(*evaluator).onFunctions, (*evaluator).comparison, (*evaluator).onSets, (*evaluator).arithmetic,
}

func (ev *evaluator) comparison(op core.Op, x []*term.Term) *term.Term {
	var condition *ir.Expr
	switch op {
	case core.Equal:
		condition = ev.Same(x[0], x[1])
	case core.NotEqual:
		condition = ev.Not(ev.Same(x[0], x[1]))
	case core.In:
		condition = ev.Contains(x[1], x[0])
	case core.SubsetEq:
		condition = ev.SubsetEq(x[0], x[1])
	case core.Less:
		condition = ev.Less(ev.Number(x[0]), ev.Number(x[1]))
	case core.LessEq:
		condition = ev.AtMost(ev.Number(x[0]), ev.Number(x[1]))
	case core.Greater:
		condition = ev.Less(ev.Number(x[1]), ev.Number(x[0]))
	case core.GreaterEq:
		condition = ev.AtMost(ev.Number(x[1]), ev.Number(x[0]))
	case core.Assert:
		ev.FailIf(ev.Not(ev.Truth(x[0])))
		condition = ev.Yes
	default:
		return nil
	}
	return ev.Boolean(condition)
}

func (ev *evaluator) arithmetic(op core.Op, x []*term.Term) *term.Term {
	switch op {
	case core.Add:
		return ev.Integer(ev.Add(ev.Number(x[0]), ev.Number(x[1])))
	case core.Subtract:
		return ev.Integer(ev.Sub(ev.Number(x[0]), ev.Number(x[1])))
	case core.Multiply:
		return ev.Integer(ev.Mul(ev.Number(x[0]), ev.Number(x[1])))
	case core.Negate:
		return ev.Integer(ev.Sub(ev.Const(0), ev.Number(x[0])))
	case core.Divide:
		divisor := ev.Number(x[1])
		ev.FailIf(ev.Equal(divisor, ev.Const(0)))
		return ev.Integer(ev.Div(ev.Number(x[0]), divisor))
	case core.Modulo:
		divisor := ev.Number(x[1])
		ev.FailIf(ev.AtMost(divisor, ev.Const(0)))
		return ev.Integer(ev.Mod(ev.Number(x[0]), divisor))
	}
	return nil
}

func (ev *evaluator) onSets(op core.Op, x []*term.Term) *term.Term {
	switch op {
	case core.SetOf:
		elements := make([]term.Option, len(x))
		for i, t := range x {
			elements[i] = term.Option{When: ev.Yes, Term: t}
		}
		return ev.SetOf(elements)
	case core.Union:
		return ev.Union(x[0], x[1])
	case core.Intersection:
		return ev.Intersection(x[0], x[1])
	case core.Difference:
		return ev.Difference(x[0], x[1])
	case core.UnionAll:
		return ev.UnionAll(x[0])
	case core.Cardinality:
		return ev.Cardinality(x[0])
	case core.IsFiniteSet:
		ev.Members(x[0])
		return ev.Of(value.True)
	case core.Min:
		return ev.First(ev.integers(x[0]))
	case core.Max:
		members := slices.Clone(ev.integers(x[0]))
		slices.Reverse(members)
		return ev.First(members)
	case core.Interval:
		return ev.Lazy(value.Intervals, nil, x...)
	case core.PowerSet:
		return ev.Lazy(value.Subsets, nil, x...)
	case core.Seq:
		return ev.Lazy(value.Sequences, nil, x...)
	case core.Product:
		return ev.Lazy(value.Products, value.Interval(1, int64(len(x))).Elems(), x...)
	case core.RecordSet:
		keys, sets := fieldsOf(x)
		return ev.Lazy(value.Products, keys, sets...)
	case core.FunctionSet:
		return ev.FunctionSet(x[0], x[1])
	}
	return nil
}

// integers returns the possible elements of a set, which must all be integers.
func (ev *evaluator) integers(set *term.Term) []term.Case {
	members := ev.Members(set)
	for _, member := range members {
		if !member.Value.IsInt() {
			ev.FailIf(member.When)
		}
	}
	return members
}

// fieldsOf splits the operands of a Record or a RecordSet.
func fieldsOf(x []*term.Term) (keys []value.Value, results []*term.Term) {
	for pair := range slices.Chunk(x, 2) {
		keys, results = append(keys, pair[0].Known), append(results, pair[1])
	}
	return keys, results
}

func (ev *evaluator) onFunctions(op core.Op, x []*term.Term) *term.Term {
	if core.Len <= op && op <= core.SubSeq && !ev.Is(x[0], value.KindString).IsFalse() {
		return nil
	}
	switch op {
	case core.Apply:
		return ev.Apply(x[0], x[1])
	case core.Record:
		keys, results := fieldsOf(x)
		fields := make([]term.Field, len(keys))
		for i, key := range keys {
			fields[i] = term.Field{Key: key, When: ev.Yes, Result: results[i]}
		}
		return ev.Function(fields)
	case core.Tuple:
		return ev.Tuple(x...)
	case core.Domain:
		return ev.Domain(x[0])
	case core.Range:
		return ev.Range(x[0])
	case core.MapsTo:
		return ev.MapsTo(x[0], x[1])
	case core.Merge:
		return ev.Merge(x[0], x[1])
	case core.Len:
		return ev.Len(x[0])
	case core.Concat:
		return ev.Concat(x[0], x[1])
	case core.Append:
		return ev.Append(x[0], x[1])
	case core.Head:
		return ev.Head(x[0])
	case core.Tail:
		return ev.Tail(x[0])
	case core.SubSeq:
		return ev.SubSeq(x[0], x[1], x[2])
	}
	return nil
}

// known returns the values of some terms, if each has just one.
func known(terms []*term.Term) ([]value.Value, bool) {
	if slices.ContainsFunc(terms, func(t *term.Term) bool { return !t.Known.Valid() }) {
		return nil, false
	}
	values := make([]value.Value, len(terms))
	for i, t := range terms {
		values[i] = t.Known
	}
	return values, true
}
