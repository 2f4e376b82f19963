// Package eval is the interpreter for TLA+.
//
// Expressions of package core go in, with states. Out come values, initial
// states and successors. A fault in the model is an ir.Diagnostics.
//
// An expression is compiled to closures, each part when it is first reached.
// Calls are compiled in place, and a bound name is a cell that the closures
// share. An expression's value is kept while the cells and states that it
// depends on stay the same.
package eval

import (
	"maps"
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// An Interpreter evaluates the expressions of one model. It belongs to one goroutine.
type Interpreter struct {
	// Poll, if set, is called every few thousand units of work. Its error ends the evaluation.
	Poll func() error

	model     *core.Model
	now, next *world
	top       *binding // the empty scope
	summaries map[*core.Expr]*summary
	constants map[*core.Def]value.Value // of those without parameters or free names
	domains   value.Table
	entries   int // of all memos

	work, pollAt int64
	read         uint64
	at           ir.Pos        // of the last operation that may fail in package value
	stack        []value.Value // operands and results that are being gathered
	saved        []savedCell
	depth        int // of recursion, in nested expressions
	eager        int // the number of argument lists that are being evaluated before they are needed
	running      bool
}

// New returns an Interpreter for a model.
func New(model *core.Model) *Interpreter {
	in := &Interpreter{model: model, top: &binding{}, summaries: map[*core.Expr]*summary{}}
	in.constants = map[*core.Def]value.Value{}
	in.now = in.newWorld(nil, nil)
	in.next = in.newWorld(in.now, nil)
	return in
}

// Adopt takes the values of the constant definitions that another Interpreter, which is idle, has evaluated.
func (in *Interpreter) Adopt(other *Interpreter) { maps.Copy(in.constants, other.constants) }

// Work measures what has been done so far. It depends only on the calls that were made.
func (in *Interpreter) Work() int64 { return in.work }

// Read returns the bits of at least the variables on which the last call's result depends,
// in either state. UNCHANGED does not count where it gives a variable its value.
func (in *Interpreter) Read() uint64 { return in.read }

// Bit stands for a variable in a set of variables. All from the 64th on share one.
func Bit(variable int) uint64 { return 1 << min(variable, 63) }

// sharedBit is the Bit of more than one variable.
const sharedBit = 1 << 63

// Variables returns the indices of the variables that e mentions, in order.
func Variables(e *core.Expr) []int {
	var variables []int
	core.Walk(e, func(part *core.Expr) bool {
		if part.Op == core.Var {
			variables = append(variables, part.Var.Index)
		}
		return true
	})
	slices.Sort(variables)
	return slices.Compact(variables)
}

// CheckAssumptions reports the first ASSUME that is false.
func (in *Interpreter) CheckAssumptions() error {
	for _, assumption := range in.model.Assumes {
		holds, err := in.Compile(assumption.Expr).Holds(nil, nil)
		if err != nil {
			return err
		}
		if !holds {
			return ir.Diagnostics{{Pos: assumption.Expr.Pos, Message: "this assumption is false"}}
		}
	}
	return nil
}

// Apply returns the result of a strict operator.
func (in *Interpreter) Apply(op core.Op, pos ir.Pos, args ...value.Value) (result value.Value, err error) {
	defer in.leave(in.enter(pos), &err)
	return in.strict(op, args), nil
}

// A Compiled is an expression that is ready to run. While it yields a state,
// others may be run, but it may not be asked for states again.
type Compiled struct {
	in     *Interpreter
	expr   *core.Expr
	site   site
	params []*cell

	value               *operand
	test                test
	successors, initial test
	yield               func(core.State) bool
	whole               core.State
}

// Compile prepares a closed expression.
func (in *Interpreter) Compile(e *core.Expr) *Compiled { return in.CompileWith(e, nil) }

// CompileWith prepares an expression with free names. Eval and Holds take their values.
func (in *Interpreter) CompileWith(e *core.Expr, names []*core.Name) *Compiled {
	c := &Compiled{in: in, expr: e}
	c.site, c.params = site{in: in, scope: in.top, now: in.now, next: in.next, rank: stateRank}.bindCells(names)
	return c
}

// top returns the site of the whole expression.
func (c *Compiled) top() site {
	s := c.site
	s.inputs = s.needs(c.expr).inputs()
	return s
}

func (c *Compiled) load(now, next core.State, args []value.Value) {
	c.in.now.load(now)
	c.in.next.load(next)
	for i, param := range c.params {
		c.in.bind(param, args[i])
	}
	c.in.spend(1)
}

// Eval returns the expression's value. A state may lack the values that are not read.
func (c *Compiled) Eval(now, next core.State, args ...value.Value) (result value.Value, err error) {
	defer c.in.leave(c.in.enter(c.expr.Pos), &err)
	if c.value == nil {
		c.value = c.top().value(c.expr)
	}
	c.load(now, next, args)
	return c.value.get(), nil
}

// Holds is Eval for a predicate or an action.
func (c *Compiled) Holds(now, next core.State, args ...value.Value) (holds bool, err error) {
	defer c.in.leave(c.in.enter(c.expr.Pos), &err)
	if c.test == nil {
		c.test = c.top().test(c.expr)
	}
	c.load(now, next, args)
	return c.test(), nil
}

// Changes goes through the steps of an action, until yield returns false. A variable that is
// left UNCHANGED may have the zero Value. The slice is reused, and a step may come more than once.
func (c *Compiled) Changes(now core.State, yield func(next core.State) bool) (err error) {
	defer c.in.leave(c.in.enter(c.expr.Pos), &err)
	if c.successors == nil {
		c.successors = c.generator(c.top(), c.in.next, "a step of this action gives %s' no value")
	}
	c.load(now, nil, nil)
	c.yield = yield
	c.successors()
	return nil
}

// Successors is like Changes, with whole states.
func (c *Compiled) Successors(now core.State, yield func(next core.State) bool) error {
	return c.Changes(now, func(next core.State) bool {
		c.whole = append(c.whole[:0], next...)
		for i, v := range next {
			if !v.Valid() {
				c.whole[i] = now[i]
			}
		}
		return yield(c.whole)
	})
}

// Initial is like Successors, for the states of an initial predicate.
func (c *Compiled) Initial(yield func(core.State) bool) (err error) {
	defer c.in.leave(c.in.enter(c.expr.Pos), &err)
	if c.initial == nil {
		s := c.top()
		s.next = nil
		c.initial = c.generator(s, c.in.now, "the initial predicate gives %s no value")
	}
	c.load(nil, nil, nil)
	c.yield = yield
	c.initial()
	return nil
}

// generator returns code that yields each way to complete a state.
func (c *Compiled) generator(s site, target *world, incomplete string) test {
	s.target = target
	variables := c.in.model.Variables
	var all uint64
	for i := range variables {
		all |= Bit(i)
	}
	return s.action(c.expr, func() bool {
		// The shared bit is never set, so with many variables each is looked at.
		if target.assigned != all {
			for i, variable := range variables {
				if !target.get(i).Valid() {
					fail(c.expr.Pos, incomplete, variable.Name)
				}
			}
		}
		c.in.spend(2)
		return !c.yield(target.values)
	})
}
