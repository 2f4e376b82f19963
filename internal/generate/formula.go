// Package generate writes models for tests and benchmarks: random ones in both
// languages, and families that scale.
package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// dice makes the random choices of one model.
type dice struct{ *rand.Rand }

func newDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, 0x63746c6b))} }

func (d dice) chance(percent int) bool { return d.IntN(100) < percent }

func (d dice) pick(options ...string) string { return options[d.IntN(len(options))] }

// some returns at least one of the options, in order.
func (d dice) some(options []string) []string {
	sure := d.pick(options...)
	return slices.DeleteFunc(slices.Clone(options), func(o string) bool { return o != sure && d.chance(50) })
}

// several joins from least to most pieces.
func (d dice) several(least, most int, separator string, piece func() string) string {
	pieces := make([]string, least+d.IntN(most-least+1))
	for i := range pieces {
		pieces[i] = piece()
	}
	return strings.Join(pieces, separator)
}

// A logic writes random formulas in one language.
type logic struct {
	dice
	not         string
	connectives []string
	atom        func() string
	knows       func(inner string) string
	extra       func(inner string) string // further operators on states; may be nil
	strategy    func() string             // a prefix such as <g>; nil for none
	quantified  bool                      // A and E take path formulas, and CTL's pairs are not written
}

func (l logic) boolean(operand func() string) string {
	if l.chance(25) {
		return fmt.Sprintf("(%s(%s))", l.not, operand())
	}
	return fmt.Sprintf("((%s) %s (%s))", operand(), l.pick(l.connectives...), operand())
}

// state returns a state formula.
func (l logic) state(depth int) string {
	inner := func() string { return l.state(depth - 1) }
	switch roll := l.IntN(100); {
	case depth <= 0 || roll < 5:
		return l.atom()
	case roll < 25:
		return l.boolean(inner)
	case roll < 50:
		return l.knows(inner())
	case roll < 56 && l.extra != nil:
		return l.extra(inner())
	case l.quantified:
		return fmt.Sprintf("(%s (%s))", l.pick("A", "E"), l.path(2, func() string { return l.state(depth - 2) }))
	case roll < 70 && l.strategy != nil:
		if l.chance(25) {
			return fmt.Sprintf("(%s((%s) U (%s)))", l.strategy(), inner(), inner())
		}
		return fmt.Sprintf("(%s%s (%s))", l.strategy(), l.pick("X", "F", "G"), inner())
	case roll < 78:
		return fmt.Sprintf("(%s((%s) U (%s)))", l.pick("A", "E"), inner(), inner())
	}
	return fmt.Sprintf("(%s (%s))", l.pick("AX", "EX", "AF", "EF", "AG", "EG", "AG"), inner())
}

// path returns a path formula over leaves.
func (l logic) path(depth int, leaf func() string) string {
	inner := func() string { return l.path(depth-1, leaf) }
	switch roll := l.IntN(100); {
	case depth <= 0 || roll < 5:
		return leaf()
	case roll < 30:
		return l.boolean(inner)
	case roll < 45:
		return fmt.Sprintf("((%s) U (%s))", inner(), inner())
	}
	return fmt.Sprintf("(%s (%s))", l.pick("X", "F", "G"), inner())
}

// timed returns a formula whose only temporal operators are next-time ones.
func (l logic) timed(depth int) string {
	inner := func() string { return l.timed(depth - 1) }
	switch roll := l.IntN(100); {
	case depth <= 0:
		return l.atom()
	case roll < 15:
		return l.boolean(inner)
	case roll < 55:
		return l.knows(inner())
	}
	return fmt.Sprintf("(%s (%s))", l.pick("AX", "EX"), inner())
}
