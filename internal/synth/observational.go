package synth

import (
	"context"
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// Limits on the search under the observational view. Tests lower them.
var (
	maxImplementations = 4096
	maxCases           = 4096
)

const (
	// With more open entries than this, one is split on, and the bounds settle those that follow from it.
	fewOpen = 16
	// That is of little use where the bounds are blind.
	fewOpenIfBlind = 256
)

// A search finds the implementations under the observational view. It narrows bounds on
// the reachable states until they settle no more, and then solves for what is still open.
type search struct {
	ctx     context.Context
	options check.Options
	program *ir.System
	checker *check.Checker // of the program with an input for each test
	tests   []soughtTest
	builder ir.Builder
	// fairness bounds each condition on actions, if a test looks at the future or states may be unfair.
	fairness []func(inputs []symbolic.Input, sure bool) symbolic.Constraint

	cases     int
	found     [][]*ir.Expr // the conditions of each implementation
	unsettled *entry       // the first at which both values were seen to fail
}

type soughtTest struct {
	*ir.Test
	formula *ir.Formula // about the checker's agents
	bits    []bdd.Bit   // that its agent observes
	sees    bdd.Cube
	input   bdd.Bit
	matters bdd.Func
}

// An entry is a test at one local state of its agent.
type entry struct {
	test  int
	point symbolic.Point
}

// A table has the local states at which a test is true, and those at which it is false.
type table struct{ on, off bdd.Func }

func (t table) settled() bdd.Func { return t.on.Or(t.off) }

// findings are the conditions of each implementation, and what tells them apart if there are several.
type findings struct {
	conditions [][]*ir.Expr
	difference string
}

// searchObservational returns an error if there is no implementation.
func searchObservational(ctx context.Context, program *ir.System, options check.Options) (findings, error) {
	var b ir.Builder
	var inputs []ir.Register
	var truths []*ir.Expr
	var formulas []*ir.Formula
	for _, test := range program.Program.Tests {
		input := newInput(test.Truth.Name, test.Agent)
		inputs, truths, formulas = append(inputs, input), append(truths, b.Var(input.Var)), append(formulas, test.Formula)
	}
	open := implement(program, truths, inputs).scaffold(program)
	for i, agent := range program.Agents {
		open.System.Agents[i].Observes = agent.Observes
	}
	return withInputs(ctx, open, formulas, options, func(c *check.Checker) findings {
		s := &search{ctx: ctx, options: options, program: program, checker: c}
		s.options.Progress = nil // several searches may be running
		s.prepare(open)
		nothing := table{c.Manager.Const(false), c.Manager.Const(false)}
		s.solve(slices.Repeat([]table{nothing}, len(s.tests)), c.Structure.Init, c.Manager.Const(true))
		if len(s.found) == 0 {
			bdd.Stop(s.noImplementation())
		}
		if len(s.found) == 1 {
			return findings{conditions: s.found}
		}
		return findings{s.found, s.difference()}
	})
}

func (s *search) prepare(open *Implementation) {
	structure := s.checker.Structure
	conditions := open.System.Fairness
	drops := slices.ContainsFunc(conditions, func(f ir.Fairness) bool { return f.Kind == ir.Often })
	for _, condition := range conditions {
		if condition.Kind != ir.Often && (drops || len(inTests(s.program, isTemporal)) > 0) {
			s.fairness = append(s.fairness, structure.GivenFairness(condition))
		}
	}
	var inputs []bdd.Bit
	for _, r := range open.Memory {
		inputs = append(inputs, structure.Bits(r.Var)...)
	}
	for i, test := range s.program.Program.Tests {
		bits := structure.Bits(test.Agent.Observes...)
		s.tests = append(s.tests, soughtTest{
			Test: test, formula: open.System.Specs[i].Formula,
			bits: bits, sees: s.checker.Manager.Cube(bits, nil),
			input: inputs[i], matters: structure.Matters(inputs[i], inputs),
		})
	}
}

// solve finds the implementations that agree with the tables, whose states lie between two sets.
func (s *search) solve(tables []table, lower, upper bdd.Func) {
	s.cases++
	if s.cases > maxCases {
		bdd.Stop(fmt.Errorf("the tests of the program were not settled after trying %d cases", maxCases))
	}
	b := s.narrow(tables, lower, upper)
	if b == nil {
		return
	}
	limit := fewOpen
	switch {
	case s.checker.Manager.Stressed():
		limit = 1
	case b.blind:
		limit = fewOpenIfBlind
	}
	open := s.openEntries(tables, b.upper, limit+1)
	switch {
	case len(open) == 0 && s.cases == 1:
		s.record(s.conditions(tables, b.upper))
	case len(open) <= limit:
		s.solveFrozen(tables, b.upper, open)
	default:
		s.split(tables, b)
	}
}

// narrow settles in the tables all that follows from them. It returns nil if they contradict themselves.
// The lower bound goes first where it can: a loose upper bound may be far larger than any implementation.
func (s *search) narrow(tables []table, lower, upper bdd.Func) *bounds {
	next, stable := below, false
	if upper.IsTrue() {
		next = above
	}
	for {
		b := s.enclose(s.inputs(tables, upper), lower, upper, next)
		lower, upper = b.lower, b.upper
		progress, consistent := s.settle(tables, b)
		switch {
		case !consistent:
			return nil
		case s.cases == 1 && len(s.openEntries(tables, upper, 1)) == 0, stable && !progress:
			return b
		case progress:
			next, stable = below, false
		case next == below && s.cases == 1 && s.confirmOpen(tables, b):
			return b
		default:
			next, stable = below+above-next, true
		}
	}
}

// confirmOpen tries to show that each test is true wherever it is still open, by a search backwards
// from the states that would refute one. That is often far cheaper than a better upper bound. If no
// run can reach those states, it settles all of the tables.
func (s *search) confirmOpen(tables []table, b *bounds) (confirmed bool) {
	const effort, leastEffort = 4, 1_000_000
	m := s.checker.Manager
	m.Within(leastEffort+effort*m.Work(), func() {
		refuting := m.Const(false)
		for i, test := range s.tests {
			refuting = refuting.Or(b.possibly(test.formula.Args[0], false).And(b.upper).Without(tables[i].off))
		}
		if refuting.Meets(b.lower) {
			return
		}
		doomed := b.may.Backward(refuting, b.upper)
		if !doomed.Meets(b.lower) {
			b.upper, confirmed = b.upper.Without(doomed), true
		}
	})
	if confirmed {
		for i := range tables {
			tables[i].on = tables[i].off.Not()
		}
	}
	return confirmed
}

// settle adds to the tables what the bounds show.
func (s *search) settle(tables []table, b *bounds) (progress, consistent bool) {
	for i, test := range s.tests {
		old, seen := tables[i], b.upper.Project(test.sees)
		on := b.surely(test.formula, true).And(seen)
		off := b.surely(test.formula, false).And(seen)
		if on.Meets(old.off) || off.Meets(old.on) {
			return false, false
		}
		tables[i] = table{old.on.And(seen).Or(on), old.off.And(seen).Or(off)}
		progress = progress || !on.Or(off).Implies(old.settled())
	}
	return progress, true
}

// inputs returns the tables in a form that is small, and right only within a set of states.
func (s *search) inputs(tables []table, within bdd.Func) []symbolic.Input {
	inputs := make([]symbolic.Input, len(tables))
	for i, test := range s.tests {
		seen := within.Project(test.sees)
		on := tables[i].on.Restrict(seen)
		off := tables[i].off.Restrict(seen.Without(on)).Without(on)
		inputs[i] = symbolic.Input{Bit: test.input, True: on, False: off, Matters: test.matters}
	}
	return inputs
}

// openEntries returns up to limit entries that the tables leave open in a set of states.
func (s *search) openEntries(tables []table, states bdd.Func, limit int) (open []entry) {
	for i, test := range s.tests {
		unsettled := states.Project(test.sees).Without(tables[i].settled())
		for _, p := range symbolic.Members(s.checker.Manager, unsettled, test.bits, limit-len(open)) {
			open = append(open, entry{i, p})
		}
	}
	return open
}

// split tries both values of an entry that some run is sure to reach, so no implementation is found twice.
func (s *search) split(tables []table, b *bounds) {
	e := s.pivot(tables, b)
	local := s.checker.Manager.Assignment(s.tests[e.test].bits, e.point)
	before := len(s.found)
	for _, value := range []bool{true, false} {
		assumed := slices.Clone(tables)
		t := &assumed[e.test]
		if value {
			t.on = t.on.Or(local)
		} else {
			t.off = t.off.Or(local)
		}
		s.solve(assumed, b.lower, b.upper)
	}
	if len(s.found) == before && s.unsettled == nil {
		s.unsettled = &e
	}
}

// pivot prefers an open entry that keeps the bounds apart.
func (s *search) pivot(tables []table, b *bounds) entry {
	border := b.may.Pre(b.upper.Without(b.lower)).And(b.lower)
	for _, states := range []bdd.Func{border, b.lower} {
		for i, test := range s.tests {
			if open := states.And(test.matters).Without(tables[i].settled()); !open.IsFalse() {
				return entry{i, open.Nearest(nil)}
			}
		}
	}
	return s.openEntries(tables, b.lower, 1)[0]
}

// conditions returns for each test a condition that is true where its table says so, within a set of states.
func (s *search) conditions(tables []table, within bdd.Func) []*ir.Expr {
	conditions := make([]*ir.Expr, len(tables))
	for i, test := range s.tests {
		seen := within.Project(test.sees)
		t := table{seen.And(tables[i].on), seen.Without(tables[i].on)}
		conditions[i] = t.express(s.checker.Structure, &s.builder, test.Agent.Observes)
	}
	return conditions
}

// express returns a small condition over some variables that agrees with the table.
func (t table) express(s *symbolic.Structure, b *ir.Builder, vars []*ir.Var) *ir.Expr {
	for _, v := range slices.Backward(vars) {
		if smaller, ok := t.without(s, v); ok {
			t = smaller
		}
	}
	return s.Express(b, t.on.Restrict(t.settled()), vars)
}

// without returns the table with a variable left out, and whether it is still a table.
func (t table) without(s *symbolic.Structure, v *ir.Var) (table, bool) {
	cube := s.Manager().Cube(s.Bits(v), nil)
	smaller := table{t.on.Exists(cube), t.off.Exists(cube)}
	return smaller, !smaller.on.Meets(smaller.off)
}

func (s *search) record(conditions []*ir.Expr) {
	if len(s.found) == maxImplementations {
		bdd.Stop(fmt.Errorf("the program has over %d implementations, which is the limit", maxImplementations))
	}
	s.found = append(s.found, conditions)
}
