package enumerate

import (
	"slices"

	"ctlk/internal/digraph"
)

// maxJointChoices bounds those in one state.
const maxJointChoices = 1 << 12

// An interpreter runs a program for a worker, on one state at a time.
type interpreter struct {
	*worker
	machine
	program *program
	state   int32
	trees   []moveTree // of each event
	picked  []int32
}

// A moveTree finds a move by the option of one player after another, without a lock.
type moveTree struct {
	move     *move
	children []*moveTree
}

func (p *program) expander(w *worker) func(*stateSet) {
	return (&interpreter{worker: w, machine: newMachine(p.system.Choices), program: p, trees: make([]moveTree, len(p.events))}).expand
}

func (w *interpreter) expand(states *stateSet) {
	const enoughRows = 256 // to look up together
	w.steps = 0
	for w.state = w.start; w.state < w.end && !w.stopped; w.state++ {
		w.row = states.row(w.state)
		if w.findOptions() {
			w.takeEvents()
		}
		w.ends = append(w.ends, int32(len(w.labels)))
		if len(w.labels) >= len(w.targets)+enoughRows {
			w.lookUp(states)
		}
	}
	w.lookUp(states)
	w.piece.steps = w.steps
}

// findOptions reports whether every player can act.
func (w *interpreter) findOptions() bool {
	w.load(&w.program.protocols)
	for i, player := range w.program.players {
		w.allowed[i] = w.allowed[i][:0]
		w.steps += int64(len(player.options))
		for number := range player.options {
			if w.holds(player.options[number].guard) {
				w.allowed[i] = append(w.allowed[i], int32(number))
			}
		}
		if len(w.allowed[i]) == 0 {
			return false
		}
	}
	w.offer()
	return true
}

func (w *interpreter) takeEvents() {
	w.steps += int64(len(w.trees))
	for i := range w.trees {
		mv := w.trees[i].move
		switch {
		case mv == nil && w.jointChoices(w.program.events[i].players, maxJointChoices) > maxJointChoices:
			w.giveUp()
		case mv == nil || len(w.trees) == 1 || mv.required.matches(w.row):
			w.pick(i, &w.trees[i])
		}
	}
}

// pick takes an event with each allowed option of the players that have yet to pick.
func (w *interpreter) pick(event int, tree *moveTree) {
	players := w.program.events[event].players
	if len(w.picked) == len(players) {
		if tree.move == nil {
			tree.move = w.program.moveFor(event, w.picked)
			w.report(w.steps)
		}
		w.take(tree.move)
		return
	}
	player := players[len(w.picked)]
	if tree.children == nil {
		tree.children = make([]*moveTree, len(w.program.players[player].options))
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

// take records the steps of a move, for all of nature's choices.
func (w *interpreter) take(mv *move) {
	const stepsForRow = 6
	start := len(w.rows)
	w.load(&mv.code)
	for more := !mv.blocked; more && !w.stopped; more = w.nextChoices() {
		from := len(w.rows)
		w.rows = w.successors(mv, w.rows)
		w.steps += stepsForRow * int64(1+len(w.rows)-from)
		w.dropRepeats(start, from)
		if w.isReportDue(w.steps) {
			w.report(w.steps)
		}
	}
	for row := start; row < len(w.rows); row += len(w.row) {
		w.labels = append(w.labels, mv.label)
	}
	if len(w.rows) == start && len(w.trees) == 1 {
		w.blocked = append(w.blocked, digraph.Blocked{Node: w.state, Label: mv.label})
	}
}

// dropRepeats drops a lone new row if it needs no edge, or is among the last few of its move.
// Many choices make no difference in a given state, and this catches most of them cheaply.
func (w *interpreter) dropRepeats(start, from int) {
	const few = 8
	words, added := len(w.row), w.rows[from:]
	if len(added) != words {
		return
	}
	repeats := w.program.stutters && slices.Equal(added, w.row)
	for at := max(start, from-few*words); at < from && !repeats; at += words {
		repeats = slices.Equal(added, w.rows[at:at+words])
	}
	if repeats {
		w.rows = w.rows[:from]
	}
}
