package check

import (
	"slices"

	"ctlk/internal/race"
)

// standings has what each entrant had found at some points of its work. An
// entrant uses it only while it leads the race, so it reads the same on every run.
type standings [][]record

type record struct {
	work   int64
	states float64
}

// betters counts the entrants that had found more states than a record, with no more work.
func (s standings) betters(r record) int {
	count := 0
	for _, records := range s {
		if slices.ContainsFunc(records, func(other record) bool { return other.work <= r.work && other.states > r.states }) {
			count++
		}
	}
	return count
}

// ofListing has just the entrant that lists the states.
func (s standings) ofListing(field []entry) standings {
	if i := slices.IndexFunc(field, func(e entry) bool { return e.Search == Listing }); i >= 0 {
		return s[i : i+1]
	}
	return nil
}

// most is the number of states that are known to be reachable.
func (s standings) most() (states float64) {
	for _, records := range s {
		if len(records) > 0 {
			states = max(states, records[len(records)-1].states)
		}
	}
	return states
}

// weightByBetters gives most of the cores to the entrants that are furthest on. The others
// still advance, since the one that has found most states is not always the first to find all.
var weightByBetters = []float64{1, 3, 8, 16}

// far is how many times more states an entrant must have found than another to be far ahead of it.
const far = 4

// firstRecord is the work before which the standings say little, and would only hold entrants up.
const firstRecord = 75_000

// An entrant is an entry that is running.
type entrant struct {
	entry
	*opener
	checker *Checker
	lane    *race.Lane
	index   int

	paid      int64 // of the checker's work
	freeUntil int64 // the work up to which it need not pay
	ranked    int64 // that work, when the entrant last looked at the standings
	counted   int64 // and when it last had a fresh count for them
	watching  bool  // for an invariant to fail, which is worth doing even if the entrant is last
	known     float64
}

// pay counts the entrant's latest work in the race.
func (e *entrant) pay() error {
	work := e.checker.Manager.Effort()
	e.paid = max(e.paid, min(work, e.freeUntil))
	inTrial := min(work, e.trial) - min(e.paid, e.trial)
	owed := inTrial + int64(e.weight*float64(work-e.paid-inTrial))
	e.paid = work
	return e.spend(e.lane, owed)
}

// claimTrial withholds the trial, which is for models with few states, from the others.
func (e *entrant) claimTrial() error {
	const manyStates = 10_000
	if e.trial == 0 {
		return nil
	}
	err := e.lead()
	if err == nil && e.standings.most() > manyStates {
		e.trial = 0
	}
	return err
}

// poll pays, and marks the entrant down if it has long found nothing.
func (e *entrant) poll() error {
	if err := e.pay(); err != nil {
		return err
	}
	if e.Search == Listing || e.paid < 2*max(e.ranked, firstRecord) {
		return nil
	}
	// What it knows is out of date, so it is compared with what others had found a while ago.
	const staleness = 3
	return e.rank(record{e.paid / staleness, e.known})
}

// isDue reports whether the entrant should count its states again.
func (e *entrant) isDue() bool {
	return e.checker.Manager.Effort() > max(firstRecord, e.counted+e.counted/4)
}

// lead waits for the entrant's turn to use what the entrants share.
func (e *entrant) lead() error {
	if err := e.pay(); err != nil {
		return err
	}
	return e.lane.Lead()
}

// rank records how many states the entrant has found, and sets its weight by how that compares.
func (e *entrant) rank(r record) error {
	if err := e.lead(); err != nil {
		return err
	}
	states := r.states
	e.ranked, e.known = e.paid, states
	betters := e.standings.betters(r)
	// Searches by layers all go the same way, so one that is far behind seldom catches up.
	if states > 0 && (e.Search != Saturating || !e.checker.Structure.Saturates()) {
		betters += 2 * e.standings.betters(record{r.work, far * states})
	}
	// Diagrams that are slower than a list gain nothing from the model's structure.
	if states > 0 && e.standings.ofListing(e.field).betters(r) > 0 {
		betters += 2
	}
	betters = min(betters, len(weightByBetters)-1)
	if e.watching {
		betters = min(betters, len(weightByBetters)-2)
	}
	// To have found nothing is no better than the entry promised.
	if states > 0 || weightByBetters[betters] > e.weight {
		e.weight = weightByBetters[betters]
	}
	e.standings[e.index] = append(e.standings[e.index], record{e.paid, states})
	return e.pay()
}

// rankListing is rank for an entrant that lists the states. It pays ahead for those that are known, so it
// has its own count of the work done. It learns how many states the others have found.
func (e *entrant) rankListing(work int64, found int) error {
	if work < max(firstRecord, e.ranked+e.ranked/4) {
		return nil
	}
	if err := e.lead(); err != nil {
		return err
	}
	r := record{work, float64(found)}
	e.weight = weightByBetters[min(e.standings.betters(r), len(weightByBetters)-1)]
	rivals := slices.Delete(slices.Clone(e.standings), e.index, e.index+1)
	if work < shortListing || rivals.betters(record{work, r.states / far}) == 0 {
		e.weight *= listingDiscount
	}
	e.ranked, e.known = work, e.standings.most()
	e.standings[e.index] = append(e.standings[e.index], r)
	return e.pay()
}
