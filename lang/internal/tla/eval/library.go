package eval

import (
	"slices"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

func onSequence(op core.Op, args []value.Value) value.Value {
	switch op {
	case core.Seq:
		return value.SequenceSet(args[0])
	case core.Append:
		return args[0].Concat(args[1])
	case core.Concat:
		if !args[1].IsSequence() {
			wrongOperand(op, aSequence, args[1])
		}
		checkLength(args[0].Len() + args[1].Len())
		return args[0].Concat(args[1].Results()...)
	}
	elements := args[0].Results()
	from, to := span(op, args, len(elements))
	if op == core.Head {
		return elements[0]
	}
	return value.Tuple(elements[from:to]...)
}

func checkLength(length int) {
	if length > value.MaxSetSize {
		value.Fail("this sequence has over %d elements, which is the limit", value.MaxSetSize)
	}
}

// span returns the bounds of the slice that Tail or SubSeq takes. It also checks Head's operand.
func span(op core.Op, args []value.Value, length int) (from, to int) {
	if op != core.SubSeq {
		if length == 0 {
			value.Fail("%s of the empty sequence has no value", op)
		}
		return 1, length
	}
	first, last := args[1].Int(), args[2].Int()
	if first > last {
		return 0, 0
	}
	if first < 1 || last > int64(length) {
		value.Fail("SubSeq from %d to %d is outside %s", first, last, args[0].Brief())
	}
	return int(first - 1), int(last)
}

func (in *Interpreter) onString(op core.Op, args []value.Value) value.Value {
	characters := []rune(args[0].Text())
	in.spend(len(characters))
	switch op {
	case core.Len:
		return value.Int(int64(len(characters)))
	case core.Concat:
		if args[1].Kind() != value.KindString {
			value.Fail(`\o cannot join the string %s to %s`, args[0].Brief(), args[1].Brief())
		}
		checkLength(len(args[0].Text()) + len(args[1].Text()))
		return in.model.Names.String(args[0].Text() + args[1].Text())
	}
	from, to := span(op, args, len(characters))
	return in.model.Names.String(string(characters[from:to]))
}

// library has the operators of FiniteSets, TLC and the community modules.
func (in *Interpreter) library(op core.Op, args []value.Value) value.Value {
	switch op {
	case core.IsFiniteSet:
		return value.Bool(args[0].Finite())
	case core.MapsTo:
		return value.Function(value.Set(args[0]), args[1:])
	case core.Merge:
		return merge(args[0], args[1])
	case core.Assert:
		if !args[0].Bool() {
			value.Fail("this assertion fails: %s", args[1].Brief())
		}
		return value.True
	case core.ToString:
		return in.model.Names.String(args[0].String())
	case core.Permutations:
		return in.permutations(args[0])
	case core.Range:
		return value.Set(args[0].Results()...)
	case core.KSubset:
		return in.subsetsOfSize(args[1], args[0].Int())
	case core.SetToSeq:
		return value.Tuple(args[0].Elems()...)
	}
	numbers := elementsOf(op, args[0], anInteger)
	switch {
	case len(numbers) == 0:
		value.Fail("%s of the empty set has no value", op)
	case op == core.Max:
		return numbers[len(numbers)-1]
	}
	return numbers[0]
}

// merge is f @@ g.
func merge(f, g value.Value) value.Value {
	domain := value.Union(f.Domain().Listed(), g.Domain().Listed())
	var buffer [16]value.Value
	results := buffer[:0]
	inF, inG := 0, 0
	for _, key := range domain.Elems() {
		var result value.Value
		if inG < g.Len() && value.Equal(g.Key(inG), key) {
			result = g.Results()[inG]
			inG++
		}
		if inF < f.Len() && value.Equal(f.Key(inF), key) {
			result = f.Results()[inF]
			inF++
		}
		results = append(results, result)
	}
	return value.Function(domain, results)
}

func checkCount(op core.Op, count float64) {
	if count > value.MaxSetSize {
		value.Fail("%s gives over %d elements here, which is the limit", op, value.MaxSetSize)
	}
}

func (in *Interpreter) permutations(set value.Value) value.Value {
	count := 1.0
	for n := 2; n <= set.Len(); n++ {
		count *= float64(n)
		checkCount(core.Permutations, count)
	}
	var all []value.Value
	var extend func(chosen, rest []value.Value)
	extend = func(chosen, rest []value.Value) {
		in.spend(1)
		if len(rest) == 0 {
			all = append(all, value.Function(set, chosen))
		}
		for i, element := range rest {
			extend(append(chosen, element), slices.Concat(rest[:i], rest[i+1:]))
		}
	}
	extend(nil, set.Elems())
	return value.Subset(all)
}

func (in *Interpreter) subsetsOfSize(set value.Value, size int64) value.Value {
	n := int64(set.Len())
	if size < 0 || size > n {
		return value.Empty
	}
	count := 1.0
	for i := range min(size, n-size) {
		count *= float64(n-i) / float64(i+1)
		checkCount(core.KSubset, count)
	}
	var all []value.Value
	for subset := range value.SubsetsOfSize(set, int(size)) {
		in.spend(1)
		all = append(all, subset)
	}
	return value.Subset(all)
}
