package walk

import (
	"iter"
	"slices"
	"strconv"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// matching returns the states of a set that fit a description. Values of variables that the model lacks are
// ignored. So are the hidden ones if they do not fit, since an edit can renumber them. The search for a
// composite value begins near a point, which may be nil.
func (w *walker) matching(set bdd.Func, d Description, near symbolic.Point) bdd.Func {
	system := w.checker.System
	exact := w.withAll(w.withAll(set, system.Vars, d.Hidden, near), system.Named(), d.Values, near)
	if !exact.IsFalse() {
		return exact
	}
	return w.withAll(set, system.Named(), d.Values, near)
}

func (w *walker) withAll(set bdd.Func, vars []*ir.Var, values map[string]string, near symbolic.Point) bdd.Func {
	var plain []bdd.Func
	for _, v := range vars {
		text, given := values[v.Name]
		switch {
		case !given:
		case v.Type.Kind == ir.Composite:
			set = w.withComposite(set, v, text, near)
		default:
			plain = append(plain, w.withPlain(v, text))
		}
	}
	return set.And(w.checker.Manager.All(plain...))
}

func (w *walker) withPlain(v *ir.Var, text string) bdd.Func {
	value := int64(slices.Index(v.Type.Names, text))
	if v.Type.Kind == ir.Int {
		value, _ = strconv.ParseInt(text, 10, 64) // checked by spelling it again
	}
	if value < v.Type.Lo || value > v.Type.Hi || v.Type.Format(value) != text {
		return w.checker.Manager.Const(false)
	}
	return w.structure.Within(v, value, value)
}

// withComposite tries one value after another, since a composite can be spelt but not read.
func (w *walker) withComposite(set bdd.Func, v *ir.Var, text string, near symbolic.Point) bdd.Func {
	for p, states := range w.splitBy(set, v, near) {
		if v.Type.Format(w.structure.Value(p, v)) == text {
			return states
		}
	}
	return w.checker.Manager.Const(false)
}

// splitBy yields the states of a set that have each value of a variable, with the one nearest to a point.
func (w *walker) splitBy(set bdd.Func, v *ir.Var, near symbolic.Point) iter.Seq2[symbolic.Point, bdd.Func] {
	return func(yield func(symbolic.Point, bdd.Func) bool) {
		for rest := set; !rest.IsFalse(); {
			p := rest.Nearest(near)
			states := w.structure.Singleton(p)
			if !states.Equal(rest) {
				states = rest.And(w.quotient(v).Agreeing(states))
			}
			if !yield(p, states) {
				return
			}
			rest = rest.Without(states)
		}
	}
}

func (w *walker) quotient(v *ir.Var) *symbolic.Quotient {
	if w.quotients[v] == nil {
		w.quotients[v] = w.structure.Quotient([]*ir.Var{v})
	}
	return w.quotients[v]
}
