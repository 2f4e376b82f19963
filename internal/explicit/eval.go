package explicit

import (
	"math/big"

	"ctlk/internal/lang"
)

// Eval returns the value of an expression.
func Eval(e *lang.Expr, state, choices []int64) int64 { return newValuation(state, choices).of(e) }

type valuation struct {
	state, choices []int64
	known          map[*lang.Expr]int64
}

func newValuation(state, choices []int64) valuation {
	return valuation{state, choices, map[*lang.Expr]int64{}}
}

func (v valuation) of(e *lang.Expr) int64 {
	switch {
	case e.Op == lang.OpConst:
		return e.Lo
	case e.Op == lang.OpVar && e.Var.Choice:
		return v.choices[e.Var.Index]
	case e.Op == lang.OpVar:
		return v.state[e.Var.Index]
	}
	value, known := v.known[e]
	if !known {
		if value = v.compute(e); value < e.Lo || value > e.Hi {
			panic("explicit: an expression is outside its bounds")
		}
		v.known[e] = value
	}
	return value
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

func (v valuation) compute(e *lang.Expr) int64 {
	first := v.of(e.Args[0])
	switch e.Op {
	case lang.OpNot:
		return 1 - first
	case lang.OpIf:
		return v.of(e.Args[2-first])
	case lang.OpAnd, lang.OpOr:
		decisive := truth(e.Op == lang.OpOr)
		for _, arg := range e.Args {
			if v.of(arg) == decisive {
				return decisive
			}
		}
		return 1 - decisive
	case lang.OpAdd:
		for _, arg := range e.Args[1:] {
			first += v.of(arg)
		}
		return first
	}
	second := v.of(e.Args[1])
	switch {
	case e.Op == lang.OpEqual:
		return truth(first == second)
	case e.Op == lang.OpLess:
		return truth(first < second)
	case e.Op == lang.OpSub:
		return first - second
	case e.Op == lang.OpMul:
		return first * second
	case second == 0:
		return 0
	}
	// A Rat has a positive denominator, and for those Div rounds down.
	ratio := big.NewRat(first, second)
	quotient := new(big.Int).Div(ratio.Num(), ratio.Denom()).Int64()
	if e.Op == lang.OpDiv {
		return quotient
	}
	return first - quotient*second
}
