package symbolic

import (
	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// Express returns the condition for a set that depends only on these variables.
// It is as large as the set's diagram, and is not meant to be read.
func (s *Structure) Express(b *ir.Builder, set bdd.Func, vars []*ir.Var) *ir.Expr {
	digits := map[bdd.Bit]*ir.Expr{}
	for _, v := range vars {
		for place, bit := range s.Bits(v) {
			digits[bit] = digit(b, v, place)
		}
	}
	return bdd.Fold(set, b.Bool(false), b.Bool(true), func(bit bdd.Bit, lo, hi *ir.Expr) *ir.Expr {
		return b.If(digits[bit], hi, lo)
	})
}

// digit returns a binary digit of how far v is above its least value.
func digit(b *ir.Builder, v *ir.Var, place int) *ir.Expr {
	offset := b.Sub(b.Var(v), b.Const(v.Type.Lo))
	if place < v.Type.Bits()-1 {
		offset = b.Mod(offset, b.Const(2<<place))
	}
	return b.AtMost(b.Const(1<<place), offset)
}
