package cover

import (
	"slices"

	"ctlk/internal/ir"
)

// mostTallied is the largest type whose values are counted.
const mostTallied = 8

// A tally is the number of variables in a row that have one value. A cover treats it
// as one more integer, which spells "some", "all" and "a majority" in a single literal.
type tally struct {
	row  ir.Row
	body string // what is counted: "vote[j] == Yes"
}

// rowsOf returns the rows among some variables, if the language can quantify over them.
func rowsOf(system *ir.System, vars []*ir.Var) []ir.Row {
	syntax, quantifies := system.Syntax.(ir.ProgramSyntax)
	if !quantifies {
		return nil
	}
	return slices.DeleteFunc(syntax.Rows(vars), func(row ir.Row) bool { return row.Vars[0].Type.Size() > mostTallied })
}

// tallying returns a coverer that has tallies in place of as many variables of the rows as it can.
func tallying(c coverer, rows []ir.Row) coverer {
	c.tallies = map[*ir.Var]tally{}
	for _, row := range rows {
		if c.drop(row.Vars...) {
			continue
		}
		added := c.addTallies(row)
		for _, v := range row.Vars {
			c.drop(v)
		}
		// The counts of a row add up, so each is needless beside the others, though it may suffice alone.
		for i := range added {
			if c.drop(slices.Concat(added[:i], added[i+1:])...) {
				break
			}
		}
	}
	return c
}

func (c *coverer) addTallies(row ir.Row) (added []*ir.Var) {
	s := c.structure
	var b ir.Builder
	typ, first := row.Vars[0].Type, row.Vars[0].Type.Lo
	if typ.Kind == ir.Bool {
		first = 1
	}
	for value := first; value <= typ.Hi; value++ {
		var each []*ir.Expr
		for _, v := range row.Vars {
			each = append(each, b.Equal(b.Var(v), b.Const(value)))
		}
		element := &ir.Var{Name: row.Element, Type: typ}
		body := speller{Notation: s.System.Syntax.Notation()}.is(element, value, true).text
		count := &ir.Var{
			Name:       row.Count(body),
			Type:       ir.Type{Kind: ir.Int, Hi: int64(len(row.Vars))},
			Definition: b.Add(each...),
		}
		added, c.tallies[count] = append(added, count), tally{row, body}
	}
	link := s.Looks(s.Manager().Const(true), slices.Concat(row.Vars, added)...)
	c.vars, c.on, c.off = slices.Concat(c.vars, added), c.on.And(link), c.off.And(link)
	return added
}
