package synth

import (
	"context"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/cover"
	"ctlk/internal/ir"
	"ctlk/internal/regex"
)

// A Description is an implementation in the model's own syntax.
type Description struct {
	Conditions []string      // one for each test
	Memory     []ir.Register // those that the conditions mention
	// Horizon is the time from which the conditions are not known; Forever if there is none.
	Horizon int
}

// Numbers returns those of the implementations in use, from 1.
func (f *Family) Numbers() []int {
	numbers := make([]int, len(f.members))
	for i, m := range f.members {
		numbers[i] = max(1, m.number)
	}
	return numbers
}

// Only returns the family of one of the implementations in use. The two share their work.
func (f *Family) Only(number int) *Family {
	i := slices.Index(f.Numbers(), number)
	only := *f
	only.members = f.members[i : i+1]
	if i >= mostKept {
		only.members = []*member{new(*f.members[i])}
	}
	return &only
}

// Describe spells the first implementation in use.
func (f *Family) Describe(ctx context.Context) (Description, error) {
	s, err := f.solution(ctx)
	if err != nil {
		return Description{}, err
	}
	return s.describe(ctx)
}

func (f *Family) solution(ctx context.Context) (*solution, error) {
	m := f.members[0]
	checker, err := f.open(ctx, m)
	if err == nil && m.solution == nil {
		m.solution = newSolution(m.impl, checker)
	}
	return m.solution, err
}

// A solution is an implementation with its states. It implements ir.Solution, under Checker.Run.
type solution struct {
	*Implementation
	checker *check.Checker
	within  *ir.Expr // if not nil, only the states within it count
	spelt   map[*ir.Expr][]string
}

func newSolution(impl *Implementation, checker *check.Checker) *solution {
	return &solution{Implementation: impl, checker: checker, spelt: map[*ir.Expr][]string{}}
}

func (s *solution) describe(ctx context.Context) (Description, error) {
	d := Description{Horizon: s.Horizon}
	err := s.checker.Run(ctx, "conditions", func() {
		for _, test := range s.program.Program.Tests {
			d.Conditions = append(d.Conditions, s.Spell(s.copier.Var(test.Truth))[0])
		}
	})
	d.Memory = mentioned(s.Implementation.Memory, d.Conditions)
	return d, err
}

var nonWord = regex.Lazy(`[^\pL\pN_]+`)

// mentioned returns the registers of each array that some of the conditions name.
func mentioned(memory []ir.Register, conditions []string) []ir.Register {
	words := map[string]bool{}
	for _, condition := range conditions {
		for _, word := range nonWord().Split(condition, -1) {
			words[word] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(memory), func(r ir.Register) bool { return !words[arrayOf(r.Var)] })
}

func (s *solution) Memory() []ir.Register { return s.Implementation.Memory }

// points returns the states at which the conditions are known.
func (s *solution) points() bdd.Func {
	structure := s.checker.Structure
	points := structure.Points
	if s.within != nil {
		points = points.And(structure.States(s.within))
	}
	if s.Horizon != Forever {
		points = points.And(structure.Within(s.Memory()[0].Var, 0, int64(s.Horizon)-1))
	}
	return points
}

// testsIn returns the tests that e asks for, or whose last truth it is there to keep.
func (s *solution) testsIn(e *ir.Expr) (tests []*ir.Test) {
	vars := ir.VarsIn(e)
	for i, test := range s.program.Program.Tests {
		if slices.Contains(vars, test.Truth) {
			tests = append(tests, test)
		} else if e == s.Conditions[i] && e.Op != ir.OpVar {
			return []*ir.Test{test}
		}
	}
	return tests
}

func (s *solution) Readable(e *ir.Expr) []*ir.Var {
	vars := slices.DeleteFunc(ir.VarsIn(e), func(v *ir.Var) bool { return v.Choice })
	for _, test := range s.testsIn(e) {
		vars = append(vars, s.local(test.Agent)...)
	}
	slices.SortStableFunc(vars, func(a, b *ir.Var) int { return a.Index - b.Index })
	return ir.Pieces(vars...)
}

func (s *solution) Spell(e *ir.Expr) []string {
	if e.Op == ir.OpVar && !e.Var.Choice {
		return []string{e.Var.Name}
	}
	if s.spelt[e] == nil {
		structure := s.checker.Structure
		points, holds := s.points(), structure.States(s.copier.Expr(e))
		p := cover.Problem{Vars: s.Readable(e)}
		p.On, p.Off = structure.Looks(points.And(holds), p.Vars...), structure.Looks(points.Without(holds), p.Vars...)
		if tests := s.testsIn(e); len(tests) == 1 {
			p.Hint = tests[0].Formula
		}
		s.spelt[e] = p.Solutions(s.checker)
	}
	return s.spelt[e]
}

func (s *solution) Agree(e, candidate *ir.Expr) bool {
	c, structure := s.copier, s.checker.Structure
	return structure.Points.Implies(structure.States(c.Equal(c.Expr(e), c.Expr(candidate))))
}
