package explain

import (
	"context"
	"math/rand/v2"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A Simulation walks along one run of a model, among the states that begin a fair run.
type Simulation struct {
	checker  *check.Checker
	e        *check.Evaluator
	formulas []*ir.Formula
	path     []symbolic.Point
}

// A Move is a step that a Simulation can take. Its facts are the formulas' values after it.
type Move struct {
	Step
	point symbolic.Point
}

// Simulate starts before the initial state, which the first move chooses.
func Simulate(ctx context.Context, c *check.Checker, specs []*ir.Spec, view ir.View) (*Simulation, error) {
	s := &Simulation{checker: c}
	for _, spec := range specs {
		s.formulas = append(s.formulas, spec.Formula)
	}
	always := check.Derive(ir.AG, check.Derive(ir.And, s.formulas...))
	always.Text = ir.Words("a simulation")
	return s, c.Run(ctx, "simulate", func() {
		for _, spec := range specs {
			c.RejectFatal(spec.Hazards)
		}
		s.e = c.EvaluatorFor(always, view)
	})
}

// Take makes a move that was offered at the present point.
func (s *Simulation) Take(move Move) { s.path = append(s.path, move.point) }

// Undo takes back the last move. There must be one.
func (s *Simulation) Undo() { s.path = s.path[:len(s.path)-1] }

// successors leaves out the step that an interleaved model may always idle with.
func (s *Simulation) successors() bdd.Func {
	g, structure := s.e.Graph, s.e.Structure
	if len(s.path) == 0 {
		return g.Init
	}
	here := s.path[len(s.path)-1]
	next := g.Post(g.Singleton(here))
	if structure.Stutters() {
		return next.Without(structure.Singleton(here))
	}
	return next
}

func (s *Simulation) move(to symbolic.Point) Move {
	move := Move{Step{State: s.e.Structure.Decode(to)}, to}
	if len(s.path) > 0 {
		move.Actions = s.e.Structure.Actions(s.path[len(s.path)-1], to)
	}
	for _, f := range s.formulas {
		move.Facts = append(move.Facts, Fact{f, !s.e.Where(f, true, s.e.Graph.Singleton(to)).IsFalse()})
	}
	return move
}

// Moves lists up to limit of the moves from the present point, and tells whether there are more.
func (s *Simulation) Moves(ctx context.Context, limit int) (moves []Move, more bool, err error) {
	err = s.checker.Run(ctx, "simulate", func() {
		points := symbolic.Members(s.e.Manager, s.successors(), s.e.Structure.Bits(s.checker.System.Vars...), limit+1)
		for _, p := range points[:min(limit, len(points))] {
			moves = append(moves, s.move(p))
		}
		more = len(points) > limit
	})
	slices.SortFunc(moves, func(a, b Move) int {
		if order := slices.Compare(a.Actions, b.Actions); order != 0 {
			return order
		}
		return slices.Compare(a.State, b.State)
	})
	return moves, more, err
}

// Random draws a move, each successor being as likely. It is nil if there is none.
func (s *Simulation) Random(ctx context.Context, random *rand.Rand) (move *Move, err error) {
	err = s.checker.Run(ctx, "simulate", func() {
		if next := s.successors(); !next.IsFalse() {
			move = new(s.move(next.Sample(random)))
		}
	})
	return move, err
}
