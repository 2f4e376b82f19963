package enumerate

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"ctlk/internal/circuit"
	"ctlk/internal/digraph"
)

// maxWiredChoices bounds the joint choices in one state.
const maxWiredChoices = 1 << 16

// A laneFiller runs a wiring for a worker. Each lane has a state and a joint choice.
type laneFiller struct {
	*worker
	wiring          *wiring
	states          *stateSet
	protocols, step *circuit.Machine
	options         []uint64          // for each of some states, a bit for each option
	probe           *circuit.Probe    // nil until needed
	matters         [][]circuit.Lanes // for those states, where each choice of each player that is read does; empty until needed
	unprobed        int               // joint choices in those states until then
	joint           []uint64          // the rows of choices in one state

	sources           []laneSource // of each lane
	from, choices, to []uint64     // a row for each lane
	later             [circuit.Width][]branch
	outcomes          []uint64 // of one part in one lane

	shape       []byte
	firstLabels map[string]int32 // of each shape, so that most are found without a lock
}

type laneSource struct{ state, label int32 }

// A branch is a laterCase that is enabled.
type branch struct{ part, laterCase int32 }

func (w *wiring) expander(worker *worker) func(*stateSet) {
	f := &laneFiller{
		worker: worker, wiring: w, protocols: w.protocols.NewMachine(), step: w.step.NewMachine(),
		options: make([]uint64, circuit.Width*w.optionWords), to: make([]uint64, circuit.Width*w.words),
		firstLabels: map[string]int32{},
	}
	return f.expand
}

func (f *laneFiller) expand(states *stateSet) {
	words, optionWords := f.wiring.words, f.wiring.optionWords
	f.states = states
	for first := f.start; first < f.end; first += circuit.Width {
		count := int(min(circuit.Width, f.end-first))
		rows := states.rows[int(first)*words:][:count*words]
		f.matters, f.unprobed = f.matters[:0], 0
		f.protocols.Load(0, words, rows)
		f.run(f.protocols)
		f.protocols.Store(optionWords, f.options[:count*optionWords])
		for i := 0; i < count && !f.stopped; i++ {
			f.ends = append(f.ends, 0)
			if f.findOptions(f.options[i*optionWords:]) {
				f.dropIdleOptions(rows, i)
				f.fill(first+int32(i), states.row(first+int32(i)))
			}
		}
	}
	f.flush()
	// Until now each end was only that state's count.
	for i := 1; i < len(f.ends); i++ {
		f.ends[i] += f.ends[i-1]
	}
}

const operandsPerStep, stepsForRun, runsPerProbe = 3, 100, 4

func (f *laneFiller) run(m *circuit.Machine) {
	m.Run()
	f.steps += stepsForRun + int64(m.Size()/operandsPerStep)
}

// findOptions reports whether every player can act.
func (f *laneFiller) findOptions(options []uint64) bool {
	first := 0
	for i := range f.wiring.players {
		allowed, count := f.allowed[i][:0], len(f.wiring.players[i].options)
		for at := first; at < first+count; at = at&^63 + 64 {
			for rest := options[at/64] >> (at % 64) & (1<<(first+count-at) - 1); rest != 0; rest &= rest - 1 {
				allowed = append(allowed, int32(at-first+bits.TrailingZeros64(rest)))
			}
		}
		f.allowed[i], first = allowed, first+count
		f.steps += 2
		if len(allowed) == 0 {
			return false
		}
	}
	f.offer()
	return true
}

