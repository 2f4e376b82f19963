package search

import (
	"context"
	"iter"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/eval"
)

// A batch has the states that are being added.
type batch struct {
	fresh    rowSet
	arrivals []arrival // of each fresh state
	// lastEdge has, for each listed state, the index of the last edge to it, or -1.
	lastEdge []int
}

// An arrival is the first step to a fresh state.
type arrival struct {
	from    int32
	number  int32 // -1 unless the state is listed
	outside bool  // the constraints
}

// starts lists the initial states on demand.
type starts struct {
	interpreter *eval.Interpreter
	// next gives nil from time to time, so that a long quest for one state can be paused.
	next func() (core.State, bool)
	stop func()
	err  error
}

func newStarts(model *core.Model, interpreter *eval.Interpreter) *starts {
	s := &starts{interpreter: interpreter}
	s.next, s.stop = iter.Pull(func(yield func(core.State) bool) {
		s.interpreter.Poll = func() error {
			if !yield(nil) {
				return context.Canceled
			}
			return nil
		}
		s.err = s.interpreter.Compile(model.Init).Initial(yield)
	})
	return s
}

// start adds about so many initial states.
func (s *Search) start(size int) {
	const pauseWeight = 64 // in states
	out, starts := &harvest{}, s.starts
	before := starts.interpreter.Work()
	for size > 0 && s.starts != nil {
		state, more := starts.next()
		switch {
		case !more:
			s.starts = nil
		case state == nil:
			size -= pauseWeight
		default:
			size--
			for variable, v := range state {
				out.rows = append(out.rows, s.number(variable, v, out))
			}
			out.steps = append(out.steps, step{from: -1, to: -1})
		}
	}
	s.work += starts.interpreter.Work() - before
	s.sampler.interpreter.Adopt(starts.interpreter)
	s.add([]*harvest{out})
	s.initial = s.Len()
	if s.fault == nil {
		s.fault = starts.err
	}
}

// expand adds the successors of the next so many states.
func (s *Search) expand(size int) {
	first := s.expanded
	s.add(s.share(&s.expanding, size, func(w *worker, from, to int, out *harvest) { w.expand(first+from, first+to, out) }))
	s.expanded += size
	if s.options.Edges {
		s.endEdges(s.expanded)
	}
}

// endEdges closes the lists of edges of the states before one.
func (s *Search) endEdges(state int) {
	for len(s.edgeEnds) <= state {
		s.edgeEnds = append(s.edgeEnds, len(s.edges))
	}
}

// add checks the new states that some steps lead to, and lists those that are inside the constraints.
func (s *Search) add(harvests []*harvest) {
	var notes []note
	s.fresh.clear()
	s.arrivals = s.arrivals[:0]
	for _, h := range harvests {
		s.admit(h)
		notes = append(notes, h.notes...)
	}
	for _, h := range s.share(&s.checking, s.fresh.count, (*worker).check) {
		notes = append(notes, h.notes...)
	}
	for _, h := range harvests {
		for _, step := range h.steps {
			s.take(step)
		}
	}
	s.settle(notes)
}

// admit makes the unknown ends of a harvest's steps fresh states.
func (s *Search) admit(h *harvest) {
	rows := h.rows
	for i := range h.steps {
		step := &h.steps[i]
		if step.to >= 0 {
			continue
		}
		row := rows[:len(s.values)]
		rows = rows[len(row):]
		for variable, number := range row {
			if number&novelBit != 0 {
				row[variable] = s.addValue(variable, h, number)
			}
		}
		step.hash = hashRow(row)
		step.fresh = int32(s.fresh.add(row, step.hash))
		if int(step.fresh) == len(s.arrivals) {
			s.arrivals = append(s.arrivals, arrival{from: step.from, number: -1})
		}
		s.work += admitCost
	}
}

func (s *Search) addValue(variable int, h *harvest, novel uint32) uint32 {
	table, v := &s.values[variable], h.novel[novel&^novelBit]
	number := table.Find(v)
	if number < 0 {
		number = table.Add(s.parts.Share(v))
		s.work += admitCost + int64(len(v.Results()))
		// Most of what is inside is shared with other values.
		const perValue, perElement = 160, 24
		s.valueBytes += int64(perValue + perElement*len(v.Results()))
	}
	return uint32(number)
}

// take lists a step and its end, if the constraints allow.
func (s *Search) take(step step) {
	if step.refused {
		return
	}
	if step.to < 0 {
		a := &s.arrivals[step.fresh]
		if a.outside {
			return
		}
		if a.number < 0 {
			a.number = int32(s.states.add(s.fresh.row(int(step.fresh)), step.hash))
		}
		if int(a.number) == len(s.parents) {
			s.parents = append(s.parents, step.from)
			if s.options.Edges {
				s.lastEdge = append(s.lastEdge, -1)
			}
		}
		step.to = a.number
	}
	if s.options.Edges && step.from >= 0 {
		s.addEdge(step)
	}
}

// addEdge leaves out a step that its action has taken already. A state's steps come in the order of their actions.
func (s *Search) addEdge(step step) {
	s.endEdges(int(step.from))
	if last := s.lastEdge[step.to]; last < s.edgeEnds[step.from] || s.edges[last].Action != step.action {
		s.lastEdge[step.to] = len(s.edges)
		s.edges = append(s.edges, Edge{step.to, step.action})
	}
}
