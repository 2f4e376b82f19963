package symbolic

import (
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/word"
)

// maxTimes bounds the different times that the clock view keeps apart.
const maxTimes = 1 << 17

// A timer is a monitor's bits for the time or another number, least significant first.
type timer struct {
	arithmetic
	bits []bdd.Bit
}

func (e *encoding) timer(times int) timer {
	bits := e.m.PrependBlock(word.Width(int64(times - 1)))
	slices.Reverse(bits)
	return timer{e.arithmetic, bits}
}

// descending returns the bits, most significant first.
func (t timer) descending() []bdd.Bit {
	bits := slices.Clone(t.bits)
	slices.Reverse(bits)
	return bits
}

func (t timer) has(time int, value func(bdd.Bit) bdd.Func) bdd.Func {
	return t.Equal(funcsOf(t.bits, value), t.Constant(int64(time), len(t.bits)))
}

func (t timer) is(time int) bdd.Func { return t.has(time, t.m.Current) }

func (t timer) ticks(from, to int) bdd.Func { return t.is(from).And(t.has(to, t.m.Next)) }

// selecting returns the set that is sets[i] where the timer is i, and is empty at later times.
func (t timer) selecting(sets []bdd.Func) bdd.Func {
	for _, b := range t.bits {
		var halved []bdd.Func
		for pair := range slices.Chunk(sets, 2) {
			pair = append(pair, t.no)
			halved = append(halved, t.m.Current(b).Ite(pair[1], pair[0]))
		}
		sets = halved
	}
	return t.m.Any(sets...)
}

// Clocked returns the graph whose points are states at times, which all agents
// know. The sets of states at times 0, 1, 2, ... must come to repeat, and two
// times with the same set have the same future, so finitely many times suffice.
func (g *Graph) Clocked() *Graph {
	m := g.structure.m
	layers, again := g.repeatingLayers()
	clock := g.structure.timer(len(layers))
	var ticks []uint64
	for now := range uint64(len(layers)) {
		ticks = append(ticks, now, now+1)
	}
	ticks[len(ticks)-1] = uint64(again)
	tick := bdd.Relation{Pairs: m.Pairs(clock.bits, ticks), Writes: m.Cube(clock.bits, nil)}
	timed := g.With(Monitor{Bits: clock.bits, Before: &tick})
	timed.Init, timed.Points = g.Init.And(clock.is(0)), clock.selecting(layers)
	timed.reachable, timed.Endless = nil, g.Endless
	timed.memory = func([]*ir.Agent) []bdd.Bit { return clock.bits }
	return timed
}

var errTimes = fmt.Errorf("under the clock view the sets of states do not repeat within %d steps; "+
	"put each knowledge operator at a fixed time with X", maxTimes)

// repeatingLayers returns the sets of states at times 0, 1, 2, ... until one repeats, and the time of that one.
func (g *Graph) repeatingLayers() (layers []bdd.Func, again int) {
	// Brent's method: compare with a checkpoint that doubles its distance.
	layers = []bdd.Func{g.Init, g.Post(g.Init)}
	checkpoint := 0
	for now := 1; !layers[now].Equal(layers[checkpoint]); now++ {
		if layers[now].Equal(layers[now-1]) {
			checkpoint = now - 1
			break
		}
		if now > 2*checkpoint {
			checkpoint = now
		}
		if now == maxTimes {
			bdd.Stop(errTimes)
		}
		layers = append(layers, g.Post(layers[now]))
	}
	period := len(layers) - 1 - checkpoint
	for !layers[again].Equal(layers[again+period]) {
		again++
	}
	return layers[:again+period], again
}
