package explicit

import (
	"math/big"
	"sync"

	"ctlk/internal/ir"
)

// Eval returns the value of an expression.
func Eval(e *ir.Expr, state, choices []int64) int64 {
	v := newValuation(state, choices)
	defer v.release()
	return v.of(e)
}

type valuation struct {
	state, choices []int64
	known          map[*ir.Expr]int64
}

// Without these, the tests spend most of their time on collecting maps.
var spareMaps = sync.Pool{New: func() any { return map[*ir.Expr]int64{} }}

func newValuation(state, choices []int64) valuation {
	return valuation{state, choices, spareMaps.Get().(map[*ir.Expr]int64)}
}

func (v valuation) release() {
	clear(v.known)
	spareMaps.Put(v.known)
}

func (v valuation) of(e *ir.Expr) int64 {
	switch {
	case e.Op == ir.OpConst:
		return e.Lo
	case e.Op == ir.OpVar && e.Var.Choice:
		return v.choices[e.Var.Index]
	case e.Op == ir.OpVar:
		return v.state[e.Var.Index]
	case e.Op == ir.OpNot:
		return 1 - v.of(e.Args[0])
	}
	value, known := v.known[e]
	if !known {
		value = v.compute(e)
		if value < e.Lo || value > e.Hi {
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

func (v valuation) compute(e *ir.Expr) int64 {
	first := v.of(e.Args[0])
	switch e.Op {
	case ir.OpIf:
		return v.of(e.Args[2-first])
	case ir.OpAnd, ir.OpOr:
		decisive := truth(e.Op == ir.OpOr)
		for _, arg := range e.Args {
			if v.of(arg) == decisive {
				return decisive
			}
		}
		return 1 - decisive
	case ir.OpAdd:
		for _, arg := range e.Args[1:] {
			first += v.of(arg)
		}
		return first
	}
	second := v.of(e.Args[1])
	switch {
	case e.Op == ir.OpEqual:
		return truth(first == second)
	case e.Op == ir.OpLess:
		return truth(first < second)
	case e.Op == ir.OpSub:
		return first - second
	case e.Op == ir.OpMul:
		return first * second
	case second == 0:
		return 0
	}
	// A Rat has a positive denominator, and for those Div rounds down.
	ratio := big.NewRat(first, second)
	quotient := new(big.Int).Div(ratio.Num(), ratio.Denom()).Int64()
	if e.Op == ir.OpDiv {
		return quotient
	}
	return first - quotient*second
}