// dropIdleOptions leaves one option to each player whose choice makes no difference in one of some states.
// Many models let everyone choose, and then heed only those whose turn it is.
func (f *laneFiller) dropIdleOptions(rows []uint64, lane int) {
	choosers := 0
	for _, player := range f.wiring.read {
		choosers += min(1, len(f.allowed[player])-1)
	}
	if choosers < 2 {
		return
	}
	if len(f.matters) == 0 {
		// It can save no more than the joint choices cost.
		f.unprobed += f.jointChoices(f.wiring.read, maxWiredChoices)
		if f.unprobed < runsPerProbe*circuit.Width {
			return
		}
		f.findWhoMatters(rows)
	}
	for i, player := range f.wiring.read {
		if !slices.ContainsFunc(f.matters[i], func(lanes circuit.Lanes) bool { return lanes.Has(lane) }) {
			f.allowed[player] = f.allowed[player][:1]
		}
	}
}

func (f *laneFiller) findWhoMatters(rows []uint64) {
	w := f.wiring
	if f.probe == nil {
		f.probe = w.step.NewProbe()
	}
	f.probe.Run(w.words, rows)
	f.steps += runsPerProbe * (stepsForRun + int64(w.step.Size()/operandsPerStep))
	for _, player := range w.read {
		var choices []circuit.Lanes
		for _, choice := range w.players[player].Choices {
			choices = append(choices, f.probe.Matters(w.placeOf(choice), choice.Type.Bits()))
		}
		f.matters = append(f.matters, choices)
	}
}

// fill gives a lane to each joint choice in a state.
func (f *laneFiller) fill(state int32, row []uint64) {
	words, count := f.wiring.choices.Words, f.jointChoices(f.wiring.read, maxWiredChoices)
	if count > maxWiredChoices || count*words > maxPieceWords {
		f.giveUp()
		return
	}
	f.joint = slices.Grow(f.joint[:0], count*words)[:count*words]
	f.combine(f.joint, words)
	label := f.firstLabel(count)
	for joint := f.joint; len(joint) > 0 && !f.stopped; {
		lanes := min(len(joint)/words, circuit.Width-len(f.sources))
		f.choices, joint = append(f.choices, joint[:lanes*words]...), joint[lanes*words:]
		sources, from := f.sources, f.from
		for range lanes {
			sources, from = append(sources, laneSource{state, label}), appendRow(from, row)
			label++
		}
		f.sources, f.from = sources, from
		if len(sources) == circuit.Width {
			f.flush()
		}
	}
}

// firstLabel returns that of the first joint choice in the state at hand. The others follow it.
func (f *laneFiller) firstLabel(count int) int32 {
	f.shape = f.shape[:0]
	for _, player := range f.wiring.read {
		f.shape = binary.LittleEndian.AppendUint16(f.shape, uint16(len(f.allowed[player])))
	}
	first, known := f.firstLabels[string(f.shape)]
	if !known {
		first = f.wiring.labels.first(string(f.shape), count)
		f.firstLabels[string(f.shape)] = first
	}
	return first
}

// combine writes every combination of the allowed options, with the first player's changing least often.
func (f *laneFiller) combine(joint []uint64, words int) {
	clear(joint[:words])
	length := words
	for p := len(f.wiring.read) - 1; p >= 0; p-- {
		player := f.wiring.read[p]
		options, allowed := f.wiring.players[player].options, f.allowed[player]
		for i := len(allowed) - 1; i >= 0; i-- {
			for word, bits := range options[allowed[i]].row {
				for at := word; at < length; at += words {
					joint[i*length+at] = joint[at] | bits
				}
			}
		}
		length *= len(allowed)
	}
}

// flush takes the step in each lane, and empties the lanes.
func (f *laneFiller) flush() {
	const stepsForLane = 3
	w, words := f.wiring, f.wiring.words
	if len(f.sources) > 0 && !f.stopped {
		f.step.Load(0, words, f.from)
		f.step.Load(words, w.choices.Words, f.choices)
		f.run(f.step)
		f.step.Store(words, f.to[:len(f.from)])
		f.steps += int64(stepsForLane*len(f.sources) + 2*len(f.from) + len(f.choices))
		f.record()
		f.lookUp(f.states)
	}
	f.sources, f.from, f.choices = f.sources[:0], f.from[:0], f.choices[:0]
	if f.isReportDue(f.steps) {
		f.report(f.steps)
	}
}

