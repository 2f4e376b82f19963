package learn

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
)

// counter returns a System that counts to a number. Its one spec says that it stays below 2.
func counter(to int64) *ir.System {
	b := &ir.Builder{}
	v := &ir.Var{Name: "x", Type: ir.Type{Kind: ir.Int, Hi: to}}
	x := b.Var(v)
	up := ir.Case{Guard: b.Bool(true), Updates: []ir.Update{{Var: v, Value: b.Add(x, b.Const(1))}}}
	stay := ir.Case{Guard: b.Bool(true)}
	low := &ir.Formula{Op: ir.Atom, Atom: b.Less(x, b.Const(2))}
	return &ir.System{
		Vars: []*ir.Var{v}, Init: b.Equal(x, b.Const(0)), Builder: b,
		Events: []*ir.Event{{Parts: []ir.Part{{Cases: []ir.Case{up, stay}}}}},
		Specs:  []*ir.Spec{{Name: "Low", Formula: &ir.Formula{Op: ir.AG, Args: []*ir.Formula{low}, Unfair: true}}},
	}
}

// A script is a Learner that does as a test says. Its listing has 4 states.
type script struct {
	batches, work int64 // of the listing, which never ends if there are no batches
	states        int
	bytes         int64
	failsAt       int64 // the batch that refutes the spec
	listingErr    error

	guesses     []int64 // the number that each encoding counts to; the last is exact
	encodeWork  int64   // for each
	encodingErr error   // in place of being exact
	unconfirmed bool
	bound       int64 // in the encodings' spec, if it is not 2

	rationed int
	batch    int64
	guess    int
}

func (s *script) Search(context.Context, ir.Goal) (ir.Search, error) { return s, nil }
func (s *script) Size() (int, int64)                                 { return s.states, s.bytes }
func (s *script) Ration(states int)                                  { s.rationed = states }
func (s *script) Encoder() ir.Encoder                                { return s }

func (s *script) Advance(_ context.Context, meter ir.Meter) (bool, error) {
	s.batch++
	return s.batch == s.batches || s.rationed > 0 && s.batches == 0, meter(cmp.Or(s.work, headStart))
}

func (s *script) Failures() []ir.Failure {
	if s.batch == s.failsAt {
		return []ir.Failure{{Run: counter(2)}}
	}
	return nil
}

func (s *script) System(context.Context, ir.Meter) (*ir.System, error) {
	if s.batches == 0 {
		return nil, ir.ErrBudget
	}
	return counter(3), s.listingErr
}

func (s *script) Encode(_ context.Context, meter ir.Meter) (*ir.System, error) {
	if s.guess == len(s.guesses) {
		return nil, ir.ErrIrregular
	}
	s.guess++
	system := counter(s.guesses[s.guess-1])
	b := system.Builder
	system.Specs[0].Formula.Args[0].Atom = b.Less(b.Var(system.Vars[0]), b.Const(cmp.Or(s.bound, 2)))
	return system, meter(s.encodeWork)
}

func (s *script) Audit(context.Context, ir.Reached) (bool, error) {
	if s.guess < len(s.guesses) {
		return false, nil
	}
	return s.encodingErr == nil, s.encodingErr
}

func (s *script) Confirm(_ int, run [][]int64) (ir.Failure, bool) {
	return ir.Failure{Run: counter(2)}, !s.unconfirmed && fmt.Sprint(run) == "[[0] [1] [2]]"
}

// learnBy says what Early is told, and how Open ends.
func learnBy(t *testing.T, s *script, options Options, stop bool) string {
	var events []string
	system := &ir.System{Learner: s, Specs: []*ir.Spec{{Name: "Own"}}}
	options.SpecsOnly = true
	options.Early = func(_ *check.Checker, result check.Result) bool {
		events = append(events, result.Spec.Name+" "+result.Verdict.String())
		return stop
	}
	c, err := Open(t.Context(), system, options)
	switch _, isFault := errors.AsType[ir.Diagnostics](err); {
	case isFault:
		events = append(events, "fault")
	case errors.Is(err, ir.ErrBudget):
		events = append(events, "budget")
	case err != nil:
		events = append(events, err.Error())
	default:
		events = append(events, c.States().String())
	}
	return strings.Join(events, ", ")
}

