package symbolic

import (
	"math/bits"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/word"
)

// A translator turns expressions into diagrams. It remembers every
// subexpression, which keeps their nodes alive, so use one for one job.
type translator struct {
	*encoding
	at Point // if not nil, state variables have their values here
	// care, if not nil, has the only states on which the diagrams need be right.
	care       *bdd.Func
	conditions map[*ir.Expr]bdd.Func
	words      map[*ir.Expr]number
	protocols  *protocols // within care; nil until needed
}

func (e *encoding) translator(at Point) *translator {
	return &translator{encoding: e, at: at, conditions: map[*ir.Expr]bdd.Func{}, words: map[*ir.Expr]number{}}
}

// translatorWithin returns one whose diagrams are right only on a set, and stay about as small as it.
func (e *encoding) translatorWithin(care bdd.Func) *translator {
	t := e.translator(nil)
	t.care = &care
	return t
}

// simplified returns f as the translator would have built it.
func (t *translator) simplified(f bdd.Func) bdd.Func {
	if t.care == nil {
		return f
	}
	return f.Constrain(*t.care)
}

// condition translates an expression whose values are 0 and 1.
func (t *translator) condition(e *ir.Expr) bdd.Func {
	if e.IsConst() {
		return t.m.Const(e.IsTrue())
	}
	f, known := t.conditions[e]
	if known {
		return f
	}
	switch e.Op {
	case ir.OpNot:
		f = t.condition(e.Args[0]).Not()
	case ir.OpAnd:
		f = t.junction(e.Args, t.m.All, t.no)
	case ir.OpOr:
		f = t.junction(e.Args, t.m.Any, t.yes)
	case ir.OpExists:
		f = t.exists(e.Args[0], ir.VarsIn(e.Args[1:]...))
	case ir.OpEqual, ir.OpLess:
		f = t.Compare(e, t.word)
	default:
		f = t.Relative(t.word(e), 0, 1)[0]
	}
	t.conditions[e] = f
	return f
}

// exists gives bits to any choice that came with a formula, after the model was encoded.
func (t *translator) exists(condition *ir.Expr, choices []*ir.Var) bdd.Func {
	for _, choice := range choices {
		if _, placed := t.bitsOf[choice]; !placed {
			t.addBlock([]*ir.Var{choice})
		}
	}
	return t.condition(condition).AndExists(t.Valid(choices...), t.m.Cube(t.Bits(choices...), nil))
}

func (t *translator) junction(args []*ir.Expr, join func(...bdd.Func) bdd.Func, decisive bdd.Func) bdd.Func {
	fs := make([]bdd.Func, len(args))
	for i, arg := range args {
		fs[i] = t.condition(arg)
		if fs[i].Equal(decisive) {
			return decisive
		}
	}
	return join(fs...)
}

func (t *translator) digits(e *ir.Expr, base int64, width int) []bdd.Func {
	return t.Relative(t.word(e), base, width)
}

// word translates any expression. The base of the result is e.Lo.
func (t *translator) word(e *ir.Expr) number {
	if e.IsConst() {
		return number{Base: e.Lo}
	}
	w, known := t.words[e]
	if known {
		return w
	}
	width := word.Width(e.Hi - e.Lo)
	switch e.Op {
	case ir.OpVar:
		w = t.value(e.Var)
	case ir.OpLookup:
		w = t.lookup(e, width)
	case ir.OpIf:
		w = t.either(e, width)
	case ir.OpAdd, ir.OpSub, ir.OpMul, ir.OpDiv, ir.OpMod:
		w = t.Compute(e, t.word)
	default:
		w = number{Bits: []bdd.Func{t.condition(e)}}
	}
	w = number{Bits: t.Relative(w, e.Lo, width), Base: e.Lo}
	t.words[e] = w
	return w
}

func (t *translator) value(v *ir.Var) number {
	if t.at != nil && !v.Choice {
		return number{Base: t.Value(t.at, v)}
	}
	w := t.current(v)
	if !v.Choice {
		for i, digit := range w.Bits {
			w.Bits[i] = t.simplified(digit)
		}
	}
	return w
}

// either translates only the arms that can be taken.
func (t *translator) either(e *ir.Expr, width int) number {
	switch condition := t.condition(e.Args[0]); {
	case condition.IsTrue():
		return t.word(e.Args[1])
	case condition.IsFalse():
		return t.word(e.Args[2])
	default:
		return number{Bits: t.Choose(condition, t.digits(e.Args[1], e.Lo, width), t.digits(e.Args[2], e.Lo, width)), Base: e.Lo}
	}
}

// lookup tabulates a function of a listed state's number.
func (t *translator) lookup(e *ir.Expr, width int) number {
	numbered := e.Args[0]
	if numbered.IsConst() {
		return number{Base: e.Lookup(0)}
	}
	if t.at != nil {
		return number{Base: e.Lookup(int32(t.Value(t.at, numbered.Var)))}
	}
	having := make([][]int32, width) // the states with each digit set
	for state := range int32(e.Args[0].Hi + 1) {
		for digits := uint64(e.Lookup(state) - e.Lo); digits != 0; digits &= digits - 1 {
			digit := bits.TrailingZeros64(digits)
			having[digit] = append(having[digit], state)
		}
		if state%lookupsPerPoll == 0 {
			t.m.Spend(lookupsPerPoll)
		}
	}
	w := number{Base: e.Lo}
	for _, states := range having {
		w.Bits = append(w.Bits, t.numbered.Func(states))
	}
	return w
}

const lookupsPerPoll = 1 << 8

// assigns is the condition that an update gives its variable the value that next has for its bits.
func (t *translator) assigns(u ir.Update, next func(bdd.Bit) bdd.Func) bdd.Func {
	bits := t.bitsOf[u.Var]
	return t.Equal(funcsOf(bits, next), t.digits(u.Value, u.Var.Type.Lo, len(bits))).And(t.Fits(u, t.word))
}
