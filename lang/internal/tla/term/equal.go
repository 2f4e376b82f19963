package term

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/value"
)

// Same returns the condition that x and y are one value. Values of different kinds differ.
func (a *Algebra) Same(x, y *Term) *ir.Expr {
	switch {
	case x == y:
		return a.Yes
	case x.Known.Valid() && y.Known.Valid():
		return a.Bool(value.Equal(x.Known, y.Known))
	case x.listed && y.listed && slices.Equal(x.cases, y.cases):
		return a.Yes
	case x.listed && y.listed:
		return a.sameCase(x.cases, y.cases)
	}
	p, q := a.Parts(x), a.Parts(y)
	ways := []*ir.Expr{a.sameCase(p.Atoms, q.Atoms)}
	if both := a.And(p.IsInt, q.IsInt); !both.IsFalse() {
		ways = append(ways, a.And(both, a.sameInt(p.Int, q.Int)))
	}
	if both := a.And(p.IsSet, q.IsSet); !both.IsFalse() {
		ways = append(ways, a.And(both, a.sameMembers(p.Members, q.Members)))
	}
	if both := a.And(p.IsFunction, q.IsFunction); !both.IsFalse() {
		ways = append(ways, a.And(both, a.sameFields(p.Fields, q.Fields)))
	}
	return a.Or(ways...)
}

func (a *Algebra) sameCase(xs, ys []Case) *ir.Expr {
	var ways []*ir.Expr
	a.Pair(xs, ys, func(_ value.Value, x, y *ir.Expr) {
		if both := a.And(x, y); !both.IsFalse() {
			ways = append(ways, both)
		}
	})
	return a.Or(ways...)
}

// sameInt sees that a counter differs from itself once a step has moved it.
func (a *Algebra) sameInt(x, y *ir.Expr) *ir.Expr {
	if shifts(x, y) || shifts(y, x) {
		return a.No
	}
	return a.Equal(x, y)
}

// shifts reports whether x is y plus or minus a constant, which a Builder never lets be 0.
func shifts(x, y *ir.Expr) bool {
	return (x.Op == ir.OpAdd || x.Op == ir.OpSub) && len(x.Args) == 2 && x.Args[0] == y && x.Args[1].IsConst()
}

func (a *Algebra) sameMembers(xs, ys []Case) *ir.Expr {
	var agree []*ir.Expr
	a.Pair(xs, ys, func(_ value.Value, x, y *ir.Expr) {
		if x != y {
			agree = append(agree, a.Equal(x, y))
		}
	})
	return a.And(agree...)
}

func (a *Algebra) sameFields(xs, ys []Field) *ir.Expr {
	a.Spend(len(xs))
	var agree []*ir.Expr
	for i, j := range aligned(xs, ys, keyOf) {
		var same *ir.Expr
		switch {
		case j < 0:
			same = a.Not(xs[i].When)
		case i < 0:
			same = a.Not(ys[j].When)
		default:
			x, y := xs[i], ys[j]
			same = a.And(a.Equal(x.When, y.When), a.Implies(a.And(x.When, y.When), a.Same(x.Result, y.Result)))
		}
		if same.IsFalse() {
			return same
		}
		agree = append(agree, same)
	}
	return a.And(agree...)
}

// Is returns the condition that t is of a kind.
func (a *Algebra) Is(t *Term, kind value.Kind) *ir.Expr {
	if t.Known.Valid() {
		return a.Bool(t.Known.Kind() == kind)
	}
	if t.lazy != nil {
		return a.Bool(kind == value.KindSet)
	}
	p := a.Parts(t)
	switch kind {
	case value.KindInt:
		return p.IsInt
	case value.KindSet:
		return p.IsSet
	case value.KindFunction:
		return p.IsFunction
	}
	var ways []*ir.Expr
	for _, atom := range p.Atoms {
		if atom.Value.Kind() == kind {
			ways = append(ways, atom.When)
		}
	}
	if t.listed && len(ways) == len(t.cases) {
		return a.Yes
	}
	return a.Or(ways...)
}