func TestTheLeastWorkWins(t *testing.T) {
	const million = 1_000_000
	fault, ten := ir.Errorf("no value"), []int64{9}
	for name, c := range map[string]struct {
		script
		want string
	}{
		"within the head start": {script{batches: 2, work: headStart - 1, guesses: ten}, "4"},
		"past the head start":   {script{batches: 2, work: headStart, guesses: ten}, "10"},
		// The listing's two batches in the race count as 3 * 3 + 5 / 2 million.
		"a costly encoding": {script{batches: 3, work: 4 * million, guesses: ten, encodeWork: 12 * million}, "4"},
		"a cheaper one":     {script{batches: 3, work: 4 * million, guesses: ten, encodeWork: 11 * million}, "10"},
		"a list that is not yet long": {
			script{batches: 3, work: 4 * million, states: longList, guesses: ten, encodeWork: 13 * million}, "4"},
		"a long list": {
			script{batches: 3, work: 4 * million, states: longList + 1, guesses: ten, encodeWork: 13 * million}, "10"},
		"no encoding":             {script{batches: 9}, "4"},
		"no room for an encoding": {script{batches: 9, guesses: []int64{1}, encodingErr: bdd.ErrMemory}, "4"},
		"wider and wider":         {script{guesses: []int64{1, 5, 9}}, "10"},
		"a fault in the listing":  {script{batches: 1, listingErr: fault}, "fault"},
		"a fault in the encoding": {script{guesses: []int64{1}, encodingErr: fault}, "fault"},

		"a failure in a short search is not early": {script{batches: 2, work: 1, failsAt: 1}, "4"},
		"a failure in a long one is":               {script{batches: 9, failsAt: 1}, "Own fails, 4"},
		"a fault after a failure": {script{batches: 1, failsAt: 1, listingErr: fault},
			"Own fails, the search ended at an error: no value"},
		"the same in the encoding": {script{guesses: ten, encodingErr: fault},
			"Own fails, the search ended at an error: no value"},
		"a failure that the interpreter denies": {script{guesses: ten, encodingErr: fault, unconfirmed: true}, "fault"},
		"an encoding soon after the listing gives up": {
			script{batches: 2, failsAt: 1, listingErr: ir.ErrBudget, guesses: ten, encodeWork: afterListing}, "Own fails, 10"},
		"one too late": {
			script{batches: 2, failsAt: 1, listingErr: ir.ErrBudget, guesses: ten, encodeWork: afterListing + million},
			"Own fails, budget"},
		"widening within the budget": {
			script{work: 10 * million, guesses: []int64{5, 9}, encodeWork: afterFailure - million}, "10"},
		"widening past it": {script{work: 10 * million, guesses: []int64{5, 9}, encodeWork: afterFailure + 1},
			"Own fails, budget"},
		"no encoding after a failure": {script{guesses: ten, encodingErr: ir.ErrIrregular}, "Own fails, budget"},
		"the listing may yet finish":  {script{batches: 9, guesses: ten, encodingErr: ir.ErrIrregular}, "Own fails, 4"},
		"a failure is told once":      {script{failsAt: 1, guesses: ten, encodingErr: ir.ErrIrregular}, "Own fails, budget"},
	} {
		if got := learnBy(t, &c.script, Options{}, false); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

// The run to the failure is far more work than the states are.
func TestTheSearchForAFailureCountsInTheRace(t *testing.T) {
	s := &script{batches: 3, guesses: []int64{1 << 40, 9}, bound: 1 << 39}
	if got := learnBy(t, s, Options{}, false); got != "4" {
		t.Errorf("got %s", got)
	}
}

func TestAFailureRationsTheListing(t *testing.T) {
	for want, s := range map[int]*script{
		0:                     {batches: 3},
		statesAfterLoop:       {failsAt: 3},
		ir.StatesAfterFailure: {guesses: []int64{9}, encodingErr: ir.ErrIrregular},
	} {
		learnBy(t, s, Options{}, false)
		if s.rationed != want {
			t.Errorf("got %d, want %d", s.rationed, want)
		}
	}
}

func TestEarlyCanStopTheSearch(t *testing.T) {
	if got := learnBy(t, &script{failsAt: 3}, Options{}, true); got != "Own fails, "+check.ErrStopped.Error() {
		t.Errorf("got %s", got)
	}
}

func TestTheListingHasAShareOfTheMemory(t *testing.T) {
	const allowed = 1 << 28
	const full = "the memory limit was reached after 7 states"
	for _, c := range []struct {
		bytes   int64
		guesses []int64
		want    string
	}{
		{allowed / 2, []int64{9}, "4"},
		{allowed/2 + 1, []int64{9}, "10"},
		{allowed*3/4 + 1, nil, full},
	} {
		s := &script{batches: 3, states: 7, bytes: c.bytes, guesses: c.guesses, encodeWork: 100 * headStart}
		if got := learnBy(t, s, Options{Options: check.Options{MaxBytes: allowed}}, false); got != c.want {
			t.Errorf("%d bytes: got %s, want %s", c.bytes, got, c.want)
		}
	}
}

func TestReachedFindsStates(t *testing.T) {
	system := counter(3)
	c, err := Open(t.Context(), system, Options{})
	if err != nil {
		t.Fatal(err)
	}
	b := system.Builder
	is := func(n int64) *ir.Expr { return b.Equal(b.Var(system.Vars[0]), b.Const(n)) }
	states, err := reached{c}.Find(t.Context(), []*ir.Expr{is(2), is(4), is(0)})
	if got := fmt.Sprint(states, err); got != "[[2] [] [0]] <nil>" {
		t.Errorf("got %s", got)
	}
}
