package synth

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/cover"
	"ctlk/internal/ir"
)

// When describes the one condition under which an agent knows a spec's formula, under the
// spec's view. The agent and the spec are about the System of Checker.
func (f *Family) When(ctx context.Context, agent *ir.Agent, spec *ir.Spec) (Description, error) {
	checker, err := f.Checker(ctx)
	if err != nil {
		return Description{}, err
	}
	if spec.View == ir.Observational {
		condition, err := cover.When(ctx, checker, agent, spec)
		return Description{Conditions: []string{condition}, Horizon: Forever}, err
	}
	if checker.System.Listing != nil || len(checker.System.Composites) > 0 {
		return Description{}, errors.New("conditions about a TLA+ module are found only under the observational view")
	}
	if err := checker.Run(ctx, "when", func() { checker.RejectFatal(spec.Hazards) }); err != nil {
		return Description{}, err
	}
	if spec.View == ir.Clock {
		return f.whenByClock(ctx, checker, agent, spec.Formula)
	}
	return f.whenByRecall(ctx, checker, agent, spec.Formula)
}

// asProgram returns a system as a program whose tests decide nothing.
func asProgram(system *ir.System, view ir.View, tests ...*ir.Test) *ir.System {
	program := *system
	program.Program = &ir.Program{View: view, Tests: tests}
	program.Specs, program.Hazards = nil, nil
	return &program
}

// whenByClock lets all agents observe a clock that goes round with the sets of states.
func (f *Family) whenByClock(
	ctx context.Context, checker *check.Checker, agent *ir.Agent, formula *ir.Formula,
) (Description, error) {
	program := asProgram(checker.System, ir.Clock)
	line, err := unroll(ctx, newDesign(program, nil), f.options, Forever, unlimited)
	if err != nil {
		return Description{}, err
	}
	time := &ir.Var{Name: line.name(clockKey), Type: ir.Type{Kind: ir.Int, Hi: int64(line.times)}}
	impl := implement(program, nil, []ir.Register{line.counting(time, line.times-1, line.repeat)}).scaffold(program)
	clocked, err := check.Open(ctx, impl.System, f.options)
	if err != nil {
		return Description{}, err
	}
	condition, err := cover.When(ctx, clocked, impl.copier.Agent(agent), impl.copier.Spec(&ir.Spec{Formula: formula}))
	conditions := []string{condition}
	return Description{Conditions: conditions, Memory: mentioned(impl.Memory, conditions), Horizon: Forever}, err
}

// whenByRecall implements a program with one test. The future does not depend on
// that test, so the temporal formulas in it are conditions on the state.
func (f *Family) whenByRecall(
	ctx context.Context, checker *check.Checker, agent *ir.Agent, formula *ir.Formula,
) (Description, error) {
	var b ir.Builder
	t := timed{options: f.options, unbounded: true}
	test := &ir.Test{Truth: &ir.Var{Type: boolean, Choice: true}, Agent: agent}
	err := checker.Run(ctx, "when", func() {
		fair, all := checker.Base.Graph.Points, checker.Structure.Points
		if !fair.Equal(all) {
			t.within = checker.Structure.Express(&b, fair.Restrict(all), checker.System.Vars)
		}
		test.Formula = &ir.Formula{
			Op:     ir.Knows,
			Agents: []*ir.Agent{agent},
			Args:   []*ir.Formula{withoutFuture(checker, &b, formula)},
			Text:   formula.Text,
		}
	})
	if err != nil {
		return Description{}, err
	}
	t.program = asProgram(checker.System, ir.PerfectRecall, test)
	m, err := t.find(ctx)
	if err != nil {
		return Description{}, err
	}
	s := newSolution(m.impl, m.checker)
	s.within = t.within
	return s.describe(ctx)
}

// withoutFuture puts atoms in place of the modal parts of f that do not speak of knowledge.
func withoutFuture(c *check.Checker, b *ir.Builder, f *ir.Formula) *ir.Formula {
	atoms := map[*ir.Formula]*ir.Formula{}
	points := c.Base.Graph.Points
	for _, part := range slices.Backward(subformulas(f, func(g *ir.Formula) bool { return isTemporal(g.Op) })) {
		info := c.Of(part)
		if info.Epistemic || info.Open() {
			const reason = "under perfect recall no condition is found for knowledge inside a temporal operator, " +
				"as in `%v`; use the clock view"
			bdd.Stop(fmt.Errorf(reason, part))
		}
		if !part.IsPath() {
			holds := c.Base.Where(part, true, points).Restrict(points)
			atoms[part] = &ir.Formula{Op: ir.Atom, Atom: c.Structure.Express(b, holds, c.System.Vars), Text: part.Text}
		}
	}
	return substitute(f, atoms)
}
