package cover

import (
	"slices"
	"strings"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
)

// A relation is a condition that a cover may use whole, since ranges of single
// variables would spell it at great length.
type relation struct {
	set            bdd.Func
	vars           []*ir.Var
	text, negation phrase
}

// maxRelations bounds those of each origin, since every term tries them all.
const maxRelations = 48

// observableParts returns the parts of f that mention only these variables.
func observableParts(c *check.Checker, f *ir.Formula, vars []*ir.Var) (found []relation) {
	seen, hidden := map[*check.Entry]bool{}, map[string]bool{}
	for _, v := range c.System.Vars {
		hidden[v.Name] = true
	}
	for _, v := range vars {
		delete(hidden, v.Name)
	}
	// The text can name a variable that its meaning has lost, as in x < 0 for a natural x.
	namesHidden := func(text string) bool {
		words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" (){},=<>!+-*/", r) })
		return slices.ContainsFunc(words, func(word string) bool { return hidden[word] })
	}
	var visit func(*ir.Formula)
	visit = func(f *ir.Formula) {
		info := c.Of(f)
		if seen[info] || len(found) >= maxRelations {
			return
		}
		if seen[info] = true; !info.Modal && f.Text != nil {
			used := mentioned(f)
			if useful := len(used) > 1 || len(used) == 1 && used[0].Type.Kind == ir.Int; useful && includes(vars, used) && !namesHidden(f.String()) {
				negation := c.System.Syntax.Notation().Not + "(" + f.String() + ")"
				found = append(found, relation{c.Base.Proposition(f), used, phrase{f.String(), anyConnective}, phrase{text: negation}})
			}
		}
		for _, arg := range f.Args {
			visit(arg)
		}
	}
	visit(f)
	return found
}

// comparisons returns the ways to compare two of the variables.
func comparisons(c *check.Checker, vars []*ir.Var) (found []relation) {
	n := c.System.Syntax.Notation()
	for i, x := range vars {
		for _, y := range vars[i+1:] {
			if x.Type.Kind != y.Type.Kind || x.Type.Kind == ir.Bool || len(found) >= maxRelations {
				continue
			}
			for _, ops := range [][2]string{{n.Equal, n.NotEqual}, {"<", ">="}, {">", "<="}} {
				text, negation := x.Name+" "+ops[0]+" "+y.Name, x.Name+" "+ops[1]+" "+y.Name
				// The language says which comparisons there are, and what they mean.
				if spec, err := c.System.Syntax.ParseSpec(&ir.Source{Text: text}); err == nil {
					found = append(found, relation{c.Base.Proposition(spec.Formula), []*ir.Var{x, y}, phrase{text: text}, phrase{text: negation}})
				}
			}
		}
	}
	return found
}

// at returns the relation or its negation, whichever is true at a point.
func (r relation) at(p []bool) literal {
	if !r.set.Eval(p) {
		r.set, r.text, r.negation = r.set.Not(), r.negation, r.text
	}
	return literal{relation: &r, set: r.set}
}

func includes(all, some []*ir.Var) bool {
	return !slices.ContainsFunc(some, func(v *ir.Var) bool { return !slices.Contains(all, v) })
}

// mentioned returns the variables in a formula's atoms.
func mentioned(f *ir.Formula) []*ir.Var {
	var atoms []*ir.Expr
	for pending := []*ir.Formula{f}; len(pending) > 0; pending = append(pending[1:], pending[0].Args...) {
		if pending[0].Op == ir.Atom {
			atoms = append(atoms, pending[0].Atom)
		}
	}
	return ir.VarsIn(atoms...)
}
