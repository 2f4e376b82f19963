package synth

import (
	"context"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// withInputs works on a system in which inputs stand for tests, and which is therefore not explored.
// Its first registers are the inputs. The first of those are for the formulas, and each has its
// agent. The work may run on several goroutines at once, and one result counts.
func withInputs[T any](
	ctx context.Context, open *Implementation, formulas []*ir.Formula, options check.Options, work func(*check.Checker) T,
) (T, error) {
	// The order of the variables should allow for what each input will depend on.
	var influences []ir.Update
	for i, r := range open.Memory {
		if r.Next != nil {
			break
		}
		influences = append(influences, open.dependence(r.Var, open.copier.Agent(r.Agents[0]).Observes))
		if i < len(formulas) {
			influences = append(influences, open.dependence(r.Var, varsOf(formulas[i])))
		}
	}
	plan := symbolic.NewPlanWithInputs(open.System, influences)
	return check.RaceOrders(ctx, plan, options, phase, func(c *check.Checker) T {
		if c.Structure.Init.IsFalse() {
			_, err := check.Open(ctx, open.System, options) // for its message
			bdd.Stop(err)
		}
		return work(c)
	})
}

// dependence returns an update that reads some variables. Its value means nothing.
func (impl *Implementation) dependence(input *ir.Var, vars []*ir.Var) ir.Update {
	c := impl.copier
	var flags []*ir.Expr
	for _, v := range vars {
		flags = append(flags, c.Equal(c.Var(v), c.Const(v.Type.Lo)))
	}
	return ir.Update{Var: input, Value: c.Or(flags...)}
}

func varsOf(f *ir.Formula) []*ir.Var {
	var atoms []*ir.Expr
	for _, atom := range subformulas(f, func(g *ir.Formula) bool { return g.Op == ir.Atom }) {
		atoms = append(atoms, atom.Atom)
	}
	return ir.VarsIn(atoms...)
}
