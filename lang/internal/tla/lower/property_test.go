package lower_test

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/eval"
	"ctlk/lang/internal/tla/lower"
	"ctlk/lang/internal/tla/resolve"
	"ctlk/lang/internal/tla/value"
)

var seeds = flag.Int("seeds", 200, "how many random modules to try")

// TestRandomModules compares the states, the steps, the faults and each kind of condition with the interpreter's.
func TestRandomModules(t *testing.T) {
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			module, config := (&generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0))}).module()
			defer func() {
				if t.Failed() {
					t.Log(module, "\n", config)
				}
			}()
			// With no patience, every new value has to be found by an audit.
			compare(t, read(t, module, config), int64(seed%4/3*1000))
		})
	}
}

// A reference is a model as the interpreter sees it.
type reference struct {
	*testing.T
	root        *resolve.Root
	interpreter *eval.Interpreter
	compiled    map[*core.Expr]*eval.Compiled

	states   []core.State
	numbers  map[string]int
	initial  int
	excluded []core.State   // initial states outside the constraints
	next     [][]core.State // each state's successors, within the constraints or not
	fault    error
}

func read(t *testing.T, module, config string, others ...string) *reference {
	t.Helper()
	root, err := resolve.Text(module, config, others...)
	if err != nil {
		t.Fatal(err)
	}
	return &reference{
		T: t, root: root, interpreter: eval.New(root.Model),
		compiled: map[*core.Expr]*eval.Compiled{}, numbers: map[string]int{},
	}
}

func (r *reference) expr(text string) *core.Expr {
	e, err := r.root.Expr(&ir.Source{Name: "formula", Text: text})
	if err != nil {
		r.Fatal(err)
	}
	return e
}

func (r *reference) code(e *core.Expr) *eval.Compiled {
	if r.compiled[e] == nil {
		r.compiled[e] = r.interpreter.Compile(e)
	}
	return r.compiled[e]
}

func (r *reference) note(err error) {
	if r.fault == nil {
		r.fault = err
	}
}

func (r *reference) holds(e *core.Expr, now, next core.State) bool {
	holds, err := r.code(e).Holds(now, next)
	r.note(err)
	return holds
}

func (r *reference) allows(from, to core.State) bool {
	model := r.root.Model
	return !slices.ContainsFunc(model.Constraints, func(c core.Named) bool { return !r.holds(c.Expr, to, nil) }) &&
		(from == nil || !slices.ContainsFunc(model.ActionConstraints, func(c core.Named) bool { return !r.holds(c.Expr, from, to) }))
}

func spell(state core.State) string { return value.Tuple(state...).String() }

func (r *reference) add(state core.State) {
	key := spell(state)
	if _, seen := r.numbers[key]; !seen {
		r.numbers[key], r.states = len(r.states), append(r.states, slices.Clone(state))
	}
}

// search goes on past faults, and reports whether the states are few.
func (r *reference) search() bool {
	const most = 150
	r.note(r.code(r.root.Model.Init).Initial(func(state core.State) bool {
		if r.allows(nil, state) {
			r.add(state)
		} else {
			r.excluded = append(r.excluded, slices.Clone(state))
		}
		return true
	}))
	r.initial = len(r.states)
	for from := 0; from < len(r.states) && len(r.states) <= most; from++ {
		var next []core.State
		r.note(r.code(r.root.Model.Next).Successors(r.states[from], func(state core.State) bool {
			next = append(next, slices.Clone(state))
			return true
		}))
		for _, state := range next {
			if r.allows(r.states[from], state) {
				r.add(state)
			}
		}
		r.next = append(r.next, next)
	}
	return len(r.states) <= most
}

// agreesOnFault fails unless both sides have met a fault, or neither has. It reports whether they have.
func (r *reference) agreesOnFault(what string, err error) bool {
	r.Helper()
	_, isFault := errors.AsType[*lower.Fault](err)
	if isFault != (r.fault != nil) || err != nil && !isFault {
		r.Fatalf("%s: got the error %v, and the interpreter %v", what, err, r.fault)
	}
	r.fault = nil
	return isFault
}

func compare(t *testing.T, r *reference, patience int64) {
	if !r.search() {
		t.Skip("too many states")
	}
	learner := lower.New(r.root.Model)
	learner.Patience = patience
	g, _, err := learn(t, learner)
	if r.agreesOnFault("the steps", err) {
		return
	}
	c := newComparison(r, g)
	c.conditions(r.expr("Test"), r.expr("Step"))
	c.view(r.expr("View"))
	c.elements(r.expr("Elements"))
}

// A comparison is two graphs that have the same states and steps.
type comparison struct {
	*reference
	*graph
	number []int // the reference's, of each row
}

