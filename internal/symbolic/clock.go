package symbolic

import (
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// maxTimes bounds the different times that the clock view keeps apart.
const maxTimes = 1 << 17

// A timer is a monitor's bits for the time, least significant first.
type timer struct {
	arithmetic
	bits []bdd.Bit
}

func (e *encoding) timer(times int) timer {
	bits := e.m.PrependBlock(widthOf(int64(times - 1)))
	slices.Reverse(bits)
	return timer{e.arithmetic, bits}
}

func (t timer) has(time int, value func(bdd.Bit) bdd.Func) bdd.Func {
	return t.equal(funcsOf(t.bits, value), t.constant(int64(time), len(t.bits)))
}

func (t timer) is(time int) bdd.Func { return t.has(time, t.m.Current) }

func (t timer) ticks(from, to int) bdd.Func { return t.is(from).And(t.has(to, t.m.Next)) }

// Clocked returns the graph whose points are states at times, which all agents
// know. The sets of states at times 0, 1, 2, ... must come to repeat, and two
// times with the same set have the same future, so finitely many times suffice.
func (g *Graph) Clocked() *Graph {
	s := g.structure
	// Brent's method: compare with a checkpoint that doubles its distance.
	layers, checkpoint := []bdd.Func{g.Init, g.Post(g.Init)}, 0
	for now := 1; !layers[now].Equal(layers[checkpoint]); now++ {
		if layers[now].Equal(layers[now-1]) {
			checkpoint = now - 1
			break
		}
		if now > 2*checkpoint {
			checkpoint = now
		}
		if now == maxTimes {
			bdd.Stop(fmt.Errorf("under the clock view the sets of states do not repeat within %d steps; put each knowledge operator at a fixed time with X", maxTimes))
		}
		layers = append(layers, g.Post(layers[now]))
	}
	period, start := len(layers)-1-checkpoint, 0
	for !layers[start].Equal(layers[start+period]) {
		start++
	}
	layers = layers[:start+period]

	clock := s.timer(len(layers))
	ticks := make([]bdd.Func, len(layers))
	for now := range layers {
		next := now + 1
		if next == len(layers) {
			next = start
		}
		ticks[now], layers[now] = clock.ticks(now, next), layers[now].And(clock.is(now))
	}
	timed := g.With(Monitor{Bits: clock.bits, Before: &bdd.Relation{Pairs: s.m.Any(ticks...), Writes: s.m.Cube(clock.bits, nil)}})
	timed.Init, timed.Points = layers[0], s.m.Any(layers...)
	timed.reachable, timed.Endless = nil, g.Endless
	timed.memory = func([]*ir.Agent) []bdd.Bit { return clock.bits }
	return timed
}
