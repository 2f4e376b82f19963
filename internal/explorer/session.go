package explorer

import (
	"context"
	"fmt"
	"sync"
	"time"

	"ctlk/ctlk"
	"ctlk/kripke"
)

// progressInterval is how often a load tells of its progress.
const progressInterval = 500 * time.Millisecond

// A session is one version of the model.
type session struct {
	life    context.Context // ends when another version takes its place
	close   context.CancelFunc
	board   *board
	options *Options
	status  modelStatus // guarded by the board

	turns turns
	runs  runCache
	specs specChecker
}

func newSession(ctx context.Context, b *board, options *Options) *session {
	s := &session{board: b, options: options}
	s.life, s.close = context.WithCancel(ctx)
	return s
}

// open loads and explores the model, and sets the check of its specs going.
func (s *session) open(ctx context.Context, onRead func(path string)) error {
	structure, err := s.options.Load(onRead)
	if err != nil {
		return err
	}
	forSpecs, err := s.options.Load(onRead)
	if err != nil {
		return err
	}
	defer s.reportProgress(ctx, structure)()
	if err := s.explore(ctx, ctlk.New(structure)); err != nil {
		return err
	}
	s.startSpecs(ctlk.New(forSpecs))
	return nil
}

// reportProgress posts how far the search for states has got, until it is stopped.
func (s *session) reportProgress(ctx context.Context, structure *kripke.Structure) (stop func()) {
	var reports sync.WaitGroup
	reporting, cancel := context.WithCancel(ctx)
	reports.Go(func() {
		every(reporting, progressInterval, func() {
			s.board.update(func() { s.board.status.Progress = describeProgress(structure.Stats()) })
		})
	})
	return func() {
		cancel()
		reports.Wait()
	}
}

func describeProgress(stats kripke.Stats) string {
	if stats.States == nil {
		return "finding the states"
	}
	return fmt.Sprintf("finding the states, %v so far", stats.States)
}

func (s *session) explore(ctx context.Context, model *ctlk.Model) error {
	outline, err := model.Outline(ctx)
	if err != nil {
		return err
	}
	states, err := model.States(ctx)
	if err != nil {
		return err
	}
	s.board.update(func() {
		s.status.States = states.String()
		s.status.Variables, s.status.Places = list(outline.Variables), list(outline.Places)
		s.status.Agents, s.status.Views = list(outline.Agents), outline.Views
	})
	s.runs.run, err = model.Start(ctx)
	return err
}
