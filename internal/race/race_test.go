package race

import (
	"errors"
	"math"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

// runner spends its work in small pieces, and then ends with the error.
func runner(name string, delay, work int64, end error) Entrant[string] {
	return Entrant[string]{Delay: delay, Run: func(lane *Lane) (string, error) {
		for range work {
			if err := lane.Spend(1); err != nil {
				return "", err
			}
		}
		return name, end
	}}
}

func TestLeastWorkWinsOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	faulty, stuck := errors.New("faulty"), errors.New("stuck")
	for _, c := range []struct {
		entrants []Entrant[string]
		want     string
		err      error
	}{
		{[]Entrant[string]{runner("a", 0, math.MaxInt64, nil), runner("b", 0, 51, nil), runner("c", 0, 50, nil)}, "c", nil},
		{[]Entrant[string]{runner("a", 0, 50, nil), runner("b", 0, 50, nil)}, "a", nil},
		{[]Entrant[string]{runner("a", 0, 50, nil), runner("b", 50, 1, nil)}, "a", nil},
		{[]Entrant[string]{runner("a", 0, 50, nil), runner("b", 48, 1, nil)}, "b", nil},
		{[]Entrant[string]{runner("a", 0, 5, Withdraw(stuck)), runner("b", 900, 1, nil)}, "b", nil},
		{[]Entrant[string]{runner("a", 0, 50, nil), runner("b", 0, 5, faulty)}, "b", faulty},
		{[]Entrant[string]{runner("a", 0, 50, Withdraw(stuck)), runner("b", 0, 5, Withdraw(faulty))}, "a", stuck},
	} {
		for cores := 1; cores <= 3; cores++ {
			runtime.GOMAXPROCS(cores)
			if got, err := Run(c.entrants...); got != c.want || err != c.err {
				t.Errorf("on %d cores got %s, %v; want %s, %v", cores, got, err, c.want, c.err)
			}
		}
	}
}

func TestOthersKeepCloseToAParallelEntrant(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	const pace, finish = parallelHeadroom / 10, 10 * parallelHeadroom
	var slow atomic.Int64
	furthestAhead := int64(0)
	winner, _ := Run(
		Entrant[string]{Parallel: true, Run: func(lane *Lane) (string, error) {
			for slow.Add(pace) < finish {
				runtime.Gosched()
				_ = lane.Spend(pace)
			}
			return "parallel", nil
		}},
		Entrant[string]{Run: func(lane *Lane) (string, error) {
			for done := int64(pace); lane.Spend(pace) == nil; done += pace {
				furthestAhead = max(furthestAhead, done-slow.Load())
			}
			return "", ErrLost
		}},
	)
	if winner != "parallel" || furthestAhead > parallelHeadroom+finish/8 {
		t.Errorf("%q won, and the other was %d ahead", winner, furthestAhead)
	}
}

func TestLeadOrdersEffectsByWork(t *testing.T) {
	var effects []int64
	reporter := func(pace int64) Entrant[int] {
		return Entrant[int]{Run: func(lane *Lane) (int, error) {
			for done := pace; done <= 4*pace; done += pace {
				if err := errors.Join(lane.Spend(pace), lane.Lead()); err != nil {
					return 0, err
				}
				effects = append(effects, done)
			}
			return 0, nil
		}}
	}
	_, err := Run(reporter(10), reporter(7))
	if want := []int64{7, 10, 14, 20, 21, 28}; err != nil || !slices.Equal(effects, want) {
		t.Errorf("got %v, %v; want %v", effects, err, want)
	}
}

func TestNoMoreEntrantsRunThanThereAreCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	var running atomic.Int32
	entrant := Entrant[int]{Run: func(lane *Lane) (int, error) {
		for range 200 {
			if running.Add(1) > 2 {
				t.Error("three entrants run on two cores")
			}
			runtime.Gosched()
			running.Add(-1)
			if err := lane.Spend(1); err != nil {
				return 0, err
			}
		}
		return 0, nil
	}}
	if _, err := Run(entrant, entrant, entrant, entrant); err != nil {
		t.Error(err)
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != "fault" {
			t.Errorf("got %v", got)
		}
	}()
	_, err := Run(runner("a", 0, math.MaxInt64, nil), Entrant[string]{Delay: 9, Run: func(*Lane) (string, error) { panic("fault") }})
	t.Errorf("the race ended with %v", err)
}
