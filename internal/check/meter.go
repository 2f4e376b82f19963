package check

import (
	"context"
	"math/big"
	"time"

	"ctlk/internal/bdd"
)

// A meter keeps track of the work on one Manager.
type meter struct {
	ctx      context.Context // of the call in progress
	phase    string
	phases   []Phase
	reported time.Time
	costly   []Cost
	found    *big.Int     // states so far, in a search by layers
	pay      func() error // accounts for the work in a race; nil outside one
}

// Run does a phase of work, and returns what stopped it early, if anything did.
func (c *Checker) Run(ctx context.Context, phase string, work func()) error {
	if err := context.Cause(ctx); err != nil {
		return err
	}
	outerContext, outerPhase := c.ctx, c.phase
	c.ctx, c.phase = ctx, phase
	c.report()
	start := time.Now()
	err := bdd.Try(work)
	c.ctx, c.phase = outerContext, outerPhase
	if last := len(c.phases) - 1; last >= 0 && c.phases[last].Name == phase {
		c.phases[last].Time += time.Since(start)
	} else {
		c.phases = append(c.phases, Phase{phase, time.Since(start)})
	}
	return err
}

func (c *Checker) poll() error {
	const reportInterval = 50 * time.Millisecond
	if c.ctx == nil {
		return nil
	}
	if time.Since(c.reported) > reportInterval {
		c.report()
	}
	if c.pay != nil {
		if err := c.pay(); err != nil {
			return err
		}
	}
	return context.Cause(c.ctx)
}

func (c *Checker) report() {
	// Finding what is costly would be most of the work on a run of many quick specs.
	const costlyAfter = 20 * time.Millisecond
	if c.options.Progress == nil {
		return
	}
	stats := c.Manager.Stats()
	p := Progress{Phase: c.phase, Variables: c.variables(), Nodes: stats.Nodes, PeakNodes: stats.PeakNodes}
	p.States = c.statesSoFar()
	if s := c.Structure; s != nil {
		p.Method, p.Bits = s.Method(), s.StateBits()
		if !c.reported.IsZero() && time.Since(c.reported) > costlyAfter {
			c.costly = s.Costly()
		}
	}
	p.Costly, c.reported = c.costly, time.Now()
	c.options.Progress(p)
}

// variables counts those of the model, and not those that merely encode them.
func (c *Checker) variables() int {
	if len(c.System.Composites) > 0 {
		return len(c.System.Named())
	}
	return len(c.System.Vars)
}

func (c *Checker) statesSoFar() *big.Int {
	switch {
	case c.states != nil:
		return c.states
	case c.Structure != nil && c.Structure.Listed() > 0:
		return big.NewInt(int64(c.Structure.Listed()))
	}
	return c.found
}
