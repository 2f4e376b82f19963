package explorer

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"time"

	"ctlk/ctlk"
)

// firstTurn is the time that each spec gets at first, so that a hard one does not hold up the rest.
const firstTurn = 2 * time.Second

type specStatus struct {
	Name        string       `json:"name"`
	Formula     string       `json:"formula"`
	View        string       `json:"view"`
	ExpectFails bool         `json:"expectFails"`
	Verdict     ctlk.Verdict `json:"verdict"`  // empty until it is checked
	Evidence    bool         `json:"evidence"` // there may be a run that shows the verdict
	Notes       []string     `json:"notes"`

	result *ctlk.Result
}

// A specChecker has the copy of the model on which specs are checked.
type specChecker struct {
	model *ctlk.Model
	turns turns
}

func (s *session) startSpecs(model *ctlk.Model) {
	s.specs.model = model
	s.status.Specs, s.status.Warnings = []specStatus{}, []string{}
	names := model.Specs()
	for i, spec := range model.Structure().Model().Specs() {
		s.status.Specs = append(s.status.Specs, specStatus{
			Name: names[i], Formula: spec.Formula, View: spec.View, ExpectFails: spec.ExpectFails, Notes: []string{},
		})
	}
	go s.checkSpecs(names)
}

// inBackground does work on the specs' copy, giving way to requests for evidence.
func (s *session) inBackground(limit time.Duration, work func(context.Context) error) error {
	return s.options.bounded(s.life, limit, func(ctx context.Context) error { return s.specs.turns.slowly(ctx, work) })
}

func (s *session) checkSpecs(names []string) {
	// Exploring is not a spec's work, so it has no limit. If it fails, so does each spec, with the reason.
	_ = s.inBackground(0, func(ctx context.Context) error {
		_, err := s.specs.model.States(ctx)
		return err
	})
	var hard []int
	for i, name := range names {
		result, err := s.checkSpec(name, min(firstTurn, cmp.Or(s.options.Timeout, firstTurn)))
		if errors.Is(err, errTimeLimit) {
			hard = append(hard, i)
			continue
		}
		s.post(i, result, err)
	}
	s.findWarnings()
	for _, i := range hard {
		result, err := s.checkSpec(names[i], s.options.Timeout)
		s.post(i, result, err)
	}
}

func (s *session) checkSpec(name string, limit time.Duration) (result *ctlk.Result, err error) {
	err = s.inBackground(limit, func(ctx context.Context) (err error) {
		result, err = s.specs.model.CheckSpec(ctx, name)
		return err
	})
	return result, err
}

func (s *session) post(i int, result *ctlk.Result, err error) {
	if err != nil {
		result = &ctlk.Result{Verdict: ctlk.Undecided, Reason: err.Error()}
	}
	notes := []string{}
	if result.Reason != "" {
		notes = append(notes, result.Reason)
	}
	if result.Vacuous {
		notes = append(notes, "it holds only because a premise is never true")
	}
	evidence := result.Verdict == ctlk.Fails || result.Verdict == ctlk.Holds && s.mayHaveWitness(result)
	s.board.update(func() {
		spec := &s.status.Specs[i]
		spec.Evidence = evidence
		spec.Verdict, spec.Notes, spec.result = result.Verdict, append(notes, result.Notes...), result
	})
}

// mayHaveWitness reports false if a brief search shows that there is no run to offer.
func (s *session) mayHaveWitness(result *ctlk.Result) bool {
	var witness *ctlk.Trace
	err := s.inBackground(firstTurn, func(ctx context.Context) (err error) {
		witness, err = result.Evidence(ctx)
		return err
	})
	return witness != nil || err != nil
}

// findWarnings shows those that it finds within the limits.
func (s *session) findWarnings() {
	var warnings []string
	_ = s.inBackground(s.options.Timeout, func(ctx context.Context) (err error) {
		warnings, err = s.specs.model.Structure().Warnings(ctx)
		return err
	})
	s.board.update(func() { s.status.Warnings = list(warnings) })
}

// evidence returns the evidence for a spec's verdict, or nil if no run shows it.
func (s *session) evidence(ctx context.Context, q *request) (*trace, error) {
	result := s.result(q.Spec)
	if result == nil {
		return nil, &refusal{http.StatusConflict, "that spec has no verdict yet"}
	}
	var found *ctlk.Trace
	err := s.specs.turns.quickly(func() (err error) {
		found, err = result.Evidence(ctx)
		return err
	})
	return newTrace(found), err
}

func (s *session) result(name string) *ctlk.Result {
	s.board.mutex.Lock()
	defer s.board.mutex.Unlock()
	for _, spec := range s.status.Specs {
		if spec.Name == name {
			return spec.result
		}
	}
	return nil
}
