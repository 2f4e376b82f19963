package lower_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/lower"
)

// A point evaluates ir expressions in one state, with no help from the engine.
type point struct {
	row     []int64
	choices map[*ir.Var]int64
	known   map[*ir.Expr]int64 // of expressions that have no free choices
}

func at(row []int64) *point {
	return &point{row: row, choices: map[*ir.Var]int64{}, known: map[*ir.Expr]int64{}}
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

func (p *point) holds(e *ir.Expr) bool { return p.eval(e) == 1 }

func (p *point) eval(e *ir.Expr) int64 {
	switch {
	case e.IsConst():
		return e.Lo
	case e.Op == ir.OpVar && e.Var.Choice:
		return p.choices[e.Var]
	case e.Op == ir.OpVar:
		return p.row[e.Var.Index]
	}
	if len(p.choices) > 0 && len(freeChoices(e)) > 0 {
		return p.compute(e)
	}
	n, known := p.known[e]
	if !known {
		n = p.compute(e)
		p.known[e] = n
	}
	return n
}

func (p *point) compute(e *ir.Expr) int64 {
	arg := func(i int) int64 { return p.eval(e.Args[i]) }
	switch e.Op {
	case ir.OpNot:
		return 1 - arg(0)
	case ir.OpAnd:
		return truth(!slices.ContainsFunc(e.Args, func(x *ir.Expr) bool { return !p.holds(x) }))
	case ir.OpOr:
		return truth(slices.ContainsFunc(e.Args, p.holds))
	case ir.OpIf:
		return arg(int(2 - arg(0)))
	case ir.OpEqual:
		return truth(arg(0) == arg(1))
	case ir.OpLess:
		return truth(arg(0) < arg(1))
	case ir.OpSub:
		return arg(0) - arg(1)
	case ir.OpMul:
		return arg(0) * arg(1)
	case ir.OpDiv:
		return ir.FloorDiv(arg(0), arg(1))
	case ir.OpMod:
		return ir.FloorMod(arg(0), arg(1))
	case ir.OpExists:
		bound := slices.DeleteFunc(freeChoices(e.Args[0]), func(v *ir.Var) bool { return !binds(e, v) })
		return truth(p.some(bound, func(q *point) bool { return q.holds(e.Args[0]) }))
	}
	sum := int64(0)
	for i := range e.Args {
		sum += arg(i)
	}
	return sum
}

// some reports whether a test passes for some values of some choices.
func (p *point) some(choices []*ir.Var, test func(*point) bool) bool {
	if len(choices) == 0 {
		return test(p)
	}
	v := choices[0]
	outer := p.choices[v]
	defer func() { p.choices[v] = outer }()
	for n := range v.Type.Size() {
		p.choices[v] = n
		if p.some(choices[1:], test) {
			return true
		}
	}
	return false
}

var knownFree = map[*ir.Expr][]*ir.Var{}

// freeChoices returns those that are not only under an OpExists that binds them.
func freeChoices(exprs ...*ir.Expr) (all []*ir.Var) {
	for _, e := range exprs {
		own, seen := knownFree[e]
		if !seen {
			own = freeChoices(e.Args...)
			if e.Op == ir.OpVar && e.Var.Choice {
				own = []*ir.Var{e.Var}
			} else if e.Op == ir.OpExists {
				own = slices.DeleteFunc(own, func(v *ir.Var) bool { return binds(e, v) })
			}
			knownFree[e] = own
		}
		for _, v := range own {
			if !slices.Contains(all, v) {
				all = append(all, v)
			}
		}
	}
	return all
}

func binds(exists *ir.Expr, v *ir.Var) bool {
	return slices.ContainsFunc(exists.Args[1:], func(arg *ir.Expr) bool { return arg.Var == v })
}

// A graph is the reachable states of an Encoding.
type graph struct {
	*lower.Encoding
	rows    [][]int64
	initial int
	steps   [][]step
	numbers map[string]int
}

// A step is one by an event, with the values of its choices.
type step struct {
	to, event int
	choices   map[*ir.Var]int64
}

func (g *graph) number(row []int64) int {
	key := fmt.Sprint(row)
	if _, seen := g.numbers[key]; !seen {
		g.numbers[key], g.rows = len(g.rows), append(g.rows, slices.Clone(row))
	}
	return g.numbers[key]
}

// findInitial gives values to the variables from one on. It backs up as soon as a conjunct is false.
func (g *graph) findInitial(row []int64, i int, decidedAt map[int][]*ir.Expr) {
	p := at(row)
	if slices.ContainsFunc(decidedAt[i], func(e *ir.Expr) bool { return !p.holds(e) }) {
		return
	}
	if i == len(row) {
		g.number(row)
		return
	}
	for n := g.System.Vars[i].Type.Lo; n <= g.System.Vars[i].Type.Hi; n++ {
		row[i] = n
		g.findInitial(row, i+1, decidedAt)
	}
}

func explore(t *testing.T, e *lower.Encoding) *graph {
	clear(knownFree)
	g := &graph{Encoding: e, numbers: map[string]int{}}
	decidedAt := map[int][]*ir.Expr{}
	for _, conjunct := range e.System.Init.Conjuncts() {
		last := 0
		for _, v := range ir.VarsIn(conjunct) {
			if !v.Choice {
				last = max(last, v.Index+1)
			}
		}
		decidedAt[last] = append(decidedAt[last], conjunct)
	}
	g.findInitial(make([]int64, len(e.System.Vars)), 0, decidedAt)
	g.initial = len(g.rows)
	choices := make([][]*ir.Var, len(e.System.Events))
	for i, event := range e.System.Events {
		exprs := []*ir.Expr{event.Parts[0].Cases[0].Guard}
		for _, u := range event.Parts[0].Cases[0].Updates {
			exprs = append(exprs, u.Value)
		}
		choices[i] = freeChoices(exprs...)
	}
	for from := 0; from < len(g.rows); from++ {
		var steps []step
		start := at(g.rows[from])
		for i, event := range e.System.Events {
			start.some(choices[i], func(p *point) bool {
				if next := p.after(t, event.Parts[0].Cases[0]); next != nil {
					steps = append(steps, step{g.number(next), i, maps.Clone(p.choices)})
				}
				return false
			})
		}
		g.steps = append(g.steps, steps)
	}
	return g
}

// after returns the state that a case leads to, or nil.
func (p *point) after(t *testing.T, c ir.Case) []int64 {
	if !p.holds(c.Guard) {
		return nil
	}
	next := slices.Clone(p.row)
	for _, u := range c.Updates {
		n := p.eval(u.Value)
		if n < u.Var.Type.Lo || u.Var.Type.Hi < n {
			t.Fatalf("%s is given %d, which the engine would drop in silence", u.Var.Name, n)
		}
		next[u.Var.Index] = n
	}
	return next
}

func (g *graph) find(conditions []*ir.Expr) ([][]int64, error) {
	found := make([][]int64, len(conditions))
	for i, condition := range conditions {
		choices := freeChoices(condition)
		for _, row := range g.rows {
			if at(row).some(choices, func(p *point) bool { return p.holds(condition) }) {
				found[i] = row
				break
			}
		}
	}
	return found, nil
}

func free(int64) error { return nil }

// learn widens until an encoding is exact. It also returns how many that took.
func learn(t *testing.T, learner *lower.Learner) (g *graph, rounds int, err error) {
	for exact := false; !exact && err == nil; rounds++ {
		var encoding *lower.Encoding
		encoding, err = learner.Encode(free)
		if err == nil {
			g = explore(t, encoding)
			exact, err = encoding.Audit(g.find)
		}
	}
	return g, rounds, err
}