func newComparison(r *reference, g *graph) *comparison {
	c := &comparison{reference: r, graph: g}
	if len(g.rows) != len(r.states) || g.initial != r.initial {
		r.Fatalf("%d states, %d initial; want %d, %d", len(g.rows), g.initial, len(r.states), r.initial)
	}
	for i, row := range g.rows {
		number, found := r.numbers[spell(g.Decode(row))]
		if !found || (i < g.initial) != (number < r.initial) {
			r.Fatalf("wrong state %s", spell(g.Decode(row)))
		}
		c.number = append(c.number, number)
	}
	for i, steps := range g.steps {
		from := c.number[i]
		got, want := map[int]bool{}, map[int]bool{from: true}
		for _, s := range steps {
			got[c.number[s.to]] = true
		}
		for _, next := range r.next[from] {
			if r.allows(r.states[from], next) {
				want[r.numbers[spell(next)]] = true
			}
		}
		if !maps.Equal(got, want) {
			r.Fatalf("from %s: steps to %v, want %v", spell(r.states[from]), got, want)
		}
	}
	return c
}

// audited reports whether what has just been translated has a value everywhere, as the reference must agree.
func (c *comparison) audited(what string, err error) bool {
	if err == nil {
		_, err = c.Audit(c.find)
	}
	return !c.agreesOnFault(what, err)
}

// check compares a condition with what the reference says of each of the first few states.
func (c *comparison) check(what string, rows int, want func(state int) bool) func(*ir.Expr, error) {
	return func(condition *ir.Expr, err error) {
		wanted := make([]bool, rows)
		for i := range wanted {
			wanted[i] = want(c.number[i])
		}
		if !c.audited(what, err) {
			return
		}
		for i, want := range wanted {
			if at(c.rows[i]).holds(condition) != want {
				c.Fatalf("%s in %s: want %t", what, spell(c.states[c.number[i]]), want)
			}
		}
	}
}

func (c *comparison) conditions(test, action *core.Expr) {
	all := len(c.rows)
	passes := func(i int) bool { return c.holds(test, c.states[i], nil) }
	everyStep := func(i int, ok func(next core.State) bool) bool {
		every := true
		for _, next := range c.next[i] {
			every = ok(next) && every
		}
		return every
	}
	c.check("Predicate", all, passes)(c.Predicate(test))
	c.check("Initially", c.graph.initial, passes)(c.Initially(test))
	c.check("CanStep", all, func(i int) bool { return len(c.next[i]) > 0 })(c.CanStep())
	c.check("EveryStep", all, func(i int) bool {
		return everyStep(i, func(next core.State) bool { return c.holds(action, c.states[i], next) })
	})(c.EveryStep(action))
	c.check("Invariant", all, func(i int) bool {
		return !slices.ContainsFunc(c.excluded, func(state core.State) bool { return !c.holds(test, state, nil) }) &&
			passes(i) &&
			everyStep(i, func(next core.State) bool { return c.allows(c.states[i], next) || c.holds(test, next, nil) })
	})(c.Invariant(test))
	c.takes(action)
}

func (c *comparison) takes(action *core.Expr) {
	condition, err := c.Steps(action)
	var wrong []string
	for i, steps := range c.steps {
		for _, s := range steps {
			if err != nil || s.event == len(c.System.Events)-1 {
				continue
			}
			from, to, p := c.states[c.number[i]], c.states[c.number[s.to]], at(c.rows[i])
			p.choices = s.choices
			if p.holds(condition.Args[s.event]) != c.holds(action, from, to) {
				wrong = append(wrong, spell(from)+" to "+spell(to))
			}
		}
	}
	if c.audited("Steps", err) && wrong != nil {
		c.Fatal("Steps is wrong from ", wrong[0])
	}
}

// values returns that of e in each row.
func (c *comparison) values(e *core.Expr) []value.Value {
	values := make([]value.Value, len(c.rows))
	for i := range values {
		var err error
		values[i], err = c.code(e).Eval(c.states[c.number[i]], nil)
		c.note(err)
	}
	return values
}

func (c *comparison) view(e *core.Expr) {
	pieces, err := c.View("view", e)
	values := c.values(e)
	if !c.audited("View", err) {
		return
	}
	valueOf, codeOf := map[string]string{}, map[string]string{}
	for i, row := range c.rows {
		code := "code"
		for _, piece := range pieces {
			definition := piece.Definition
			if definition == nil {
				definition = c.Builder.Var(piece)
			}
			code += fmt.Sprint(" ", at(row).eval(definition))
		}
		seen := values[i].String()
		if valueOf[code] == "" && codeOf[seen] == "" {
			valueOf[code], codeOf[seen] = seen, code
		}
		if valueOf[code] != seen {
			c.Fatalf("the view %s has %s, as does %s; before it had %s", seen, code, valueOf[code], codeOf[seen])
		}
	}
}

func (c *comparison) elements(e *core.Expr) {
	elements, err := c.Elements(e)
	sets := c.values(e)
	if c.audited("Elements", err) && !value.UnionAll(sets).SubsetOf(value.Set(elements...)) {
		c.Fatalf("Elements gives %v, and the sets have %s", elements, value.UnionAll(sets))
	}
}
