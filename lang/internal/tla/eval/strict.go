package eval

import (
	"math/bits"
	"slices"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// A class is what an operand must be.
type class uint8

const (
	anything class = iota
	aBoolean
	anInteger
	aSet
	aFunction
	aSequence
	aSequenceOrString
)

func (c class) has(v value.Value) bool {
	switch c {
	case aBoolean:
		return v.IsBool()
	case anInteger:
		return v.IsInt()
	case aSet:
		return v.Kind() == value.KindSet
	case aFunction:
		return v.Kind() == value.KindFunction
	case aSequence:
		return v.IsSequence()
	case aSequenceOrString:
		return v.IsSequence() || v.Kind() == value.KindString
	}
	return true
}

func (c class) String() string {
	return [...]string{"", "a Boolean", "an integer", "a set", "a function", "a sequence", "a sequence"}[c]
}

// signatures has the classes of each strict operator's operands. They repeat if there are more operands.
var signatures = func() (table [256][]class) {
	sign := func(classes []class, ops ...core.Op) {
		for _, op := range ops {
			table[op] = classes
		}
	}
	sign([]class{anything, aSet}, core.In, core.NotIn, core.RecordSet)
	sign([]class{aSet}, core.SubsetEq, core.Union, core.Intersection, core.Difference, core.PowerSet, core.UnionAll,
		core.Product, core.FunctionSet, core.Seq, core.Cardinality, core.IsFiniteSet, core.Permutations, core.Max, core.Min,
		core.SetToSeq)
	sign([]class{anInteger}, core.Add, core.Subtract, core.Multiply, core.Divide, core.Modulo, core.Power, core.Negate,
		core.Less, core.LessEq, core.Greater, core.GreaterEq, core.Interval, core.BitAnd, core.BitOr, core.BitXor)
	sign([]class{aFunction}, core.Domain, core.Merge, core.Range)
	sign([]class{aFunction, anything}, core.Apply)
	sign([]class{aSequenceOrString}, core.Len, core.Concat, core.Tail)
	sign([]class{aSequenceOrString, anInteger, anInteger}, core.SubSeq)
	sign([]class{aSequence, anything}, core.Append, core.Head)
	sign([]class{aBoolean, anything}, core.Assert)
	sign([]class{anInteger, aSet}, core.KSubset)
	return table
}()

func checkOperands(op core.Op, args []value.Value) {
	classes := signatures[op]
	for i := 0; i < len(args); {
		if classes == nil {
			return
		}
		for _, c := range classes[:min(len(classes), len(args)-i)] {
			if !c.has(args[i]) {
				wrongOperand(op, c, args[i])
			}
			i++
		}
	}
}

func wrongOperand(op core.Op, c class, v value.Value) {
	name := op.String()
	if op == core.Apply {
		name = "f[x]"
	}
	value.Fail("%s needs %s, but is given %s", name, c, v.Brief())
}

// strict applies an operator to values. It fails as package value does.
func (in *Interpreter) strict(op core.Op, args []value.Value) value.Value {
	checkOperands(op, args)
	var result value.Value
	switch {
	case op <= core.Domain:
		result = structural(op, args)
	case op <= core.Interval, op >= core.BitAnd:
		return arithmetic(op, args[0].Int(), args[len(args)-1].Int())
	case op == core.Len && args[0].IsSequence(), op == core.Cardinality:
		return value.Int(int64(args[0].Len()))
	case op >= core.Len && op <= core.SubSeq && args[0].Kind() == value.KindString:
		return in.onString(op, args)
	case op <= core.SubSeq:
		result = onSequence(op, args)
	default:
		result = in.library(op, args)
	}
	in.spend(2 + len(result.Results())/4)
	return result
}

func structural(op core.Op, args []value.Value) value.Value {
	switch op {
	case core.Equal, core.NotEqual:
		return value.Bool(value.Equal(args[0], args[1]) == (op == core.Equal))
	case core.In, core.NotIn:
		return value.Bool(args[1].Contains(args[0]) == (op == core.In))
	case core.SubsetEq:
		return value.Bool(args[0].SubsetOf(args[1]))
	case core.SetOf:
		return value.Set(args...)
	case core.Union:
		return value.Union(args[0], args[1])
	case core.Intersection:
		return value.Intersection(args[0], args[1])
	case core.Difference:
		return value.Difference(args[0], args[1])
	case core.PowerSet:
		return value.PowerSet(args[0])
	case core.UnionAll:
		return value.UnionAll(elementsOf(op, args[0], aSet))
	case core.Product:
		return value.Product(value.Interval(1, int64(len(args))), args)
	case core.FunctionSet:
		return value.FunctionSet(args[0], args[1])
	case core.RecordSet:
		return value.Product(unzip(args))
	case core.Record:
		return value.Function(unzip(args))
	case core.Tuple:
		return value.Tuple(args...)
	case core.Domain:
		return args[0].Domain()
	}
	result, defined := args[0].Apply(args[1])
	if !defined {
		value.Fail("%s is not in the domain of %s", args[1].Brief(), args[0].Brief())
	}
	return result
}

// elementsOf returns those of a set, which must all be of one class.
func elementsOf(op core.Op, set value.Value, c class) []value.Value {
	for _, element := range set.Elems() {
		if !c.has(element) {
			value.Fail("%s needs each element to be %s, but one is %s", op, c, element.Brief())
		}
	}
	return set.Elems()
}

func unzip(pairs []value.Value) (domain value.Value, results []value.Value) {
	var keys []value.Value
	for pair := range slices.Chunk(pairs, 2) {
		keys, results = append(keys, pair[0]), append(results, pair[1])
	}
	return value.Subset(keys), results
}

func inRange(n int64) bool { return -value.MaxInt <= n && n <= value.MaxInt }

func arithmetic(op core.Op, a, b int64) value.Value {
	switch op {
	case core.Less:
		return value.Bool(a < b)
	case core.LessEq:
		return value.Bool(a <= b)
	case core.Greater:
		return value.Bool(a > b)
	case core.GreaterEq:
		return value.Bool(a >= b)
	case core.Interval:
		return value.Interval(a, b)
	}
	n := integer(op, a, b)
	if !inRange(n) {
		value.Fail("%d %s %d is too large: integers are limited to 61 bits and a sign", a, op, b)
	}
	return value.Int(n)
}

func integer(op core.Op, a, b int64) int64 {
	switch {
	case op == core.Add:
		return a + b
	case op == core.Subtract:
		return a - b
	case op == core.Negate:
		return -a
	case op == core.Multiply:
		return multiply(a, b)
	case op == core.Divide && b != 0:
		if a%b != 0 && (a < 0) != (b < 0) {
			return a/b - 1
		}
		return a / b
	case op == core.Modulo && b > 0:
		return (a%b + b) % b
	case op == core.Power && (b > 0 || b == 0 && a != 0):
		return power(a, b)
	case op < core.BitAnd, a < 0, b < 0:
		value.Fail("%d %s %d has no value", a, op, b)
	case op == core.BitAnd:
		return a & b
	case op == core.BitOr:
		return a | b
	}
	return a ^ b
}

// multiply returns a number that is out of range if the product is.
func multiply(a, b int64) int64 {
	if high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b))); high != 0 || low > value.MaxInt {
		return value.MaxInt + 1
	}
	return a * b
}

func power(base, exponent int64) int64 {
	result := int64(1)
	for ; exponent > 0; exponent /= 2 {
		if exponent%2 == 1 {
			result = multiply(result, base)
		}
		base = multiply(base, base)
	}
	return result
}
