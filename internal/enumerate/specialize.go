package enumerate

import (
	"math/bits"
	"slices"

	"ctlk/internal/ir"
)

// A specializer writes code for expressions once the agents' choices are known.
// Most of a generated model then folds away, and the rest is mostly patterns.
type specializer struct {
	layout *Layout
	// The expressions are numbered, since each is specialised many times over.
	numbers map[*ir.Expr]int32
	sources []source
	fixed   map[*ir.Var]int64

	out      *code
	round    int32
	operands []term // a stack
	steps    int64
}

type source struct {
	op    ir.Op
	round int32 // in which term was found
	term  term
	args  []int32
	expr  *ir.Expr
}

// A term is a constant, or else a node of the code that is being written.
type term struct {
	node  int32 // negative for a constant
	value int64
}

func constant(value int64) term { return term{-1, value} }

func (t term) isConst() bool { return t.node < 0 }

func (s *specializer) number(e *ir.Expr) int32 {
	if known, ok := s.numbers[e]; ok {
		return known
	}
	args := make([]int32, len(e.Args))
	for i, arg := range e.Args {
		args[i] = s.number(arg)
	}
	s.steps += 8 * int64(1+len(args))
	s.numbers[e] = int32(len(s.sources))
	s.sources = append(s.sources, source{op: e.Op, args: args, expr: e})
	return s.numbers[e]
}

// fix gives choices their values, in the code that is written from now on.
func (s *specializer) fix(choices []*ir.Var, values []int64) {
	s.round++
	clear(s.fixed)
	for i, choice := range choices {
		s.fixed[choice] = values[i]
	}
}

func (s *specializer) emit(n node) term {
	s.steps += 4
	s.out.nodes = append(s.out.nodes, n)
	return term{node: int32(len(s.out.nodes) - 1)}
}

// node returns the index of a node with a term's value.
func (s *specializer) node(t term) int32 {
	if t.isConst() {
		t = s.emit(node{op: operation(ir.OpConst), value: t.value})
	}
	return t.node
}

func (s *specializer) compound(op ir.Op, operands ...term) term {
	first := int32(len(s.out.args))
	for _, operand := range operands {
		index := s.node(operand)
		s.out.args = append(s.out.args, index)
	}
	return s.emit(node{op: operation(op), first: first, end: int32(len(s.out.args))})
}

func (s *specializer) term(number int32) term {
	src := &s.sources[number]
	s.steps++
	if src.round != s.round {
		src.term, src.round = s.fold(src), s.round
	} else if !src.term.isConst() {
		s.out.nodes[src.term.node].shared = true
	}
	return src.term
}

func (s *specializer) fold(src *source) term {
	switch src.op {
	case ir.OpConst:
		return constant(src.expr.Lo)
	case ir.OpVar:
		return s.variable(src.expr.Var)
	case ir.OpNot:
		return s.not(s.term(src.args[0]))
	case ir.OpAnd, ir.OpOr:
		return s.junction(src)
	case ir.OpIf:
		condition := s.term(src.args[0])
		if condition.isConst() {
			return s.term(src.args[2-condition.value])
		}
		return s.compound(ir.OpIf, condition, s.term(src.args[1]), s.term(src.args[2]))
	}
	result := s.term(src.args[0])
	for _, arg := range src.args[1:] {
		result = s.binary(src.op, result, s.term(arg))
	}
	return result
}

func (s *specializer) variable(v *ir.Var) term {
	if v.Choice {
		if value, isFixed := s.fixed[v]; isFixed {
			return constant(value)
		}
		return s.emit(node{op: opChoice, value: int64(v.Index)})
	}
	return s.read(s.layout.fields[v.Index])
}

func (s *specializer) read(f field) term {
	if f.lo == 0 && f.hi == 1 {
		return s.emit(node{op: opMatch, pattern: f.pattern(1)})
	}
	return s.emit(node{op: operation(ir.OpVar), shift: f.shift, pattern: pattern{word: f.word, mask: f.mask}, value: f.lo})
}

func (s *specializer) not(t term) term {
	if t.isConst() {
		return constant(1 - t.value)
	}
	switch n := s.out.nodes[t.node]; {
	case n.op != opMatch:
		return s.compound(ir.OpNot, t)
	case n.mask&(n.mask-1) == 0:
		return s.emit(node{op: opMatch, pattern: pattern{n.word, n.mask, n.bits ^ n.mask}})
	default:
		return s.emit(node{op: opMismatch, pattern: n.pattern})
	}
}

func (s *specializer) binary(op ir.Op, x, y term) term {
	if x.isConst() && y.isConst() {
		return constant(apply(op, x.value, y.value))
	}
	if op == ir.OpEqual && y.isConst() && s.out.nodes[x.node].op == operation(ir.OpVar) {
		n := s.out.nodes[x.node]
		if digits := uint64(y.value - n.value); digits <= n.mask>>n.shift {
			return s.emit(node{op: opMatch, pattern: pattern{n.word, n.mask, digits << n.shift}})
		}
	}
	return s.compound(op, x, y)
}

func (s *specializer) junction(src *source) term {
	decisive := truth(src.op == ir.OpOr)
	base := len(s.operands)
	for _, arg := range src.args {
		t := s.term(arg)
		switch {
		case t.isConst() && t.value == decisive:
			s.operands = s.operands[:base]
			return t
		case !t.isConst() && (len(s.operands) == base || s.operands[len(s.operands)-1] != t):
			s.operands = append(s.operands, t)
		}
	}
	operands := s.operands[base:]
	s.operands = s.operands[:base]
	switch {
	case len(operands) == 0:
		return constant(1 - decisive)
	case len(operands) == 1:
		return operands[0]
	case src.op == ir.OpOr:
		return s.disjunction(operands)
	}
	return s.conjunction(operands)
}

// disjunction drops each operand that implies the widest pattern among them. What
// is left of a generated frame condition is then just the variable's old value.
func (s *specializer) disjunction(operands []term) term {
	const none = 65
	widest, fewest := term{}, none
	for _, t := range operands {
		if n := s.out.nodes[t.node]; n.op == opMatch && bits.OnesCount64(n.mask) < fewest {
			widest, fewest = t, bits.OnesCount64(n.mask)
		}
	}
	if fewest == none {
		return s.compound(ir.OpOr, operands...)
	}
	absorbed := func(t term) bool { return s.required(t).implies(s.out.nodes[widest.node].pattern) }
	operands = slices.DeleteFunc(operands, absorbed)
	if len(operands) == 0 {
		return widest
	}
	return s.compound(ir.OpOr, append(operands, widest)...)
}

// conjunction tests all the patterns on one word at once, and before anything else.
func (s *specializer) conjunction(operands []term) term {
	var patterns []pattern
	var others []term
	for _, t := range operands {
		n := s.out.nodes[t.node]
		if n.op != opMatch {
			others = append(others, t)
			continue
		}
		var agree bool
		patterns, agree = merge(patterns, n.pattern)
		if !agree {
			return constant(0)
		}
	}
	for _, p := range patterns {
		others = slices.Insert(others, 0, s.emit(node{op: opMatch, pattern: p}))
	}
	if len(others) == 1 {
		return others[0]
	}
	return s.compound(ir.OpAnd, others...)
}

// required returns a pattern that a row must match for a condition to hold. It may fix nothing.
func (s *specializer) required(t term) pattern {
	if t.isConst() {
		return pattern{}
	}
	switch n := s.out.nodes[t.node]; n.op {
	case opMatch:
		return n.pattern
	case operation(ir.OpAnd):
		return s.required(term{node: s.out.args[n.first]})
	}
	return pattern{}
}
