package check

import (
	"errors"
	"math/big"
	"time"

	"ctlk/internal/bdd"
	"ctlk/internal/symbolic"
)

// Options tune a Checker. The zero value has no limits. Its functions may be
// called from any goroutine, but each only once at a time.
type Options struct {
	MaxBytes int64          // for the sets of states and the steps between them
	Progress func(Progress) // called many times a second
	// Early is told of each invariant that is found to fail before all states
	// are. The Checker has the states found so far, and can give the evidence
	// during the call. If Early returns true, Open returns ErrStopped.
	Early func(partial *Checker, result Result) (stop bool)
	// Spend is told of the work that opening a model takes, and stops that by returning an error.
	Spend func(work int64) error
	// Uniform has agents act alike in states that they cannot tell apart.
	Uniform bool
	// Favourite, if not nil, has a head start on the other methods.
	Favourite *Favourite
	// Method is for tests. If it is not nil, no other way to find the states is tried.
	Method *Method
	Stress int // see bdd.Options
}

// ErrStopped says that Options.Early ended the search.
var ErrStopped = errors.New("the search stopped at the first spec that is not as expected")

// Progress tells what a Checker is doing.
type Progress struct {
	Phase            string
	Method           string
	Variables, Bits  int
	Nodes, PeakNodes int
	States           *big.Int // found so far; nil if they have not been counted
	Costly           []Cost   // the largest first
}

// A Cost is the share of the work that an action takes, or of the nodes that a variable does.
type Cost = symbolic.Cost

// A Phase is a finished piece of work.
type Phase struct {
	Name string
	Time time.Duration
}

// Stats are figures about a model and the work done on it so far.
type Stats struct {
	bdd.Stats
	Variables, Bits int
	Phases          []Phase
}
