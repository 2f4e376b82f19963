package symbolic

import (
	"fmt"
	"math"

	"ctlk/internal/bdd"
)

// MaxSteps bounds the length of a run in evidence. A verdict on a long counter is instant, yet its run may never fit in memory.
const MaxSteps = 1 << 20

// ErrTooLong says that a run would pass MaxSteps.
var ErrTooLong = fmt.Errorf("the run has over %d steps", MaxSteps)

// A Budget bounds the work of a breadth-first search by what the verdict has cost.
// It grows with each layer, so that a long run is not given up merely for its length.
type Budget struct {
	manager     *bdd.Manager
	left, layer int64
	layers      int
}

// NewBudget returns the budget for one search. There is none where the verdict was found breadth first too.
func (g *Graph) NewBudget() *Budget {
	const perLayer = 2_000
	s := g.structure
	switch {
	case !g.Interleaved():
		return unlimited(s.m)
	case s.hurried:
		return &Budget{manager: s.m}
	case s.depth > 0:
		return unlimited(s.m)
	case len(s.System.Composites) > 0:
		// Users of TLA+ count on a shortest trace, as TLC gives.
		return unlimited(s.m)
	}
	return &Budget{manager: s.m, left: 10*allowance + s.exploreWork/8, layer: perLayer}
}

// glance returns the budget for a search that may well find nothing. It ends before MaxSteps would.
func (s *Structure) glance() *Budget {
	if s.hurried {
		return &Budget{manager: s.m}
	}
	return &Budget{manager: s.m, left: MaxSteps / 2}
}

func unlimited(m *bdd.Manager) *Budget { return &Budget{manager: m, left: math.MaxInt64 / 4} }

// Layer does the work of one more layer, and reports whether the budget covered it.
func (b *Budget) Layer(work func()) bool {
	b.layers++
	if b.layers > MaxSteps+1 {
		bdd.Stop(ErrTooLong)
	}
	start := b.manager.Work()
	covered := b.manager.Within(b.left+b.layer, work)
	b.left += b.layer - (b.manager.Work() - start)
	return covered
}

// Hurry is for tests. It ends every budget at once, so that runs take detours and the states get listed.
func (s *Structure) Hurry() { s.hurried = true }
