package enginetest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/explicit"
	"ctlk/internal/generate"
	"ctlk/internal/ir"
)

// TestRandomGames compares both kinds of strategy with a search through all of them, and replays the evidence.
func TestRandomGames(t *testing.T) {
	t.Parallel()
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			system := mustLoad(t, generate.Game(seed, false))
			options := check.Options{Uniform: seed%4 > 0}
			if seed%4 == 1 {
				options.Stress = 5000
			}
			checker, err := check.Open(t.Context(), system, options)
			if err != nil {
				t.Skip(err)
			}
			model := explicit.Explore(system, 12)
			model.Uniform = options.Uniform
			frame := model.FrameFor(check.Derive(ir.And), ir.Observational)
			for _, spec := range system.Specs {
				result := mustCheck(t, checker, spec)
				holds := frame.Holds(spec.Formula)
				if result.Verdict == check.Undecided || holds != (result.Verdict == check.Holds) {
					t.Fatalf("%v %v, but its truth is %v", spec.Formula, result.Verdict, holds)
				}
				trace, err := explain.Evidence(t.Context(), checker, result)
				if err != nil {
					t.Fatal(err)
				}
				if spec.Formula.Op.IsStrategic() && len(trace.Last().Strategies)+len(trace.Last().Branches) == 0 {
					t.Fatalf("%v %v with no evidence", spec.Formula, result.Verdict)
				}
				if trace != nil {
					replayer{t, model, frame, spec}.evidence(trace, result.Verdict == check.Holds)
				}
			}
		})
	}
}

// strategy plays the rules, in any way that they leave open, and requires that they win.
func (r replayer) strategy(s *explain.Strategy, point int) {
	system := r.model.System
	conditions := make([][]bool, len(s.Rules))
	for i, rule := range s.Rules {
		condition := check.Derive(ir.And)
		isPlace := func(v *ir.Var) bool { return v.Internal && strings.Contains(rule.When, v.Name) }
		if slices.ContainsFunc(system.Vars, isPlace) {
			return // no formula can speak of places in programs
		}
		if rule.When != "" {
			condition = mustParse(r, system, rule.When, ir.Observational).Formula
		}
		conditions[i] = r.frame.Truth(condition)
		r.require(s.Informed || sees(rule.Agent, condition), "a rule uses what its agent cannot see: "+rule.When)
		if names := rule.Agent.Choices[0].Type.Names; names != nil {
			r.require(names[rule.Values[0]] == rule.Action, "a rule names another action")
		}
	}
	r.require(!s.Informed || !r.model.Uniform, "a uniform strategy is informed")
	// With no rule, an agent must have one choice. If it has more, it is left with none, and loses.
	wins := r.frame.Wins(s.Formula, func(p int, agent *ir.Agent, values []int64) bool {
		if r.options(p, agent, agent.Choices, make([]int64, len(system.Choices))) == 1 {
			return true
		}
		var ruled []int64
		for i, rule := range s.Rules {
			if rule.Agent == agent && conditions[i][p] {
				ruled = append(ruled, rule.Values...)
			}
		}
		return slices.Equal(ruled, values)
	})
	for p, won := range wins {
		starts := func(from int) bool {
			alike := r.frame.Looks(p, s.Formula.Agents) == r.frame.Looks(from, s.Formula.Agents)
			return r.frame.Truth(s.Formula)[from] && (p == from || r.model.Uniform && alike)
		}
		claimed := starts(point) || s.FromStart && slices.ContainsFunc(r.frame.Init, starts)
		r.require(won || !claimed, "the strategy does not win")
	}
}

func sees(agent *ir.Agent, f *ir.Formula) bool {
	if f.Op == ir.Atom {
		unseen := func(v *ir.Var) bool { return !slices.Contains(agent.Observes, v) }
		return !slices.ContainsFunc(ir.VarsIn(f.Atom), unseen)
	}
	return !slices.ContainsFunc(f.Args, func(arg *ir.Formula) bool { return !sees(agent, arg) })
}

// options counts the ways in which an agent's protocol lets it make some of its choices at a point.
func (r replayer) options(point int, agent *ir.Agent, open []*ir.Var, chosen []int64) (count int) {
	if len(open) == 0 {
		return int(explicit.Eval(agent.Protocol, r.model.States[r.frame.State(point)], chosen))
	}
	for value := range open[0].Type.Size() {
		chosen[open[0].Index] = open[0].Type.Lo + value
		count += r.options(point, agent, open[1:], chosen)
	}
	return count
}

// spoils requires that a run misses the objective of an operator of ATL, and that
// its agents act alike on it wherever they should. It may end where no move is left.
func (r replayer) spoils(trace *explain.Trace, points []int, fact explain.Fact) {
	end := points[len(points)-1]
	if trace.Loop >= 0 || len(r.model.Steps[r.frame.State(end)]) > 0 {
		r.witnesses(trace, points, fact)
	}
	for _, agent := range fact.Formula.Agents {
		done := map[string]string{}
		for i, step := range trace.Steps[1:] {
			situation := fmt.Sprint(points[i])
			if r.model.Uniform {
				situation = r.frame.Looks(points[i], []*ir.Agent{agent})
			}
			action := actionOf(agent, step)
			r.require(done[situation] == "" || done[situation] == action,
				"the defeated strategy is not one that the agents could follow")
			done[situation] = action
		}
	}
}

func actionOf(agent *ir.Agent, step *explain.Step) string {
	for _, a := range agent.Actions {
		if slices.Contains(step.Actions, agent.Name+"."+a.Name) {
			return a.Name
		}
	}
	return ""
}
