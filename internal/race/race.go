// Package race runs several methods for one job, and keeps the one that needs least work.
//
// Entrants go in, and the winner's result comes out. Each entrant counts its own work,
// so the winner is the same on every run and for any number of cores.
package race

import (
	"errors"
	"runtime"
	"sync"
)

// An Entrant is one method. Run must call Spend often, and return soon after that fails.
type Entrant[T any] struct {
	Delay int64 // the work that the others do before this one starts
	Run   func(*Lane) (T, error)
	// Parallel says that it can use all cores. The others then keep close to it, and leave them free.
	Parallel bool
}

// ErrLost says that another entrant has finished with less work.
var ErrLost = errors.New("another method finished first")

// A withdrawal is the reason why a method cannot do the job.
type withdrawal struct{ error }

// Withdraw is the error for an entrant to return if the others should go on without it.
// Any other error is a result, and can win.
func Withdraw(reason error) error { return withdrawal{reason} }

// Run returns what the winner did. If all entrants withdraw, it returns the first one's reason.
// An entrant's panic ends the race, and is raised again in the caller.
func Run[T any](entrants ...Entrant[T]) (T, error) {
	r := &race{cores: runtime.GOMAXPROCS(0)}
	for i, entrant := range entrants {
		r.lanes = append(r.lanes, &Lane{race: r, index: i, clock: entrant.Delay, parallel: entrant.Parallel})
		r.lanes[i].woken.L = &r.lock
	}
	values, errs := make([]T, len(entrants)), make([]error, len(entrants))
	var running sync.WaitGroup
	for i, lane := range r.lanes {
		running.Go(func() {
			defer lane.catchPanic()
			errs[i] = lane.Lead()
			if errs[i] == nil {
				errs[i] = lane.Spend(0)
			}
			if errs[i] == nil {
				values[i], errs[i] = entrants[i].Run(lane)
			}
			lane.finish(errs[i])
		})
	}
	running.Wait()
	if r.rethrow != nil {
		r.rethrow()
	}
	if r.best == nil {
		reason, _ := errors.AsType[withdrawal](errs[0])
		return values[0], reason.error
	}
	return values[r.best.index], errs[r.best.index]
}

type race struct {
	lock    sync.Mutex
	cores   int
	lanes   []*Lane
	best    *Lane // of those that have finished
	rethrow func()
}

// A Lane is an entrant's place in the race.
type Lane struct {
	race     *race
	index    int
	clock    int64 // the delay and the work so far
	state    laneState
	parallel bool
	woken    sync.Cond
}

type laneState uint8

const (
	waitingToLead laneState = iota
	waitingForCore
	leading
	onCore
	finished
)

// Spend counts work, and waits while entrants that have done less need the cores.
func (l *Lane) Spend(work int64) error {
	r := l.race
	r.lock.Lock()
	defer r.lock.Unlock()
	l.clock += work
	if l.state != onCore || l.shouldYield() {
		l.state = waitingForCore
	}
	return l.wait()
}

// Lead waits until no other entrant can finish with less work than this one has done.
// What the entrant does next, before it spends any more, happens on every run.
func (l *Lane) Lead() error {
	r := l.race
	r.lock.Lock()
	defer r.lock.Unlock()
	l.state = waitingToLead
	return l.wait()
}

func (l *Lane) wait() error {
	l.race.dispatch()
	for (l.state == waitingToLead || l.state == waitingForCore) && !l.lost() {
		l.woken.Wait()
	}
	if l.lost() {
		return ErrLost
	}
	return nil
}

// dispatch wakes just the entrants that may go on, since waking a thread costs as much as a thousand steps.
func (r *race) dispatch() {
	for _, l := range r.lanes {
		precedes := func(other *Lane) bool { return other.state != finished && other.precedes(l) }
		switch {
		case l.state == waitingToLead && r.count(precedes) == 0:
			l.state = leading
		case l.state == waitingForCore && l.hasCore():
			l.state = onCore
		case !l.lost():
			continue
		}
		l.woken.Signal()
	}
}

func (l *Lane) precedes(other *Lane) bool {
	return l.clock < other.clock || l.clock == other.clock && l.index < other.index
}

func (l *Lane) lost() bool {
	return l.race.rethrow != nil || l.race.best != nil && l.race.best.precedes(l)
}

// shouldYield leaves a margin, since each change of entrant empties the processor's caches.
func (l *Lane) shouldYield() bool {
	farBehind := func(other *Lane) bool { return other.state == waitingForCore && other.clock+other.clock/8 < l.clock }
	return l.race.count(farBehind) > 0 || l.isTooFarAhead()
}

// How far ahead of another an entrant may always be. A parallel one may be slow to start.
const (
	headroom         = 30_000
	parallelHeadroom = 10_000
)

// isTooFarAhead reports whether the entrant's work may well be wasted. That slows the others even on a core of its own.
func (l *Lane) isTooFarAhead() bool {
	return l.race.count(func(other *Lane) bool {
		limit := 2*other.clock + headroom
		if other.parallel {
			limit = other.clock + other.clock/8 + parallelHeadroom
		}
		return other.state != finished && limit < l.clock
	}) > 0
}

func (l *Lane) hasCore() bool {
	comesFirst := func(other *Lane) bool {
		return other.state == onCore || other.state == waitingForCore && other.precedes(l)
	}
	return l.race.count(comesFirst) < l.race.cores && !l.isTooFarAhead()
}

func (r *race) count(test func(*Lane) bool) int {
	n := 0
	for _, lane := range r.lanes {
		if test(lane) {
			n++
		}
	}
	return n
}

func (l *Lane) finish(err error) {
	r := l.race
	r.lock.Lock()
	defer r.lock.Unlock()
	if _, withdrew := errors.AsType[withdrawal](err); !withdrew && !l.lost() {
		r.best = l
	}
	l.state = finished
	r.dispatch()
}

func (l *Lane) catchPanic() {
	if value := recover(); value != nil {
		l.race.lock.Lock()
		l.race.rethrow = func() { panic(value) }
		l.race.lock.Unlock()
		l.finish(ErrLost)
	}
}

// Now is the least work with which any entrant can still win. In the end it is the winner's.
func (l *Lane) Now() int64 {
	r := l.race
	r.lock.Lock()
	defer r.lock.Unlock()
	now := l.clock
	for _, other := range r.lanes {
		if other.state != finished || other == r.best {
			now = min(now, other.clock)
		}
	}
	return now
}
