package kripke

import (
	"context"
	"slices"
	"strings"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/report"
	"ctlk/internal/symbolic"
)

// A State is a reachable state of one Structure.
type State struct {
	checker *check.Checker
	values  []int64
}

// Values returns each variable's value, both spelt as in the model.
func (s State) Values() map[string]string { return report.ValueMap(s.checker.System, s.values) }

// String returns "x = 1, y = True", in the order of the declarations.
func (s State) String() string {
	return strings.Join(report.ValueList(s.checker.System, s.values), ", ")
}

// Equal reports whether two states are the same, down to each agent's place in its protocol.
func (s State) Equal(other State) bool {
	return s.checker == other.checker && slices.Equal(s.values, other.values)
}

// point must be called within a phase of c.
func (s State) point(c *check.Checker) symbolic.Point {
	if s.checker != c {
		bdd.Stop(ir.Errorf("the state is not one of this structure's"))
	}
	point := make(symbolic.Point, c.Manager.Bits())
	for _, v := range c.System.Vars {
		for digit, bit := range c.Structure.Bits(v) {
			point[bit] = (s.values[v.Index]-v.Type.Lo)>>digit&1 == 1
		}
	}
	return point
}

func (s State) successors(c *check.Checker) bdd.Func {
	return c.Structure.Post(c.Structure.Singleton(s.point(c)))
}

// Reachable returns all the states, whether or not they begin a fair run.
func (s *Structure) Reachable(ctx context.Context) (*Set, error) {
	return s.newSet(ctx, func(c *check.Checker) bdd.Func { return c.Structure.Points })
}

// Initial returns the states in which runs start.
func (s *Structure) Initial(ctx context.Context) (*Set, error) {
	return s.newSet(ctx, func(c *check.Checker) bdd.Func { return c.Structure.Init })
}

// Successors returns the states one step on. In an interleaved model, which may
// always idle, the state itself is among them.
func (s *Structure) Successors(ctx context.Context, from State) (*Set, error) {
	return s.newSet(ctx, from.successors)
}

// Actions names one way to step from a state to a successor: "Die(2)", or "A.Vote"
// and "B.Vote". It is empty if the step has no named action.
func (s *Structure) Actions(ctx context.Context, from, to State) ([]string, error) {
	var actions []string
	err := s.space().Run(ctx, "states", func(c *check.Checker) {
		if !from.successors(c).Eval(to.point(c)) {
			bdd.Stop(ir.Errorf("no step leads from the one state to the other"))
		}
		actions = c.Structure.Actions(from.point(c), to.point(c))
	})
	return actions, err
}

// Indistinguishable returns the states in which the agents, between them, observe what they
// do in the given one. Like knowledge, it ranges over the states that begin a fair run.
func (s *Structure) Indistinguishable(ctx context.Context, state State, agents ...string) (*Set, error) {
	return s.newSet(ctx, func(c *check.Checker) bdd.Func {
		var group []*ir.Agent
		for _, name := range agents {
			agent, err := c.System.FindAgent(name)
			if err != nil {
				bdd.Stop(err)
			}
			group = append(group, agent)
		}
		fair := c.Base.Graph
		return fair.Points.And(fair.Alike(fair.Singleton(state.point(c)), group...))
	})
}
