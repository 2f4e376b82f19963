package term

import "ctlk/internal/ir"

// Facts bounds the values of expressions in the states where a condition holds.
// It reasons on intervals alone, so its bounds are safe but may be loose.
type Facts struct {
	algebra        *Algebra
	given, derived map[*ir.Expr]span
	contradictory  bool
}

type span struct{ lo, hi int64 }

// Given returns the facts that follow from a condition.
func (a *Algebra) Given(condition *ir.Expr) *Facts {
	f := &Facts{algebra: a, given: map[*ir.Expr]span{}, derived: map[*ir.Expr]span{}}
	f.narrow(condition, 1, 1)
	f.contradictory = f.contradictory || f.Excludes(condition)
	return f
}

// Contradictory reports whether the condition is sure to hold nowhere.
func (f *Facts) Contradictory() bool { return f.contradictory }

// Excludes reports whether another condition is sure to be false.
func (f *Facts) Excludes(condition *ir.Expr) bool { return f.span(condition).hi == 0 }

// Bounds returns bounds on the value of e.
func (f *Facts) Bounds(e *ir.Expr) (lo, hi int64) {
	s := f.span(e)
	return s.lo, s.hi
}

// Settle returns a constant in place of an expression that some facts leave one value.
func (a *Algebra) Settle(e *ir.Expr, facts *Facts) *ir.Expr {
	if lo, hi := facts.Bounds(e); lo == hi {
		return a.Const(lo)
	}
	return e
}

func (f *Facts) stated(e *ir.Expr) span {
	if s, ok := f.given[e]; ok {
		return s
	}
	return span{e.Lo, e.Hi}
}

// narrow takes in that e is from lo to hi.
func (f *Facts) narrow(e *ir.Expr, lo, hi int64) {
	old := f.stated(e)
	s := span{max(lo, old.lo), min(hi, old.hi)}
	if s.lo > s.hi {
		f.contradictory = true
	}
	if s == old || f.contradictory {
		return
	}
	f.given[e] = s
	holds := s.lo == 1
	switch {
	case e.Op == ir.OpNot:
		f.narrow(e.Args[0], 1-s.lo, 1-s.lo)
	case e.Op == ir.OpAnd && holds, e.Op == ir.OpOr && !holds:
		for _, arg := range e.Args {
			f.narrow(arg, s.lo, s.lo)
		}
	case e.Op == ir.OpEqual && holds:
		f.order(e.Args[0], e.Args[1], 0)
		f.order(e.Args[1], e.Args[0], 0)
	case e.Op == ir.OpEqual && e.Args[1].IsConst():
		f.exclude(e.Args[0], e.Args[1].Lo)
	case e.Op == ir.OpLess && holds:
		f.order(e.Args[0], e.Args[1], 1)
	case e.Op == ir.OpLess:
		f.order(e.Args[1], e.Args[0], 0)
	}
}

// order takes in that x + gap <= y.
func (f *Facts) order(x, y *ir.Expr, gap int64) {
	f.narrow(x, x.Lo, f.stated(y).hi-gap)
	f.narrow(y, f.stated(x).lo+gap, y.Hi)
}

// exclude takes in that x is not k.
func (f *Facts) exclude(x *ir.Expr, k int64) {
	s := f.stated(x)
	switch k {
	case s.lo:
		f.narrow(x, k+1, s.hi)
	case s.hi:
		f.narrow(x, s.lo, k-1)
	}
}

func (f *Facts) span(e *ir.Expr) span {
	if len(e.Args) == 0 {
		return f.stated(e)
	}
	s, known := f.derived[e]
	if known {
		return s
	}
	f.algebra.Spend(1 + len(e.Args)/8)
	stated, derived := f.stated(e), f.derive(e)
	s = span{max(stated.lo, derived.lo), min(stated.hi, derived.hi)}
	if s.lo > s.hi { // no state is left, so any bounds are right
		s = derived
	}
	f.derived[e] = s
	return s
}

// derive bounds e by its arguments.
func (f *Facts) derive(e *ir.Expr) span {
	x := f.span(e.Args[0])
	switch e.Op {
	case ir.OpNot:
		return span{1 - x.hi, 1 - x.lo}
	case ir.OpAnd, ir.OpOr, ir.OpAdd:
		for _, arg := range e.Args[1:] {
			x = join(e.Op, x, f.span(arg))
		}
		return x
	case ir.OpSub, ir.OpEqual, ir.OpLess:
		return join(e.Op, x, f.span(e.Args[1]))
	case ir.OpIf:
		if x.lo == x.hi {
			return f.span(e.Args[2-x.lo])
		}
		y, z := f.span(e.Args[1]), f.span(e.Args[2])
		return span{min(y.lo, z.lo), max(y.hi, z.hi)}
	case ir.OpExists:
		return span{0, 1} // its choices may be ones that the facts speak of
	}
	return span{e.Lo, e.Hi}
}

func join(op ir.Op, x, y span) span {
	switch op {
	case ir.OpAnd:
		return span{min(x.lo, y.lo), min(x.hi, y.hi)}
	case ir.OpOr:
		return span{max(x.lo, y.lo), max(x.hi, y.hi)}
	case ir.OpAdd:
		return span{x.lo + y.lo, x.hi + y.hi}
	case ir.OpSub:
		return span{x.lo - y.hi, x.hi - y.lo}
	case ir.OpEqual:
		return truth(x.lo == x.hi && x == y, x.lo <= y.hi && y.lo <= x.hi)
	}
	return truth(x.hi < y.lo, x.lo < y.hi)
}

func truth(always, sometimes bool) span {
	switch {
	case always:
		return span{1, 1}
	case sometimes:
		return span{0, 1}
	}
	return span{0, 0}
}
