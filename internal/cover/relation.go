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
		seen[info] = true
		if !info.Modal && f.Text != nil {
			used := mentioned(f)
			useful := len(used) > 1 || len(used) == 1 && used[0].Type.Kind == ir.Int
			if useful && includes(vars, used) && !namesHidden(f.String()) && readsBack(c, f) {
				text, negation := f.String(), c.System.Syntax.Notation().Not+"("+f.String()+")"
				found = append(found, relation{c.Base.Proposition(f), used, phrase{text, anyConnective}, phrase{text: negation}})
			}
		}
		for _, arg := range f.Args {
			visit(arg)
		}
	}
	visit(f)
	return found
}

// readsBack reports whether the text of f means f anywhere, which a protocol's own names do not.
func readsBack(c *check.Checker, f *ir.Formula) bool {
	spec, err := c.System.Syntax.ParseSpec(&ir.Source{Text: f.String()})
	return err == nil && c.Base.Proposition(spec.Formula).Equal(c.Base.Proposition(f))
}

// comparisons returns the ways to compare two of the variables.
func (c *coverer) comparisons() (found []relation) {
	var b ir.Builder
	n := c.structure.System.Syntax.Notation()
	for i, x := range c.vars {
		for _, y := range c.vars[i+1:] {
			add := func(holds *ir.Expr, op, opposite string) {
				text, negation := x.Name+" "+op+" "+y.Name, x.Name+" "+opposite+" "+y.Name
				set := c.structure.States(holds)
				found = append(found, relation{set, []*ir.Var{x, y}, phrase{text: text}, phrase{text: negation}})
			}
			if len(found) >= maxRelations || !c.comparable(x, y) {
				continue
			}
			left, right := b.Var(x), b.Var(y)
			add(b.Equal(left, right), n.Equal, n.NotEqual)
			if x.Type.Kind == ir.Int {
				add(b.Less(left, right), "<", ">=")
				add(b.Less(right, left), ">", "<=")
			}
		}
	}
	return found
}

// parities returns, for each count that has several odd values, the claim that it is odd.
func (c *coverer) parities() (found []relation) {
	var b ir.Builder
	for _, v := range c.vars {
		if _, counts := c.tallies[v]; counts && v.Type.Hi > 2 {
			odd := c.structure.States(b.Equal(b.Mod(b.Var(v), b.Const(2)), b.Const(1)))
			text := v.Name + " mod 2 == "
			found = append(found, relation{odd, []*ir.Var{v}, phrase{text: text + "1"}, phrase{text: text + "0"}})
		}
	}
	return found
}

// comparable leaves out two counts of one row, since comparing them says little.
func (c *coverer) comparable(x, y *ir.Var) bool {
	element := c.tallies[x].row.Element
	sameRow := element != "" && element == c.tallies[y].row.Element
	return x.Type.Kind != ir.Bool && slices.Equal(x.Type.Names, y.Type.Names) && !sameRow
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
	seen := map[*ir.Formula]bool{}
	var visit func(*ir.Formula)
	visit = func(f *ir.Formula) {
		if seen[f] {
			return
		}
		seen[f] = true
		if f.Op == ir.Atom {
			atoms = append(atoms, f.Atom)
		}
		for _, arg := range f.Args {
			visit(arg)
		}
	}
	visit(f)
	return ir.VarsIn(atoms...)
}