func (f *laneFiller) record() {
	w, words := f.wiring, f.wiring.words
	blocked, branches := f.step.Output(w.blocked), f.step.Output(w.branches)
	if branches != (circuit.Lanes{}) {
		f.findBranches()
	}
	f.labels = roomy(f.labels, len(f.sources))
	for lane, source := range f.sources {
		state, label := source.state, source.label
		if blocked.Has(lane) {
			f.blocked = append(f.blocked, digraph.Blocked{Node: state, Label: label})
			continue
		}
		f.rows, f.labels = appendRow(f.rows, f.to[lane*words:][:words]), append(f.labels, label)
		f.ends[state-f.start]++
		if branches.Has(lane) {
			for range f.branch(lane) {
				f.labels = append(f.labels, label)
				f.ends[state-f.start]++
			}
		}
	}
}

// findBranches lists the later cases that are enabled in each lane.
func (f *laneFiller) findBranches() {
	for lane := range f.sources {
		f.later[lane] = f.later[lane][:0]
	}
	for i, part := range f.wiring.parts {
		if f.step.Output(part.branches) == (circuit.Lanes{}) {
			continue
		}
		for j := range part.cases {
			for lane := range f.step.Output(part.cases[j].taken).Below(len(f.sources)) {
				f.later[lane] = append(f.later[lane], branch{int32(i), int32(j)})
			}
		}
	}
}

// branch adds to a lane's row, which is the last, those that its later cases lead to. It returns how many.
func (f *laneFiller) branch(lane int) int {
	const stepsForCase, stepsForWord = 6, 4
	words := f.wiring.words
	start := len(f.rows) - words
	for later := f.later[lane]; len(later) > 0 && !f.isFull(); {
		index := later[0].part
		part := &f.wiring.parts[index]
		f.outcomes = f.outcomes[:0]
		f.addOutcome(f.rows[start:][:words], part, &laterCase{}, lane)
		for ; len(later) > 0 && later[0].part == index; later = later[1:] {
			f.addOutcome(f.from[lane*words:][:words], part, &part.cases[later[0].laterCase], lane)
			f.steps += stepsForCase
		}
		f.multiply(start, part.footprint)
	}
	f.steps += stepsForWord * int64(len(f.rows)-start-words)
	if f.isFull() {
		f.giveUp()
	}
	return (len(f.rows)-start)/words - 1
}

// addOutcome notes what a case makes of a part's bits, unless one of the last few did the same.
func (f *laneFiller) addOutcome(from []uint64, part *branchingPart, c *laterCase, lane int) {
	const few = 16
	start := len(f.outcomes)
	for word, mask := range part.footprint {
		f.outcomes = append(f.outcomes, from[word]&mask)
	}
	outcome := f.outcomes[start:]
	for _, write := range c.writes {
		write.write(outcome)
	}
	for _, bit := range c.computed {
		if lanes := f.step.Output(bit.output); lanes.Has(lane) {
			outcome[bit.place/64] |= 1 << (bit.place % 64)
		}
	}
	for at := max(0, start-few*len(from)); at < start; at += len(from) {
		if slices.Equal(outcome, f.outcomes[at:][:len(from)]) {
			f.outcomes = f.outcomes[:start]
			return
		}
	}
}

// multiply adds a copy of the rows from start on for each outcome but the first, which they have.
func (f *laneFiller) multiply(start int, footprint []uint64) {
	words, end := len(footprint), len(f.rows)
	for outcome := f.outcomes[words:]; len(outcome) > 0 && !f.isFull(); outcome = outcome[words:] {
		for row := start; row < end; row += words {
			for word, mask := range footprint {
				f.rows = append(f.rows, f.rows[row+word]&^mask|outcome[word])
			}
		}
	}
}
