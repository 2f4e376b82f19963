// Package lower encodes a TLA+ model as an ir.System.
//
// A core.Model goes in. Its variables get shapes from the states that some random runs visit,
// and its actions are evaluated over those shapes into events. A step that would leave the shapes,
// or has no value, is left out and noted as a doubt. Audit then asks whether any doubt is reachable.
// If one is, the interpreter takes that step, and either the shapes are widened or the fault is real.
// Only an encoding with no reachable doubt is exact.
package lower

import (
	"math/rand/v2"
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/shape"
	"ctlk/lang/internal/tla/term"
	"ctlk/lang/internal/tla/value"
)

// ErrIrregular says that a model has no encoding of a reasonable size.
var ErrIrregular = term.ErrIrregular

// A Fault is an expression that has no value, as the interpreter has confirmed.
type Fault struct {
	Err error // the interpreter's
	// When holds in a reachable state that has the fault. It is nil for a fault in finding the initial states.
	When *ir.Expr
}

func (f *Fault) Error() string { return f.Err.Error() }

func (f *Fault) Unwrap() error { return f.Err }

// A Learner makes ever wider encodings of one model.
type Learner struct {
	*oracle
	// Patience is the interpreter's work that random runs may take without finding a new value.
	Patience int64

	shapes []shape.Shape // nil before the first encoding
	random *rand.Rand
	// excluded is the initial states that are outside the constraints.
	excluded []core.State
	rounds   int
}

const (
	defaultPatience = 100_000
	maxRounds       = 200
)

// New returns a Learner that has seen no state.
func New(model *core.Model) *Learner {
	return &Learner{oracle: newOracle(model), Patience: defaultPatience, random: rand.New(rand.NewPCG(1, 1))}
}

// Encode returns the steps that stay within the present shapes. The meter is told of the work, in
// steps on decision diagrams, and so is that of the Encoding's methods. Its error ends the work.
func (l *Learner) Encode(meter func(work int64) error) (encoding *Encoding, err error) {
	l.meter, l.allowance = meter, maxOperations
	l.rounds++
	switch {
	case l.model.Init == nil || l.model.Next == nil:
		return nil, term.Irregular("it has no behaviour")
	case l.rounds > maxRounds:
		return nil, term.Irregular("its states keep taking new values")
	}
	err = term.Try(func() {
		if l.shapes == nil {
			encoding = l.start()
		}
		for i := range l.shapes {
			l.shapes[i].Stretch()
		}
		if encoding == nil {
			encoding = newEncoding(l)
		}
	})
	return encoding, err
}

// start returns the first encoding, whose shapes hold every initial state.
func (l *Learner) start() *Encoding {
	l.shapes = make([]shape.Shape, len(l.model.Variables))
	if !l.coverInit() {
		l.listInit()
	}
	l.wander(l.someInitial())
	// Random runs miss rare values. While encodings are cheap, take in some that the steps could write.
	const mostGuesses = 3
	limit := l.allowance - l.Patience
	encoding := newEncoding(l)
	for i := 0; i < mostGuesses && l.allowance > limit && encoding.loosen(); i++ {
		encoding = newEncoding(l)
	}
	return encoding
}

// coverInit widens the shapes to the initial states, without listing those.
// It reports whether they plainly have no faults, and meet the constraints.
func (l *Learner) coverInit() (plain bool) {
	ev := newEvaluator(l.oracle)
	plain = true
	for _, b := range ev.branches(closure{Expr: l.model.Init}, true, nil) {
		if slices.Contains(b.frame.terms, nil) {
			plain = false
			continue
		}
		facts := ev.Given(b.guard)
		for i, t := range b.frame.terms {
			l.shapes[i].Cover(ev.Algebra, t, facts)
		}
		ev.at(moment{now: b.frame}, func() {
			plain = facts.Excludes(ev.Not(ev.allHold(l.model.Constraints))) && plain
		})
	}
	return plain && ev.Fault.IsFalse()
}

// listInit has the interpreter go through all the initial states.
func (l *Learner) listInit() {
	err := l.compile(l.model.Init).Initial(func(state core.State) bool {
		allowed, err := l.allows(nil, state)
		stopAt(err, nil)
		if allowed {
			l.observe(state, nil)
		} else {
			l.excluded = append(l.excluded, slices.Clone(state))
		}
		return true
	})
	stopAt(err, nil)
}

// stopAt ends the work if the interpreter has given an error, in a state where a condition holds.
func stopAt(err error, when *ir.Expr) {
	switch {
	case isFault(err):
		term.Stop(&Fault{err, when})
	case err != nil:
		term.Stop(err)
	}
}

// observe widens the shapes to hold a state, and reports whether it had to. like is nil, or one that they hold.
func (l *Learner) observe(state, like core.State) bool {
	grew := false
	for i, v := range state {
		var held value.Value
		if like != nil {
			held = like[i]
		}
		grew = l.shapes[i].Add(v, held) || grew
	}
	if grew {
		shape.Fit(l.shapes)
	}
	return grew
}
