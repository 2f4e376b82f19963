package enumerate

import (
	"slices"

	"ctlk/internal/digraph"
)

// A piece is some consecutive states, and the steps from them.
type piece struct {
	start, end int32
	rows       []uint64 // that the steps lead to
	hashes     []uint64
	labels     []int32
	targets    []int32 // the number of each row, or -1 if it is new
	ends       []int32 // of each state's steps
	blocked    []digraph.Blocked
	steps      int64
}

// A piece that passes these bounds has too many steps for a list to be of use.
const (
	maxPieceSteps   = 1 << 26
	maxPieceWords   = 1 << 21
	maxJointChoices = 1 << 12 // in one state
	// maxMoveSteps bounds the specialising, for players whose joint choices seldom repeat.
	maxMoveSteps = 1 << 26
)

const stepsPerReport = 1 << 16

// A worker finds the steps of one piece after another.
type worker struct {
	machine
	*program
	piece   // a copy, since pieces lie side by side, and two cores must not write to one cache line
	state   int32
	trees   []moveTree // of each event
	allowed [][]int32  // the options of each player in the state
	picked  []int32
	meter   *meter
	metered int64 // of the machine's steps
	stopped bool
}

// A moveTree finds a move by the option of one player after another, without a lock.
type moveTree struct {
	move     *move
	children []*moveTree
}

func newWorker(p *program, m *meter) *worker {
	return &worker{
		machine: newMachine(p.system.Choices), program: p, meter: m,
		trees: make([]moveTree, len(p.events)), allowed: make([][]int32, len(p.players)),
	}
}

func (w *worker) run(old *piece, states *stateSet) {
	w.piece = piece{
		start: old.start, end: old.end, rows: old.rows[:0], hashes: old.hashes[:0], labels: old.labels[:0],
		targets: old.targets[:0], ends: old.ends[:0], blocked: old.blocked[:0],
	}
	p := &w.piece
	w.machine.steps, w.metered = 0, 0
	for w.state = p.start; w.state < p.end && !w.stopped; w.state++ {
		w.row = states.row(w.state)
		if w.findOptions() {
			w.takeEvents()
		}
		p.ends = append(p.ends, int32(len(p.labels)))
	}
	p.steps = w.machine.steps
	states.lookUp(p)
	*old = *p
}

// findOptions reports whether every player can act.
func (w *worker) findOptions() bool {
	w.load(&w.protocols)
	for i, player := range w.players {
		w.allowed[i] = w.allowed[i][:0]
		w.machine.steps += int64(len(player.options))
		for number := range player.options {
			if w.holds(player.options[number].guard) {
				w.allowed[i] = append(w.allowed[i], int32(number))
			}
		}
		if len(w.allowed[i]) == 0 {
			return false
		}
	}
	return true
}

func (w *worker) takeEvents() {
	w.machine.steps += int64(len(w.trees))
	for i := range w.trees {
		mv := w.trees[i].move
		switch {
		case mv == nil && w.jointChoices(w.events[i].players) > maxJointChoices:
			w.meter.stop(ErrTooMany)
			w.stopped = true
		case mv == nil || len(w.trees) == 1 || mv.required.matches(w.row):
			w.pick(i, &w.trees[i])
		}
	}
}

// pick takes an event with each allowed option of the players that have yet to pick.
func (w *worker) pick(event int, tree *moveTree) {
	players := w.events[event].players
	if len(w.picked) == len(players) {
		if tree.move == nil {
			tree.move = w.moveFor(event, w.picked)
			w.report()
		}
		w.take(tree.move)
		return
	}
	player := players[len(w.picked)]
	if tree.children == nil {
		tree.children = make([]*moveTree, len(w.players[player].options))
	}
	for _, option := range w.allowed[player] {
		if w.stopped {
			return
		}
		if tree.children[option] == nil {
			tree.children[option] = &moveTree{}
		}
		w.picked = append(w.picked, option)
		w.pick(event, tree.children[option])
		w.picked = w.picked[:len(w.picked)-1]
	}
}

// report tells the meter of the latest steps, and stops the worker if that or a bound says so.
func (w *worker) report() {
	specializing := w.work()
	if w.machine.steps > maxPieceSteps || len(w.rows) > maxPieceWords || specializing > maxMoveSteps {
		w.meter.stop(ErrTooMany)
	}
	w.stopped = !w.meter.add(w.machine.steps-w.metered, specializing)
	w.metered = w.machine.steps
}

// jointChoices counts the combinations of what some players are allowed, up to just past maxJointChoices.
func (w *worker) jointChoices(players []int) int {
	count := 1
	for _, player := range players {
		count = min(count*len(w.allowed[player]), maxJointChoices+1)
	}
	return count
}

// take records the steps of a move, for all of nature's choices.
func (w *worker) take(mv *move) {
	const stepsForRow = 6
	start := len(w.rows)
	w.load(&mv.code)
	for more := !mv.blocked; more && !w.stopped; more = w.nextChoices() {
		from := len(w.rows)
		w.rows = w.successors(mv, w.rows)
		w.machine.steps += stepsForRow * int64(1+len(w.rows)-from)
		w.dropRepeats(start, from)
		if w.machine.steps > w.metered+stepsPerReport || len(w.rows) > maxPieceWords {
			w.report()
		}
	}
	for row := start; row < len(w.rows); row += len(w.row) {
		w.piece.labels = append(w.piece.labels, mv.label)
	}
	if len(w.rows) == start && len(w.trees) == 1 {
		w.blocked = append(w.blocked, digraph.Blocked{Node: w.state, Label: mv.label})
	}
}

// dropRepeats drops a lone new row if it needs no edge, or is among the last few of its move.
// Many choices make no difference in a given state, and this catches most of them cheaply.
func (w *worker) dropRepeats(start, from int) {
	const few = 8
	words, added := len(w.row), w.rows[from:]
	if len(added) != words {
		return
	}
	repeats := w.stutters && slices.Equal(added, w.row)
	for at := max(start, from-few*words); at < from && !repeats; at += words {
		repeats = slices.Equal(added, w.rows[at:at+words])
	}
	if repeats {
		w.rows = w.rows[:from]
	}
}
