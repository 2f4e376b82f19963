package search

import (
	"context"
	"sync"
	"sync/atomic"
)

// A crew shares out the work. What a worker has cached depends on what it happened to be given,
// so work is estimated from the sampler alone, which always gets the same part of a batch.
type crew struct {
	ctx                 context.Context
	sampler             *worker
	helpers             []*worker
	expanding, checking phase
}

const (
	maxWorkers     = 16 // more would wait for the part of the work that is not shared
	samplerEntries = 1 << 19
	helperEntries  = 1 << 22 // in the memos of all helpers
)

// A phase is one kind of work on the states of a batch.
type phase struct {
	workPerState int64 // in the last batch
	harvests     []*harvest
}

// share does a job on each part of so many states, and returns the parts' harvests in order.
func (s *Search) share(p *phase, states int, job func(w *worker, from, to int, out *harvest)) []*harvest {
	const (
		mostParts  = 32
		sharedWork = 1 << 13 // with less, to wake other cores takes longer than it saves
	)
	if states == 0 {
		return nil
	}
	parts := min(states, mostParts)
	if int64(states)*p.workPerState < sharedWork {
		parts = 1
	}
	for len(p.harvests) < parts {
		p.harvests = append(p.harvests, &harvest{})
	}
	do := func(w *worker, part int) { job(w, part*states/parts, (part+1)*states/parts, p.harvests[part]) }
	var taken atomic.Int64
	help := func(w *worker) {
		for part := int(taken.Add(1)); part < parts; part = int(taken.Add(1)) {
			do(w, part)
		}
	}
	var others sync.WaitGroup
	var crash atomic.Value
	for i := range min(s.options.Workers, parts-1) {
		if i == len(s.helpers) {
			s.helpers = append(s.helpers, s.newWorker(helperEntries/s.options.Workers))
		}
		w := s.helpers[i]
		w.interpreter.Adopt(s.sampler.interpreter)
		if i > 0 {
			others.Go(func() {
				defer func() {
					if cause := recover(); cause != nil {
						crash.Store(&cause)
					}
				}()
				help(w)
			})
		}
	}
	before := s.sampler.spent()
	do(s.sampler, 0)
	p.workPerState = (s.sampler.spent()-before)/int64(states/parts) + 1
	s.work += p.workPerState * int64(states)
	if parts > 1 {
		help(s.helpers[0])
	}
	others.Wait()
	if cause, crashed := crash.Load().(*any); crashed {
		panic(*cause) // on the goroutine whose caller reports it
	}
	return p.harvests[:parts]
}
