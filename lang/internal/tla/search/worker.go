package search

import (
	"slices"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/eval"
	"ctlk/lang/internal/tla/value"
)

// A worker expands and checks states. It only reads the Search.
type worker struct {
	*Search
	interpreter *eval.Interpreter
	overhead    int64 // the work done outside the interpreter

	moves, stateTests, stepTests []*task
	disabled, passed             *sieve

	// now is the state of the row being worked on, once loaded is set.
	now, next core.State
	loaded    bool
	out       *harvest
	open      []int32
	changes   []uint32
	pair      []uint32
	fetched   uint64 // only so that the compiler keeps the reads of prefetch
	record    func(core.State) bool
}

// A task is an action, or a conjunct of a claim, as one worker has compiled it.
type task struct {
	*eval.Compiled
	memo
	claim *claim
}

// A harvest is what came of some states, in their order.
type harvest struct {
	steps []step
	rows  []uint32      // of the steps' ends
	novel []value.Value // those in the rows that have no numbers yet
	notes []note
}

// A step leads from a listed state, or from none if it is initial.
type step struct {
	from, to int32 // to is -1 until the end is listed
	action   int32
	hash     uint32
	fresh    int32 // the end's number among the states that are new in this batch
	refused  bool  // by an action constraint
}

// These are in the interpreter's units of work.
const (
	hitCost    = 2
	stepCost   = 4
	numberCost = 4
	admitCost  = 6
)

// novelBit marks an index of harvest.novel, in place of a value's number.
const novelBit = 1 << 31

// endOfStep ends a step's changes, which are pairs of a variable and a value's number.
const endOfStep = 1<<32 - 1

// newWorker returns one whose memos for actions have about so many entries between them.
func (s *Search) newWorker(entries int) *worker {
	width := len(s.values)
	w := &worker{Search: s, interpreter: eval.New(s.model), now: make(core.State, width), next: make(core.State, width)}
	w.interpreter.Poll = s.poll
	w.record = w.recordChanges
	newTask := func(e *core.Expr, c *claim) *task {
		capacity := min(max(entries/(len(s.actions)+1), 1<<10), 1<<17)
		return &task{w.interpreter.Compile(e), memo{variables: width, capacity: capacity}, c}
	}
	for _, action := range s.actions {
		w.moves = append(w.moves, newTask(action.Expr, nil))
	}
	for _, c := range s.claims {
		for _, e := range c.conjuncts {
			if c.onSteps {
				w.stepTests = append(w.stepTests, newTask(e, c))
			} else {
				w.stateTests = append(w.stateTests, newTask(e, c))
			}
		}
	}
	w.disabled, w.passed = newSieve(width, len(w.moves)), newSieve(width, len(w.stateTests))
	return w
}

func (w *worker) spent() int64 { return w.interpreter.Work() + w.overhead }

// decode fills in the state that a row stands for.
func (s *Search) decode(state core.State, row []uint32, novel []value.Value) core.State {
	for variable, number := range row {
		if number&novelBit != 0 {
			state[variable] = novel[number&^novelBit]
		} else {
			state[variable] = s.values[variable].Values()[number]
		}
	}
	return state
}

func (w *worker) load(row []uint32) core.State {
	if !w.loaded {
		w.decode(w.now, row, nil)
		w.loaded = true
	}
	return w.now
}

// expand gathers the steps from some listed states.
func (w *worker) expand(from, to int, out *harvest) {
	out.clear()
	w.out = out
	for state := from; state < to; state++ {
		if err := w.expandOne(int32(state)); err != nil {
			out.notes = append(out.notes, note{from: int32(state), err: err})
			break
		}
	}
	w.fetched = w.states.prefetch(out.steps)
	width, steps, rows := len(w.values), out.steps[:0], out.rows[:0]
	for i, step := range out.steps {
		row := out.rows[i*width:][:width]
		step.to = int32(w.states.find(row, step.hash))
		if step.to < 0 {
			rows = append(rows, row...)
		}
		if step.to < 0 || w.options.Edges {
			steps = append(steps, step)
		}
	}
	out.steps, out.rows = steps, rows
}

func (h *harvest) clear() {
	h.steps, h.rows, h.novel, h.notes = h.steps[:0], h.rows[:0], h.novel[:0], h.notes[:0]
}

func (w *worker) expandOne(state int32) error {
	row, stuck := w.Row(int(state)), true
	w.loaded = false
	w.open = w.disabled.tasks(w.open[:0], row)
	for _, action := range w.open {
		changes, err := w.changesBy(action, row)
		if err != nil {
			return err
		}
		stuck = stuck && len(changes) == 0
		for len(changes) > 0 {
			changes = w.addStep(step{from: state, action: action}, row, changes)
		}
	}
	w.overhead += hitCost * int64(1+len(w.open))
	if stuck && w.options.Deadlock && w.deadlock.broken == nil {
		w.out.notes = append(w.out.notes, note{claim: &w.deadlock, from: state})
	}
	return nil
}

