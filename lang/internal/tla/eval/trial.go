package eval

// A Trial judges whether a memo saves more work than it costs. Each time
// that it does not, the memo rests for longer. The zero Trial is ready for use.
type Trial struct {
	hits, misses, missedWork int64
	resting, lastRest        int64
}

// These are in units of work.
const (
	hitCost  = 2
	missCost = 6
)

// trialMisses is the length of a trial.
const trialMisses = 1024

// Rests reports whether to do without the memo this time.
func (t *Trial) Rests() bool {
	if t.resting == 0 {
		return false
	}
	t.resting--
	return true
}

// Hit notes that the memo had a result.
func (t *Trial) Hit() { t.hits++ }

// Miss notes the work for a result that the memo lacked, and reports whether it must now rest.
func (t *Trial) Miss(work int64) (rests bool) {
	t.misses++
	t.missedWork += work
	if t.misses < trialMisses {
		return false
	}
	// A memo that is still filling has few hits, so it is credited with some.
	const credit = trialMisses / 32
	saved := (t.hits + credit) * (t.missedWork/trialMisses - hitCost)
	*t = Trial{lastRest: t.lastRest}
	if saved >= trialMisses*missCost {
		return false
	}
	t.lastRest = 3*t.lastRest + trialMisses
	t.resting = t.lastRest
	return true
}
