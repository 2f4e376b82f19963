package enumerate

import (
	"slices"

	"ctlk/internal/digraph"
	"ctlk/internal/ir"
)

// A stepper is a System's steps, compiled. The workers share it.
type stepper interface {
	// expander returns a function that finds the steps of a worker's piece, and has it look up their rows.
	expander(w *worker) func(states *stateSet)
	// cost is the steps and the memory that compiling has taken so far.
	cost() (steps, bytes int64)
	// labelEvents and classes are Listing.Events and Listing.Classes.
	labelEvents() []*ir.Event
	classes(agents []*ir.Agent) []int32
}

// A piece is some consecutive states, and the steps from them.
type piece struct {
	start, end int32
	labels     []int32
	targets    []int32  // the number of the state that each step leads to, or the complement of its place among the fresh rows
	fresh      []uint64 // rows that had no number
	hashes     []uint64 // of those
	ends       []int32  // of each state's steps
	blocked    []digraph.Blocked
	steps      int64
}

// A piece that passes these bounds has too many steps for a list to be of use.
const (
	maxPieceSteps = 1 << 26
	maxPieceWords = 1 << 21
	// maxCompileSteps bounds the compiling, for players whose joint choices seldom repeat.
	maxCompileSteps = 1 << 26
)

const stepsPerReport = 1 << 16

// A worker finds the steps of one piece after another.
type worker struct {
	piece // a copy, since pieces lie side by side, and two cores must not write to one cache line
	menu
	stepper stepper
	expand  func(*stateSet)
	meter   *meter
	metered int64 // of the piece's steps
	stopped bool

	rows      []uint64 // that the latest steps lead to
	rowHashes []uint64
	recent    [1 << 12]int32 // places among the fresh rows, by hash
}

func (w *worker) run(old *piece, states *stateSet) {
	w.piece = piece{
		start: old.start, end: old.end, fresh: old.fresh[:0], hashes: old.hashes[:0], labels: old.labels[:0],
		targets: old.targets[:0], ends: old.ends[:0], blocked: old.blocked[:0],
	}
	w.metered = 0
	w.expand(states)
	*old = w.piece
}

// lookUp turns the rows into targets. It does not change the states, so workers can share them.
func (w *worker) lookUp(states *stateSet) {
	words, first := states.words, len(w.targets)
	hashes, targets := w.rowHashes[:0], roomy(w.targets, len(w.rows)/words)
	for rows := w.rows; len(rows) > 0; rows = rows[words:] {
		hashes = append(hashes, hashRow(rows[:words]))
	}
	// A loop of loads that do not depend on each other lets their cache misses overlap.
	for _, hash := range hashes {
		targets = append(targets, states.glance(hash))
	}
	for i, hash := range hashes {
		row, number := w.rows[i*words:][:words], int32(-1)
		if targets[first+i] != 0 {
			number, _ = states.find(row, hash)
		}
		if number < 0 {
			number = ^w.placeAmongFresh(row, hash)
		}
		targets[first+i] = number
	}
	w.rows, w.rowHashes, w.targets = w.rows[:0], hashes, targets
}

// placeAmongFresh catches most repeats, which spares the part of the search that has only one core.
func (w *worker) placeAmongFresh(row []uint64, hash uint64) int32 {
	place := &w.recent[hash>>32%uint64(len(w.recent))]
	if int(*place) >= len(w.hashes) || w.hashes[*place] != hash || !slices.Equal(w.fresh[int(*place)*len(row):][:len(row)], row) {
		*place, w.hashes, w.fresh = int32(len(w.hashes)), append(roomy(w.hashes, 1), hash), appendRow(roomy(w.fresh, len(row)), row)
	}
	return *place
}

// isFull reports whether the piece has too many steps for a list to be of use.
func (w *worker) isFull() bool { return len(w.rows)+len(w.fresh)+len(w.targets)/2 > maxPieceWords }

// isReportDue takes the steps that the piece has cost so far.
func (w *worker) isReportDue(steps int64) bool {
	return steps > w.metered+stepsPerReport || w.isFull()
}

// report tells the meter of the latest steps, and stops the worker if that or a bound says so.
func (w *worker) report(steps int64) {
	compiling, _ := w.stepper.cost()
	if steps > maxPieceSteps || w.isFull() || compiling > maxCompileSteps {
		w.giveUp()
	}
	w.stopped = !w.meter.add(steps-w.metered, compiling)
	w.metered = steps
}

func (w *worker) giveUp() {
	w.meter.stop(ErrTooMany)
	w.stopped = true
}
