package lower

import (
	"errors"
	"slices"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/term"
)

// Random runs only make a first guess good, and so save rounds. They ignore faults, which an audit will meet.

var errEnough = errors.New("enough initial states")

// someInitial returns those initial states within the constraints that are quick to find.
func (l *Learner) someInitial() []core.State {
	const most = 1 << 10
	limit := l.interpreter.Work() + l.Patience
	l.interpreter.Poll = func() error {
		if l.interpreter.Work() > limit {
			return errEnough
		}
		return l.pay()
	}
	defer func() { l.interpreter.Poll = l.pay }()
	var states []core.State
	err := l.compile(l.model.Init).Initial(func(state core.State) bool {
		if allowed, _ := l.allows(nil, state); allowed {
			states = append(states, slices.Clone(state))
		}
		return len(states) < most
	})
	if !errors.Is(err, errEnough) {
		stopUnlessFault(err)
	}
	return states
}

func stopUnlessFault(err error) {
	if err != nil && !isFault(err) {
		term.Stop(err)
	}
}

// wander widens the shapes by random runs from some states that they hold, until those find nothing new.
func (l *Learner) wander(starts []core.State) {
	const (
		longestRun = 100
		// A model whose values never stop growing must still get to its encoding.
		mostPatience  = 4
		mostDoublings = 3
	)
	if len(starts) == 0 {
		return
	}
	// Each round that was not enough makes it worth more to save the next.
	patience := l.Patience << min(l.rounds-1, mostDoublings)
	given := len(starts)
	begin := l.interpreter.Work()
	lastNew, steps := begin, int64(0)
	var state core.State
	for ; ; steps++ {
		work := l.interpreter.Work() + steps
		if work-lastNew >= patience || work-begin >= mostPatience*patience {
			break
		}
		if state == nil || steps%longestRun == 0 {
			// A state that had a new value is likely to be near more.
			state = starts[l.random.IntN(given)]
			if len(starts) > given && l.random.IntN(2) == 0 {
				state = starts[given+l.random.IntN(len(starts)-given)]
			}
		}
		var novel []core.State
		state, novel = l.stroll(state)
		if novel != nil {
			starts, lastNew = append(starts, novel...), work
		}
	}
	stopUnlessFault(l.pay())
}

// stroll observes the successors of a state. It returns one of them, or nil, and those that had new values.
func (l *Learner) stroll(state core.State) (next core.State, novel []core.State) {
	successors, err := l.successors(state)
	stopUnlessFault(err)
	moves := 0
	for _, successor := range successors {
		if slices.Equal(successor, state) {
			continue
		}
		allowed, err := l.allows(state, successor)
		stopUnlessFault(err)
		if !allowed {
			continue
		}
		if l.observe(successor, state) {
			novel = append(novel, successor)
		}
		moves++
		if l.random.IntN(moves) == 0 {
			next = successor
		}
	}
	return next, novel
}
