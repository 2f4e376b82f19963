package explain

import (
	"context"
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A Warning is something in the model that its author may not intend.
type Warning struct {
	ir.Diagnostic
	Trace *Trace // leads to the trouble; nil if there is none to show
}

// Warnings returns what looks wrong in the model, with runs that lead there if
// traces is set. Ask after checking the specs: their work pays for this. If a
// limit is reached, it returns the warnings found until then.
func Warnings(ctx context.Context, c *check.Checker, traces bool) []Warning {
	var warnings []Warning
	for _, d := range c.System.Warnings {
		warnings = append(warnings, Warning{Diagnostic: d})
	}
	warned := map[ir.Pos]bool{}
	warnAt := func(d ir.Diagnostic, states bdd.Func) {
		if states.IsFalse() || warned[d.Pos] {
			return
		}
		warned[d.Pos] = true
		warnings = append(warnings, Warning{Diagnostic: d})
		if traces {
			warnings[len(warnings)-1].Trace = runTo(c, states)
		}
	}
	_ = c.Run(ctx, "warnings", func() {
		const deadlock = "a deadlock is reachable: a state with no successor, where AX and AF hold of anything"
		warnAt(ir.Diagnostic{Message: deadlock}, c.Structure.Dead)
		possible := c.Structure.Possible()
		for _, h := range c.System.Hazards {
			if !h.Fatal {
				warnAt(h.Diagnostic, c.Occurrences(h, possible))
			}
		}
		c.Lint(func() {
			findUnusedActions(c, func(pos ir.Pos, name string) {
				message := fmt.Sprintf("action %s can never be taken", name)
				warnings = append(warnings, Warning{Diagnostic: ir.Diagnostic{Pos: pos, Message: message}})
			})
		})
	})
	return warnings
}

// runTo returns a run to one of some reachable states, or nil if that would cost far more than the verdicts have.
func runTo(c *check.Checker, states bdd.Func) (trace *Trace) {
	x := explainer{Evaluator: c.Unfair()}
	detours := c.Structure.Detours()
	const allowance = 3_000_000
	find := func() {
		trace = x.newRun(nil, symbolic.ShortPath(x.Graph, x.Graph.Init, states, x.Graph.Points), -1).Trace
		trace.MayNotBeShortest = c.Structure.Detours() > detours
	}
	err := bdd.Try(func() { c.Spare(allowance+c.NeededWork(), find) })
	if err != nil && err != symbolic.ErrTooLong {
		bdd.Stop(err)
	}
	return trace
}

// findUnusedActions reports each declaration of which no instance is ever taken.
func findUnusedActions(c *check.Checker, report func(pos ir.Pos, name string)) {
	type declaration struct {
		pos  ir.Pos
		name string
	}
	var declarations []declaration
	instances := map[ir.Pos][]*ir.Expr{}
	add := func(pos ir.Pos, name string, taken *ir.Expr) {
		if instances[pos] == nil {
			declarations = append(declarations, declaration{pos, name})
		}
		instances[pos] = append(instances[pos], taken)
	}
	for _, event := range c.System.Events {
		if event.Action != "" && len(event.Parts) > 0 {
			add(event.Pos, event.Action, event.Parts[0].Cases[0].Guard)
		}
	}
	for _, agent := range c.System.Agents {
		for _, action := range agent.Actions {
			add(action.Pos, agent.Name+"."+action.Name, action.Taken)
		}
	}
	happens := c.Structure.Happens()
	for _, d := range declarations {
		if !slices.ContainsFunc(instances[d.pos], happens) {
			report(d.pos, d.name)
		}
	}
}