// changesBy returns those of each step of an action.
func (w *worker) changesBy(action int32, row []uint32) ([]uint32, error) {
	move := w.moves[action]
	if changes, found := move.find(row); found {
		return changes, nil
	}
	before, novel := w.interpreter.Work(), len(w.out.novel)
	w.changes = w.changes[:0]
	if err := move.Changes(w.load(row), w.record); err != nil {
		return nil, err
	}
	read := w.interpreter.Read()
	dismissed := len(w.changes) == 0 && w.disabled.dismiss(action, row, read)
	if !dismissed && len(w.out.novel) == novel {
		move.store(row, w.changes, read, w.interpreter.Work()-before)
	}
	return w.changes, nil
}

func (w *worker) recordChanges(next core.State) bool {
	for variable, v := range next {
		if v.Valid() {
			w.changes = append(w.changes, uint32(variable), w.number(variable, v, w.out))
			w.overhead += numberCost
		}
	}
	w.changes = append(w.changes, endOfStep)
	return true
}

// number returns what stands for a value in a row of a harvest.
func (s *Search) number(variable int, v value.Value, out *harvest) uint32 {
	if number := s.values[variable].Find(v); number >= 0 {
		return uint32(number)
	}
	out.novel = append(out.novel, v)
	return uint32(len(out.novel)-1) | novelBit
}

// addStep takes the first step of some changes, and returns the rest.
func (w *worker) addStep(step step, row, changes []uint32) []uint32 {
	out, start := w.out, len(w.out.rows)
	out.rows = append(out.rows, row...)
	end := out.rows[start:]
	var differences uint32
	for ; changes[0] != endOfStep; changes = changes[2:] {
		differences |= end[changes[0]] ^ changes[1]
		end[changes[0]] = changes[1]
	}
	w.overhead += stepCost
	if differences == 0 {
		out.rows = out.rows[:start]
		return changes[1:]
	}
	if len(w.stepTests) > 0 {
		step.refused = !w.checkStep(step.from, row, end)
	}
	step.hash = hashRow(end)
	out.steps = append(out.steps, step)
	return changes[1:]
}

// holds runs a test on a row, or on the two of a step. It reports whether the interpreter was asked.
func (w *worker) holds(t *task, rows []uint32) (holds, asked bool, err error) {
	w.overhead += hitCost
	if result, found := t.find(rows); found {
		return len(result) == 0, false, nil
	}
	var next core.State
	if t.claim.onSteps {
		next = w.decode(w.next, rows[len(w.values):], w.out.novel)
	}
	holds, err = t.Holds(w.load(rows[:len(w.values)]), next)
	return holds, true, err
}

// remember stores the result of a test: none if it holds.
func (w *worker) remember(t *task, rows []uint32, holds bool, since int64) {
	var result []uint32
	if !holds {
		result = []uint32{0}
	}
	t.store(rows, result, w.interpreter.Read(), w.interpreter.Work()-since)
}

// checkStep notes the claims that a step breaks, and reports whether the action constraints allow it.
func (w *worker) checkStep(from int32, row, end []uint32) (allowed bool) {
	w.pair = append(append(w.pair[:0], row...), end...)
	numbered := !slices.ContainsFunc(end, func(number uint32) bool { return number&novelBit != 0 })
	var settled *claim
	allowed = true
	for _, t := range w.stepTests {
		if t.claim == settled || t.claim.broken != nil {
			continue
		}
		before := w.interpreter.Work()
		holds, asked, err := w.holds(t, w.pair)
		if asked && numbered && err == nil {
			w.remember(t, w.pair, holds, before)
		}
		if holds {
			continue
		}
		settled = t.claim
		next := w.decode(make(core.State, len(end)), end, w.out.novel)
		if t.claim.constrains && (err == nil || w.isOutside(next)) {
			allowed = false
		} else {
			w.out.notes = append(w.out.notes, note{claim: t.claim, from: from, end: next, err: err})
		}
	}
	return allowed
}

// isOutside reports whether a state fails a constraint. An action constraint need have no value on a step to it.
func (w *worker) isOutside(state core.State) bool {
	for _, t := range w.stateTests {
		if !t.claim.constrains {
			break
		}
		if holds, err := t.Holds(state, nil); !holds {
			return err == nil
		}
	}
	return false
}

// check finds which of some fresh states are inside the constraints, and notes the claims that they break.
func (w *worker) check(from, to int, out *harvest) {
	out.notes = out.notes[:0]
	for i := from; i < to; i++ {
		row, arrival := w.fresh.row(i), &w.arrivals[i]
		w.loaded = false
		w.open = w.passed.tasks(w.open[:0], row)
		var settled *claim
		for _, k := range w.open {
			t := w.stateTests[k]
			if t.claim == settled || t.claim.broken != nil {
				continue
			}
			before := w.interpreter.Work()
			holds, asked, err := w.holds(t, row)
			if asked && err == nil && !(holds && w.passed.dismiss(k, row, w.interpreter.Read())) {
				w.remember(t, row, holds, before)
			}
			if holds {
				continue
			}
			settled = t.claim
			arrival.outside = arrival.outside || t.claim.constrains
			if !t.claim.constrains || err != nil {
				end := slices.Clone(w.load(row))
				out.notes = append(out.notes, note{claim: t.claim, from: arrival.from, end: end, arrival: arrival, err: err})
			}
		}
	}
}
