// Package enumerate lists the reachable states of a System, and the steps between them.
//
// A System and its initial states go in. Out come the states as packed rows, numbered
// breadth first, and a digraph.Graph. The search runs on all cores, and the numbers and
// the work that it counts do not depend on how many there are.
package enumerate

import (
	"cmp"
	"errors"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"ctlk/internal/digraph"
	"ctlk/internal/ir"
)

// ErrTooMany says that a model has too many states, steps or choices to list.
var ErrTooMany = errors.New("there are too many states or steps to list")

// A Search lists states a batch at a time.
type Search struct {
	system   *ir.System
	roster   *roster
	stepper  stepper
	states   *stateSet
	graph    *digraph.Graph
	blocked  []digraph.Blocked
	workers  []*worker
	pieces   []piece
	numbers  []int32 // of one piece's fresh rows
	steps    int64
	maxBytes int64
	meter    meter
}

// Start begins a search from the initial rows, in about maxBytes of memory.
func Start(system *ir.System, layout *Layout, initial []uint64, maxBytes int64) (*Search, error) {
	r, err := newRoster(system)
	if err != nil {
		return nil, err
	}
	s := &Search{
		system: system, roster: r, states: newStateSet(layout.Words), maxBytes: maxBytes,
		graph: &digraph.Graph{First: []int32{0}},
	}
	if err := s.compile(layout); err != nil {
		return nil, err
	}
	for row := range slices.Chunk(initial, layout.Words) {
		s.states.add(row, hashRow(row))
	}
	return s, nil
}

func (s *Search) compile(layout *Layout) (err error) {
	if suitsWiring(s.system, s.roster) {
		s.stepper, err = wire(s.system, layout, s.roster)
		return err
	}
	p, err := compile(s.system, layout, s.roster)
	if err == nil {
		s.stepper, s.graph.Stutters = p, p.stutters
	}
	return err
}

// A meter adds up the steps of a batch's workers as they go.
type meter struct {
	sync.Mutex
	progress func(work int64) error
	steps    int64
	err      error
}

// stop ends the search for all workers.
func (m *meter) stop(err error) {
	m.Lock()
	defer m.Unlock()
	m.err = cmp.Or(m.err, err)
}

// add reports whether the search goes on.
func (m *meter) add(steps, compiling int64) bool {
	m.Lock()
	defer m.Unlock()
	m.steps += steps
	if m.err == nil {
		m.err = m.progress((m.steps + compiling) / stepsPerWork)
	}
	return m.err == nil
}

// Found is the number of states so far.
func (s *Search) Found() int { return int(s.states.count) }

// Expanded is the number of states whose steps are known.
func (s *Search) Expanded() int { return s.graph.Nodes() }

// Done reports whether all states are listed.
func (s *Search) Done() bool { return s.Expanded() == s.Found() }

// stepsPerWork is about how many steps here take as long as one operation on a node of a diagram.
const stepsPerWork = 12

// Work is the cost so far, in the units of bdd.Manager.Work.
func (s *Search) Work() int64 {
	compiling, _ := s.stepper.cost()
	return (s.steps + compiling) / stepsPerWork
}

// WorkPerState is the part of that cost that grows with the states, for each one.
func (s *Search) WorkPerState() float64 {
	return float64(s.steps) / stepsPerWork / float64(s.Expanded())
}

// Bytes is the memory in use, with what a reversed graph and a table of the rows will need.
func (s *Search) Bytes() int64 {
	const perState, perEdge = 48, 24
	_, compiled := s.stepper.cost()
	return 16*int64(len(s.states.rows)) + perState*int64(s.Found()) + perEdge*int64(len(s.graph.To)) + compiled
}

// Advance expands some states. After an error the Search is of no more use.
//
// A state can have very many steps, so progress is told of the work so far, which never
// passes what Work will be. It is called on any goroutine, one at a time, and its error ends the search.
func (s *Search) Advance(progress func(work int64) error) error {
	s.meter.progress = progress
	// Along a chain each batch is one state, so a call takes several.
	const leastSteps, maxEdges = 50_000, 1 << 30
	for start := s.steps; !s.Done() && s.steps < start+leastSteps; {
		batch := s.nextBatch()
		s.meter.steps = s.steps
		s.expand(batch)
		if s.meter.err != nil {
			return s.meter.err
		}
		for i := range batch {
			s.record(&batch[i])
		}
	}
	if s.Bytes() > s.maxBytes || len(s.graph.To) > maxEdges {
		return ErrTooMany
	}
	return nil
}

// nextBatch splits the next states into pieces that are worth handing to another core.
func (s *Search) nextBatch() []piece {
	const pieceSteps, maxPieces = 100_000, 32
	done := s.Expanded()
	size := int(1 + pieceSteps*int64(done)/(1+s.steps))
	// The cost of a state is known only roughly at first.
	end := min(s.Found(), 2*done+1, done+maxPieces*size)
	count := (end - done + size - 1) / size
	for len(s.pieces) < count {
		s.pieces = append(s.pieces, piece{})
	}
	for i := range count {
		s.pieces[i].start, s.pieces[i].end = int32(done+i*size), int32(min(end, done+(i+1)*size))
	}
	return s.pieces[:count]
}

func (s *Search) worker(i int) *worker {
	for len(s.workers) <= i {
		w := &worker{menu: s.roster.newMenu(), stepper: s.stepper, meter: &s.meter}
		w.expand = s.stepper.expander(w)
		s.workers = append(s.workers, w)
	}
	return s.workers[i]
}

func (s *Search) expand(batch []piece) {
	if len(batch) == 1 {
		s.worker(0).run(&batch[0], s.states)
		return
	}
	var taken atomic.Int64
	var working sync.WaitGroup
	for i := range min(len(batch), runtime.GOMAXPROCS(0)) {
		w := s.worker(i)
		working.Go(func() {
			for next := int(taken.Add(1)); next <= len(batch); next = int(taken.Add(1)) {
				w.run(&batch[next-1], s.states)
				if w.stopped {
					taken.Store(int64(len(batch)))
				}
			}
		})
	}
	working.Wait()
}

// record numbers a piece's new states, and adds its steps to the graph.
func (s *Search) record(p *piece) {
	const stepsForNew = 12
	g, words := s.graph, s.states.words
	s.numbers = s.numbers[:0]
	for i, hash := range p.hashes {
		s.numbers = append(s.numbers, s.states.add(p.fresh[i*words:][:words], hash))
	}
	for i, target := range p.targets {
		if target < 0 {
			p.targets[i] = s.numbers[^target]
		}
	}
	g.First = roomy(g.First, len(p.ends))
	for _, end := range p.ends {
		g.First = append(g.First, int32(len(g.To))+end)
	}
	g.To = append(roomy(g.To, len(p.targets)), p.targets...)
	g.Label = append(roomy(g.Label, len(p.labels)), p.labels...)
	s.blocked = append(s.blocked, p.blocked...)
	s.steps += p.steps + stepsForNew*int64(len(p.hashes))
}
