package explorer

import (
	"context"

	"ctlk/ctlk"
)

const (
	movesInAPage = 20
	// mostPossibilities bounds the values of a variable, and the other states, that are shown for an agent.
	mostPossibilities = 8
)

// quickly asks a question about the request's run, ahead of any slow ones.
func (s *session) quickly(ctx context.Context, q *request, ask func(context.Context, *ctlk.Run) error) error {
	return s.turns.quickly(func() error { return s.onRun(ctx, q, ask) })
}

// slowly is like quickly, for a question with a formula, which can take any time.
func (s *session) slowly(ctx context.Context, q *request, ask func(context.Context, *ctlk.Run) error) error {
	return s.turns.slowly(ctx, func(ctx context.Context) error { return s.onRun(ctx, q, ask) })
}

func (s *session) onRun(ctx context.Context, q *request, ask func(context.Context, *ctlk.Run) error) error {
	run, err := s.runs.replayAll(ctx, q.Run)
	if err != nil {
		return err
	}
	return ask(ctx, run)
}

// lastStep returns the end of a run, or a step with no values if the run is empty.
func lastStep(ctx context.Context, run *ctlk.Run) (ctlk.Step, error) {
	steps, err := run.Steps(ctx, max(0, run.Len()-1))
	if len(steps) == 0 {
		return ctlk.Step{}, err
	}
	return steps[0], err
}

// restore returns as much of the run as this version of the model has.
func (s *session) restore(ctx context.Context, q *request) ([]step, error) {
	var steps []ctlk.Step
	err := s.turns.quickly(func() error {
		run, err := s.runs.replay(ctx, q.Run)
		if err == nil {
			steps, err = run.Steps(ctx, 0)
		}
		return err
	})
	return newSteps(steps), err
}

type movesAnswer struct {
	Steps   []step   `json:"steps"`
	More    bool     `json:"more"`
	States  string   `json:"states"`
	Actions []string `json:"actions"`
	Fair    bool     `json:"fair"`
}

func (s *session) moves(ctx context.Context, q *request) (answer movesAnswer, err error) {
	schedule := s.quickly
	if q.Formula != "" {
		schedule = s.slowly
	}
	err = schedule(ctx, q, func(ctx context.Context, run *ctlk.Run) error {
		options := ctlk.MoveOptions{Action: q.Action, Where: q.Formula, Offset: q.Offset, Limit: movesInAPage}
		found, err := run.Moves(ctx, options)
		if err != nil {
			return err
		}
		here, err := lastStep(ctx, run)
		steps := newAlternatives(here, found.Steps)
		answer = movesAnswer{steps, found.More, found.States.String(), list(found.Actions), found.Fair}
		return err
	})
	return answer, err
}

func (s *session) truth(ctx context.Context, q *request) (truth []bool, err error) {
	err = s.slowly(ctx, q, func(ctx context.Context, run *ctlk.Run) (err error) {
		truth, err = run.Truth(ctx, q.Formula, q.View)
		return err
	})
	return list(truth), err
}

type whyAnswer struct {
	Holds bool   `json:"holds"`
	Trace *trace `json:"trace"`
}

func (s *session) why(ctx context.Context, q *request) (answer whyAnswer, err error) {
	err = s.slowly(ctx, q, func(ctx context.Context, run *ctlk.Run) error {
		found, err := run.Why(ctx, q.Formula, q.View)
		if err != nil {
			return err
		}
		truth, err := run.Truth(ctx, q.Formula, q.View)
		if err == nil {
			answer = whyAnswer{truth[run.Len()-1], newTrace(found)}
		}
		return err
	})
	return answer, err
}

type beliefAnswer struct {
	Observed  []possibility `json:"observed"`
	Variables []possibility `json:"variables"`
	States    string        `json:"states"`
	Others    []step        `json:"others"`
}

type possibility struct {
	Variable string     `json:"variable"`
	Values   []string   `json:"values"`
	More     bool       `json:"more"`
	Changes  [][]string `json:"changes"`
}

func newPossibilities(found []ctlk.Possibility) []possibility {
	return convert(found, func(p ctlk.Possibility) possibility { return possibility(p) })
}

func (s *session) belief(ctx context.Context, q *request) (answer beliefAnswer, err error) {
	err = s.quickly(ctx, q, func(ctx context.Context, run *ctlk.Run) error {
		found, err := run.Belief(ctx, q.Agent, q.View, mostPossibilities)
		if err != nil {
			return err
		}
		here, err := lastStep(ctx, run)
		answer = beliefAnswer{
			Observed:  newPossibilities(found.Observed),
			Variables: newPossibilities(found.Variables),
			States:    found.States.String(),
			Others:    newAlternatives(here, found.Others),
		}
		return err
	})
	return answer, err
}

// lookalike returns a run that the agent cannot tell from the request's, to a state with the request's values.
func (s *session) lookalike(ctx context.Context, q *request) ([]step, error) {
	var steps []ctlk.Step
	err := s.quickly(ctx, q, func(ctx context.Context, run *ctlk.Run) error {
		other, err := run.Lookalike(ctx, q.Agent, q.View, stepWith(nil, q.Values))
		if err == nil {
			steps, err = other.Steps(ctx, 0)
		}
		return err
	})
	return newSteps(steps), err
}
