package term

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/value"
)

// Find returns the field that has a key.
func Find(fields []Field, key value.Value) (Field, bool) {
	i, found := indexOf(fields, key)
	if !found {
		return Field{}, false
	}
	return fields[i], true
}

func indexOf(fields []Field, key value.Value) (int, bool) {
	return slices.BinarySearchFunc(fields, key, func(f Field, key value.Value) int { return value.Compare(f.Key, key) })
}

// matches returns the condition that key is that of each field, present or not.
func (a *Algebra) matches(fields []Field, key *Term) []*ir.Expr {
	a.Spend(len(fields))
	matches := make([]*ir.Expr, len(fields))
	for i, f := range fields {
		if key.listed {
			matches[i] = a.WhenOf(key.cases, f.Key)
		} else {
			matches[i] = a.Same(key, a.Of(f.Key))
		}
	}
	return matches
}

// Apply returns f[key].
func (a *Algebra) Apply(f, key *Term) *Term {
	fields := a.Fields(f)
	if key.Known.Valid() {
		field, found := Find(fields, key.Known)
		if !found {
			return a.Fail()
		}
		a.FailIf(a.Not(field.When))
		return field.Result
	}
	a.FailIf(a.Not(a.Contains(a.Set(domain(fields)), key)))
	options := make([]Option, len(fields))
	for i, when := range a.matches(fields, key) {
		options[i] = Option{when, fields[i].Result}
	}
	return a.Select(options)
}

// Except returns f with its result for key changed. A key outside the domain changes nothing.
func (a *Algebra) Except(f, key *Term, change func(old *Term) *Term) *Term {
	fields := slices.Clone(a.Fields(f))
	replace := func(i int, when *ir.Expr) {
		if reached := a.And(when, fields[i].When); !reached.IsFalse() {
			mark := a.Mark()
			fields[i].Result = a.Either(when, change(fields[i].Result), fields[i].Result)
			a.Guard(mark, reached)
		}
	}
	if !key.Known.Valid() {
		for i, when := range a.matches(fields, key) {
			replace(i, when)
		}
	} else if i, found := indexOf(fields, key.Known); found {
		replace(i, a.Yes)
	}
	return a.function(fields, a.Parts(f).Sequence)
}

// Domain returns DOMAIN f.
func (a *Algebra) Domain(f *Term) *Term { return a.Set(domain(a.Fields(f))) }

func domain(fields []Field) []Case {
	keys := make([]Case, len(fields))
	for i, f := range fields {
		keys[i] = Case{f.Key, f.When}
	}
	return keys
}

// Range returns the set of f's results.
func (a *Algebra) Range(f *Term) *Term {
	var results []Option
	for _, field := range a.Fields(f) {
		results = append(results, Option{field.When, field.Result})
	}
	return a.SetOf(results)
}

// MapsTo returns key :> result.
func (a *Algebra) MapsTo(key, result *Term) *Term {
	var fields []Field
	for _, c := range a.Cases(key) {
		fields = append(fields, Field{c.Value, c.When, result})
	}
	return a.Function(fields)
}

// Merge returns f @@ g.
func (a *Algebra) Merge(f, g *Term) *Term {
	xs, ys := a.Fields(f), a.Fields(g)
	var fields []Field
	for i, j := range aligned(xs, ys, keyOf) {
		switch {
		case j < 0:
			fields = append(fields, xs[i])
		case i < 0:
			fields = append(fields, ys[j])
		default:
			x, y := xs[i], ys[j]
			fields = append(fields, Field{x.Key, a.Or(x.When, y.When), a.Either(x.When, x.Result, y.Result)})
		}
	}
	return a.Function(fields)
}
