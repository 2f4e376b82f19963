package ir

import (
	"fmt"
	"slices"
	"testing"
)

// valueOf is the meaning of an expression. It also holds each part to its bounds.
func valueOf(t *testing.T, e *Expr, state ...int64) int64 {
	var args []int64
	sum := int64(0)
	for _, arg := range e.Args {
		args = append(args, valueOf(t, arg, state...))
		sum += args[len(args)-1]
	}
	value := map[Op]func() int64{
		OpConst: func() int64 { return e.Lo },
		OpVar:   func() int64 { return state[e.Var.Index] },
		OpNot:   func() int64 { return 1 - args[0] },
		OpAnd:   func() int64 { return slices.Min(args) },
		OpOr:    func() int64 { return slices.Max(args) },
		OpIf:    func() int64 { return args[2-args[0]] },
		OpEqual: func() int64 { return bit(args[0] == args[1]) },
		OpLess:  func() int64 { return bit(args[0] < args[1]) },
		OpAdd:   func() int64 { return sum },
		OpSub:   func() int64 { return args[0] - args[1] },
		OpMul:   func() int64 { return args[0] * args[1] },
		OpDiv:   func() int64 { return FloorDiv(args[0], args[1]) },
		OpMod:   func() int64 { return FloorMod(args[0], args[1]) },
	}[e.Op]()
	if value < e.Lo || value > e.Hi {
		t.Fatalf("at %v, %d is outside the bounds %d and %d", state, value, e.Lo, e.Hi)
	}
	return value
}

