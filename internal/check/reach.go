package check

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"sync"

	"ctlk/internal/bdd"
	"ctlk/internal/enumerate"
	"ctlk/internal/ir"
	"ctlk/internal/race"
	"ctlk/internal/symbolic"
)

// Reach is Open without its last phase, which ApplyFairness does. It races several
// methods, since any one of them takes far too long on some kind of model.
func Reach(ctx context.Context, system *ir.System, options Options) (*Checker, error) {
	o := &opener{ctx: ctx, system: system, options: options, reported: map[*ir.Spec]bool{}}
	o.plan = sync.OnceValue(func() *symbolic.Plan { return symbolic.NewPlan(system) })
	field := fieldFor(system)
	if options.Method != nil {
		field = []entry{{Method: *options.Method, weight: 1}}
	} else if system.Listing != nil {
		field = entries[:1]
	} else if options.Favourite != nil {
		field = options.Favourite.leading(entries)
	}
	c, err := o.race(field)
	if errors.Is(err, bdd.ErrMemory) && len(field) > 1 {
		// Each had only a share of the memory.
		return o.race(field[:1])
	}
	return c, err
}

// An opener is what the entrants share.
type opener struct {
	ctx     context.Context
	system  *ir.System
	options Options
	plan    func() *symbolic.Plan
	field   []entry

	spending sync.Mutex
	spent    int64 // that Options.Spend has been told of

	reporting sync.Mutex
	found     *big.Int // the most states that any entrant has found
	withdrawn []bool   // of each entrant

	// The race orders the uses of these.
	reported  map[*ir.Spec]bool // to Options.Early
	standings standings
}

func (o *opener) race(field []entry) (*Checker, error) {
	o.spent, o.withdrawn = 0, make([]bool, len(field))
	o.field, o.standings = field, make(standings, len(field))
	entrants := make([]race.Entrant[*Checker], len(field))
	for i, e := range field {
		options := o.options
		options.MaxBytes = share(options.MaxBytes, i, len(field))
		if options.Progress != nil {
			options.Progress = func(p Progress) { o.report(i, p) }
		}
		entrants[i] = race.Entrant[*Checker]{Delay: e.delay, Parallel: e.Search == Listing, Run: func(lane *race.Lane) (*Checker, error) {
			c := newChecker(o.system, options)
			err := errNoUse
			if !e.repeats(field[:i], o.plan()) {
				err = (&entrant{entry: e, opener: o, checker: c, lane: lane, index: i}).run()
			}
			if errors.Is(err, bdd.ErrMemory) || errors.Is(err, enumerate.ErrTooMany) || err == errNoUse {
				o.withdraw(i)
				return nil, race.Withdraw(err)
			} else if err != nil {
				return nil, err
			}
			c.Manager.SetMaxBytes(c.Manager.MaxBytes() + o.options.MaxBytes - options.MaxBytes)
			c.options, c.favourite = o.options, Favourite{e.Method, c.Manager.Effort()}
			return c, nil
		}}
	}
	return race.Run(entrants...)
}

// share gives a third of the memory to each of the first two entrants, and the rest to the others.
func share(bytes int64, entrant, entrants int) int64 {
	const favourites = 2
	switch {
	case bytes == 0 || entrants == 1:
		return bytes
	case entrant < favourites:
		return 1 + bytes/3
	}
	return 1 + bytes/3/int64(entrants-favourites)
}

var errNoUse = errors.New("the method has nothing to add")

func (e *entrant) run() error {
	c := e.checker
	c.pay = e.poll
	w := &watch{entrant: e}
	if e.Search == InLayers || e.Search == Lazily {
		w.open = invariants(c, e.options)
	}
	e.watching = e.Search == InLayers
	if e.Search == InLayers && len(w.open) == 0 && e.options.Method == nil {
		return errNoUse
	}
	if err := e.claimTrial(); err != nil {
		return err
	}
	err := c.Run(e.ctx, "encode", func() { c.encode(e.plan(), e.Method) })
	// Where the first entrant can saturate at all, it mostly finishes before a rival could.
	if err == nil && e.index == 0 && e.Search == Saturating && c.System.Listing == nil && c.Structure.Saturates() {
		err = e.pay()
		e.freeUntil = headStart
	}
	if err == nil {
		err = c.Run(e.ctx, "reach", func() { c.explore(w) })
	}
	// Options.Early stops an entrant only while it leads, and must have the last word.
	if err == race.ErrLost || err == ErrStopped {
		return err
	}
	if lost := e.lead(); lost != nil && err == nil {
		return lost
	}
	if err == nil {
		err = e.spend(e.lane, 0)
	}
	c.pay = nil
	return err
}

// spend tells Options.Spend only of the work that the winner will have done, which is the same on every run.
func (o *opener) spend(lane *race.Lane, work int64) error {
	if err := lane.Spend(work); err != nil || o.options.Spend == nil {
		return err
	}
	o.spending.Lock()
	defer o.spending.Unlock()
	work = max(0, lane.Now()-o.spent)
	o.spent += work
	return o.options.Spend(work)
}

// report passes on the progress of the first entrant that is still there.
func (o *opener) report(entrant int, p Progress) {
	o.reporting.Lock()
	defer o.reporting.Unlock()
	if p.States != nil && (o.found == nil || o.found.Cmp(p.States) < 0) {
		o.found = p.States
	}
	if slices.Index(o.withdrawn, false) == entrant {
		p.States = o.found
		o.options.Progress(p)
	}
}

func (o *opener) withdraw(entrant int) {
	o.reporting.Lock()
	defer o.reporting.Unlock()
	o.withdrawn[entrant] = true
}

func (c *Checker) encode(plan *symbolic.Plan, method Method) {
	c.Structure = plan.Encode(c.Manager, method.Order)
	if c.Structure.Init.IsFalse() && !c.System.MayBeEmpty {
		const message = "the model has no initial state: its initial conditions cannot all be true"
		bdd.Stop(ir.Diagnostics{{Pos: c.System.InitPos, Message: message}})
	}
	if c.System.Listing == nil && (method.Search == Saturating || method.Search == InLayers) {
		c.Structure.Compile()
	}
}

func (c *Checker) explore(w *watch) {
	s, search := c.Structure, w.Search
	switch {
	case c.System.Listing != nil:
	case search == Saturating:
		s.Explore(w.visit)
	case search == InLayers:
		s.ExploreInLayers(w.visit)
	case search == Lazily:
		s.ExploreLazily(w.visit)
	default:
		s.List(func(work int64, found int) float64 {
			stopOn(w.rankListing(work, found))
			return w.known
		})
	}
	own := slices.DeleteFunc(slices.Clone(c.System.Vars), func(v *ir.Var) bool { return v.Added })
	if len(own) == len(c.System.Vars) {
		c.states = s.CountAll()
	} else {
		c.states = s.Distinct(s.Points, own...)
	}
	c.RejectFatal(c.System.Hazards)
}

func stopOn(err error) {
	if err != nil {
		bdd.Stop(err)
	}
}
