package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// A pipeline is a step whose relation is too large to build. It conjoins a set
// with one cluster after another, and quantifies each bit after its last use.
type pipeline struct {
	forward, backward []stage
	joining           []stage    // quantify only choices
	size              int        // of the clusters together
	vars              []*ir.Var  // that it writes
	writes            bdd.Cube   // their bits
	source            *selection // the steps to translate again; nil unless it is over all states, and that is untried
}

type stage struct {
	conjunct bdd.Func
	done     bdd.Cube
}

func (e *encoding) pipeline(clusters []cluster, vars []*ir.Var, kept map[bdd.Bit]bool) *pipeline {
	writes := e.Bits(vars...)
	// Stage 0 only quantifies, for the written bits that no cluster mentions.
	// The caller may need its clusters again, if a budget stops it.
	clusters = slices.Concat([]cluster{{Func: e.yes}}, clusters)
	lastCurrent, lastNext := map[bdd.Bit]int{}, map[bdd.Bit]int{}
	for i, c := range clusters {
		for _, b := range c.Current {
			lastCurrent[b] = i
		}
		for _, b := range c.Next {
			lastNext[b] = i
		}
	}
	type finished struct{ choices, current, next []bdd.Bit }
	after := make([]finished, len(clusters))
	for _, b := range writes {
		after[lastCurrent[b]].current = append(after[lastCurrent[b]].current, b)
		after[lastNext[b]].next = append(after[lastNext[b]].next, b)
	}
	for _, b := range e.choiceBits {
		if i := lastCurrent[b]; i > 0 && !kept[b] {
			after[i].choices = append(after[i].choices, b)
		}
	}
	p := &pipeline{vars: vars, writes: e.m.Cube(writes, nil)}
	for i, c := range clusters {
		p.forward = append(p.forward, stage{c.Func, e.m.Cube(slices.Concat(after[i].choices, after[i].current), nil)})
		p.joining, p.size = append(p.joining, stage{c.Func, e.m.Cube(after[i].choices, nil)}), p.size+c.Size
		p.backward = append(p.backward, stage{c.Func, e.m.Cube(after[i].choices, after[i].next)})
	}
	return p
}

func run(set bdd.Func, stages []stage) bdd.Func {
	for _, s := range stages {
		set = set.AndExists(s.conjunct, s.done)
	}
	return set
}

func (p *pipeline) post(set bdd.Func) bdd.Func { return run(set, p.forward).ToCurrent(p.writes) }
func (p *pipeline) pre(set bdd.Func) bdd.Func  { return run(set.ToNext(p.writes), p.backward) }

// whole returns the step from just the given states as one relation.
func (p *pipeline) whole(from bdd.Func) bdd.Relation {
	return bdd.Relation{Pairs: run(from, p.joining), Writes: p.writes}
}
