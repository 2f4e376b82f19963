package learn

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"sync/atomic"

	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/race"
)

const searchPhase, listingMethod = "search", "interpreter"

// A lister is the entrant that lists the states.
type lister struct {
	*session
	search ir.Search
	// held is the failures that have not been reported. If the search soon ends, they need not be.
	held []ir.Failure
	// unrivalled says that no encoding needs a share of the memory.
	unrivalled atomic.Bool
	// rationed says that the encoding has refuted a spec, and given up.
	rationed atomic.Bool
}

// statesAfterLoop ends an endless search after a failure of liveness. It is
// large, since the search had to be long already for that failure to be seen.
const statesAfterLoop = 2_000_000

// errFull says that the listed states take all the memory that they may.
var errFull = errors.New("the memory limit was reached")

// advance searches on, and returns the Checker once there is one.
func (l *lister) advance(ctx context.Context, own lane) (*check.Checker, error) {
	ended, err := l.search.Advance(ctx, own.Spend)
	states, bytes := l.search.Size()
	l.progress(check.Progress{Phase: searchPhase, Method: listingMethod, States: big.NewInt(int64(states))})
	l.held = append(l.held, l.search.Failures()...)
	var system *ir.System
	switch {
	case err != nil:
	case ended:
		system, err = l.search.System(ctx, own.Spend)
	case l.MaxBytes > 0 && bytes > l.room():
		err = fmt.Errorf("%w after %d states", errFull, states)
	}
	if system != nil && err == nil {
		options := l.Options.Options
		options.Early = nil
		// The rival has lost by now, or this entrant has.
		if err := own.Lead(); err != nil {
			return nil, err
		}
		options.Progress = l.progress
		return check.Reach(ctx, system, options)
	}
	_, inHeadStart := own.(*solo)
	if inHeadStart && err == nil && l.Method == Either {
		return nil, nil
	}
	if stop := l.report(ctx, own, l.held); stop != nil {
		return nil, stop
	}
	if len(l.held) > 0 && len(l.refuted) > 0 {
		l.search.Ration(statesAfterLoop)
	}
	l.held = nil
	return nil, err
}

// room is the memory for the listed states. Their steps and the specs need some too.
func (l *lister) room() int64 {
	if l.unrivalled.Load() {
		return l.MaxBytes * 3 / 4
	}
	return l.MaxBytes / 2
}

// race lists the rest of the states.
func (l *lister) race(ctx context.Context, own *race.Lane) (*check.Checker, error) {
	weighed := &weighted{lane: own, search: l.search}
	for {
		// To run ahead would gain nothing, since the winner waits for its rival to do as much work.
		if err := own.Lead(); err != nil {
			return nil, err
		}
		if l.rationed.Load() {
			l.search.Ration(ir.StatesAfterFailure)
		}
		checker, err := l.advance(ctx, weighed)
		if errors.Is(err, errFull) {
			return nil, race.Withdraw(err)
		}
		if errors.Is(err, ir.ErrBudget) {
			return nil, cmp.Or(own.Spend(afterListing), err)
		}
		if checker != nil || err != nil {
			return checker, err
		}
	}
}

// The engine races several methods, and so takes about twice the work that it reports: the listing
// has an even share if its work counts half. It counts for more while the listing is unlikely to
// win: at first, since most encodings that succeed do so soon, and again once the list is long.
const (
	firstWork, firstWeight = 3_000_000, 3
	longList               = 1_000_000 // states
)

// A weighted lane counts the listing's work so.
type weighted struct {
	lane
	search ir.Search
	spent  int64
}

func (w *weighted) Spend(work int64) error {
	first := min(work, max(0, firstWork-w.spent))
	rest := work - first
	w.spent += work
	if states, _ := w.search.Size(); states <= longList {
		rest /= 2
	}
	return w.lane.Spend(first*firstWeight + rest)
}