func bit(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

func integer(index int, lo, hi int64) *Var {
	return &Var{Index: index, Type: Type{Kind: Int, Lo: lo, Hi: hi}}
}

// An operation is exact if its bounds are always the tightest.
type operation struct {
	build   func(b *Builder, x, y *Expr) *Expr
	meaning func(x, y int64) int64
	exact   bool
}

var operations = map[string]operation{
	"equal":  {(*Builder).Equal, func(x, y int64) int64 { return bit(x == y) }, true},
	"less":   {(*Builder).Less, func(x, y int64) int64 { return bit(x < y) }, true},
	"atMost": {(*Builder).AtMost, func(x, y int64) int64 { return bit(x <= y) }, true},
	"min":    {(*Builder).Min, func(x, y int64) int64 { return min(x, y) }, true},
	"max":    {(*Builder).Max, func(x, y int64) int64 { return max(x, y) }, true},
	"sub":    {(*Builder).Sub, func(x, y int64) int64 { return x - y }, true},
	"mul":    {(*Builder).Mul, func(x, y int64) int64 { return x * y }, true},
	"div":    {(*Builder).Div, FloorDiv, false},
	"mod":    {(*Builder).Mod, FloorMod, false},
	"add": {
		func(b *Builder, x, y *Expr) *Expr { return b.Add(x, y, x) },
		func(x, y int64) int64 { return 2*x + y }, true,
	},
	"abs": {
		func(b *Builder, x, _ *Expr) *Expr { return b.Abs(x) },
		func(x, _ int64) int64 { return max(x, -x) }, true,
	},
	"clamp": {
		func(b *Builder, x, _ *Expr) *Expr { return b.Clamp(x, -1, 1) },
		func(x, _ int64) int64 { return max(-1, min(x, 1)) }, true,
	},
	"logic": {
		func(b *Builder, x, y *Expr) *Expr {
			p, q := b.Within(x, 0, 1), b.Within(y, -1, 0)
			return b.If(b.Xor(p, q, b.Implies(p, q)), x, b.And(p, p, q))
		},
		func(x, y int64) int64 {
			p, q := 0 <= x && x <= 1, -1 <= y && y <= 0
			return []int64{bit(p && q), x}[bit(p != q != (!p || q))]
		}, false,
	},
}

// TestOperations tries each on all small ranges, both directly and put in place of wider variables.
func TestOperations(t *testing.T) {
	var ranges [][2]int64
	for lo := int64(-2); lo <= 2; lo++ {
		for hi := lo; hi <= 2; hi++ {
			ranges = append(ranges, [2]int64{lo, hi})
		}
	}
	for name, op := range operations {
		t.Run(name, func(t *testing.T) {
			for _, r := range ranges {
				for _, s := range ranges {
					op.check(t, integer(0, r[0], r[1]), integer(1, s[0], s[1]))
				}
			}
		})
	}
}

func (op operation) check(t *testing.T, x, y *Var) {
	b := &Builder{}
	given := []*Expr{b.Var(x), b.Var(y)}
	direct := op.build(b, given[0], given[1])
	general := op.build(b, b.Var(integer(0, -2, 2)), b.Var(integer(1, -2, 2)))
	substituted := b.Substitution(func(v *Var) *Expr { return given[v.Index] })(general)
	var values []int64
	for i := x.Type.Lo; i <= x.Type.Hi; i++ {
		for j := y.Type.Lo; j <= y.Type.Hi; j++ {
			want := op.meaning(i, j)
			if valueOf(t, direct, i, j) != want || valueOf(t, substituted, i, j) != want {
				t.Fatalf("for %v and %v, the value at %d and %d is not %d", x.Type, y.Type, i, j, want)
			}
			values = append(values, want)
		}
	}
	if op.exact && (direct.Lo != slices.Min(values) || direct.Hi != slices.Max(values)) {
		t.Fatalf("for %v and %v, the bounds are %d and %d", x.Type, y.Type, direct.Lo, direct.Hi)
	}
	if direct != op.build(b, given[0], given[1]) || direct.IsConst() != (direct.Lo == direct.Hi) {
		t.Fatalf("for %v and %v, the result is not shared or not folded", x.Type, y.Type)
	}
}

func TestSimplifications(t *testing.T) {
	b := &Builder{}
	p, q := b.Var(integer(0, 0, 1)), b.Var(integer(1, 0, 1))
	yes, no := b.Bool(true), b.Bool(false)
	for i, pair := range [][2]*Expr{
		{b.Not(b.Not(p)), p}, {b.And(p, yes, p), p}, {b.Or(no, p), p}, {b.And(p, no), no}, {b.Or(), no},
		{b.If(p, q, q), q}, {b.If(p, yes, no), p}, {b.If(p, no, yes), b.Not(p)},
		{b.Equal(p, q), b.Equal(q, p)}, {b.Equal(yes, p), p}, {b.Equal(p, no), b.Not(p)}, {b.Equal(p, p), yes},
		{b.Less(p, p), no}, {b.Add(no, p), p}, {b.Sub(p, no), p}, {b.Clamp(p, 0, 1), p},
	} {
		if pair[0] != pair[1] {
			t.Errorf("pair %d differs", i)
		}
	}
}

func TestRecode(t *testing.T) {
	from := []string{"a", "b", "c", "d"}
	for want, to := range map[string][]string{
		"[0 1 2 3]":     from,
		"[3 1 0 2]":     {"c", "b", "d", "a"},
		"[-1 2 -1 0]":   {"d", "z", "b"},
		"[-1 -1 -1 -1]": {"z"},
	} {
		b := &Builder{}
		recoded, exists := b.Recode(b.Var(integer(0, 0, 3)), from, to)
		got := []int64{-1, -1, -1, -1}
		for x := range int64(4) {
			if valueOf(t, exists, x) == 1 {
				got[x] = valueOf(t, recoded, x)
			}
		}
		if fmt.Sprint(got) != want {
			t.Errorf("to %v: got %v", to, got)
		}
	}
}

func TestTooWideOnBothSides(t *testing.T) {
	const most = 1 << 60
	b := &Builder{}
	upTo := func(n int64) *Expr { return b.Var(integer(0, min(0, n), max(0, n))) }
	for over := range int64(2) {
		for i, e := range []*Expr{
			b.Add(upTo(most), upTo(over)),
			b.Add(upTo(-most), upTo(-over)),
			b.Add(slices.Repeat([]*Expr{upTo(most)}, int(1+15*over))...),
			b.Sub(upTo(-most), upTo(over)),
			b.Mul(upTo(-1<<30), upTo(1<<30+over)),
			b.Mul(upTo(most), upTo(1+15*over)),
		} {
			if e.TooWide() != (over == 1) {
				t.Errorf("case %d, %d over: the bounds are %d and %d", i, over, e.Lo, e.Hi)
			}
		}
	}
}

func TestTooDeepOnBothSides(t *testing.T) {
	b := &Builder{}
	x := b.Var(integer(0, 0, 1))
	x.depth = 499_999
	deep := b.Sub(b.Const(5), x)
	if b.TooDeep() {
		t.Error("too deep at the limit")
	}
	b.Sub(deep, b.Const(1))
	b.Const(7)
	if !b.TooDeep() {
		t.Error("not too deep past the limit")
	}
}
