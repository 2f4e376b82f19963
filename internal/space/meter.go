package space

import (
	"slices"
	"sync"
	"time"

	"ctlk/internal/check"
)

// Figures describe the work on a Space so far.
type Figures struct {
	check.Progress
	Explored                 bool // States is the count of all reachable states
	PeakBytes                int64
	Collections, Reorderings int
	Phases                   []check.Phase
}

// Figures returns at once, even while the Space is at work.
func (s *Space) Figures() Figures { return s.meter.read() }

// A meter keeps Figures up to date from the engine's reports.
type meter struct {
	mutex   sync.Mutex
	figures Figures
	since   time.Time // the start of the phase in progress; zero between calls
	checker *check.Checker
	settled int // how many of the phases are that checker's own
}

func (m *meter) read() Figures {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	figures := m.figures
	figures.Phases = slices.Clone(figures.Phases)
	if !m.since.IsZero() {
		figures.Phases = append(figures.Phases, m.current())
	}
	return figures
}

func (m *meter) current() check.Phase {
	return check.Phase{Name: m.figures.Phase, Time: time.Since(m.since)}
}

func (m *meter) endPhase() {
	if !m.since.IsZero() {
		m.figures.Phases = append(m.figures.Phases, m.current())
		m.since = time.Time{}
	}
}

func (m *meter) record(progress check.Progress) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if progress.Phase != m.figures.Phase {
		m.endPhase()
	}
	if m.since.IsZero() {
		m.since = time.Now()
	}
	if m.figures.Explored {
		progress.States = m.figures.States
		progress.Variables, progress.Bits = m.figures.Variables, m.figures.Bits
	}
	m.figures.Progress = progress
}

// settle ends a call. It takes the exact figures from the Checker, if there is one.
func (m *meter) settle(c *check.Checker) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.endPhase()
	if c == nil {
		return
	}
	if c != m.checker {
		m.checker, m.settled = c, 0
	}
	stats, f := c.Stats(), &m.figures
	f.Explored, f.States = true, c.States()
	f.Variables, f.Bits = stats.Variables, stats.Bits
	f.Nodes, f.PeakNodes, f.PeakBytes = stats.Nodes, stats.PeakNodes, stats.PeakBytes
	f.Collections, f.Reorderings = stats.Collections, stats.Reorderings
	// The last phase may have gone on since it was settled.
	unchanged := max(m.settled-1, 0)
	f.Phases = append(f.Phases[:unchanged], stats.Phases[unchanged:]...)
	m.settled = len(f.Phases)
}
