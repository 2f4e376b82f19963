package kripke

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
)

// A Set is a set of states. They are in the order of their values, with the
// variable that is declared first counting most.
type Set struct {
	structure *Structure
	states    bdd.Func
	count     *big.Int
}

func (s *Structure) newSet(ctx context.Context, find func(*check.Checker) bdd.Func) (*Set, error) {
	set := &Set{structure: s}
	err := s.space().Run(ctx, "states", func(c *check.Checker) {
		set.states = find(c)
		set.count = c.Structure.Count(set.states)
	})
	if err != nil {
		return nil, err
	}
	return set, nil
}

// Count returns the exact number of states.
func (s *Set) Count() *big.Int { return new(big.Int).Set(s.count) }

// Page returns up to limit states, after skipping offset of them. Skipping lists nothing, so any page is quick.
func (s *Set) Page(ctx context.Context, offset, limit int) ([]State, error) {
	if offset < 0 {
		return nil, ir.Errorf("a page cannot start at %d", offset)
	}
	p := pager{skip: int64(offset), limit: limit}
	err := s.structure.space().Run(ctx, "states", func(c *check.Checker) {
		p.checker = c
		p.visit(s.states, mostSignificantFirst(c))
	})
	if err != nil {
		return nil, err
	}
	return p.page, nil
}

// All yields every state, fetching a page at a time. An error ends it.
func (s *Set) All(ctx context.Context) iter.Seq2[State, error] {
	const pageSize = 256
	return func(yield func(State, error) bool) {
		for offset := 0; s.count.Cmp(big.NewInt(int64(offset))) > 0; offset += pageSize {
			page, err := s.Page(ctx, offset, pageSize)
			if err != nil {
				yield(State{}, err)
				return
			}
			for _, state := range page {
				if !yield(state, nil) {
					return
				}
			}
		}
	}
}

func mostSignificantFirst(c *check.Checker) []bdd.Bit {
	var bits []bdd.Bit
	for _, v := range c.System.Vars {
		for _, bit := range slices.Backward(c.Structure.Bits(v)) {
			bits = append(bits, bit)
		}
	}
	return bits
}

// A pager lists states by splitting a set on one bit after another.
type pager struct {
	checker *check.Checker
	skip    int64
	limit   int
	page    []State
}

// visit lists the states of a set, which differ only in the given bits.
func (p *pager) visit(set bdd.Func, bits []bdd.Bit) {
	if len(p.page) >= p.limit || set.IsFalse() {
		return
	}
	structure := p.checker.Structure
	count := structure.Count(set)
	switch {
	case count.Cmp(big.NewInt(p.skip)) <= 0:
		p.skip -= count.Int64()
	case count.Cmp(big.NewInt(1)) == 0:
		p.page = append(p.page, State{p.checker, structure.Decode(set.Nearest(nil))})
	default:
		p.split(set, bits)
	}
}

// split visits both halves of a set of several states, at the first bit in which they differ.
func (p *pager) split(set bdd.Func, bits []bdd.Bit) {
	for i, bit := range bits {
		ones := set.And(p.checker.Manager.Current(bit))
		if !ones.IsFalse() && !ones.Equal(set) {
			p.visit(set.Without(ones), bits[i+1:])
			p.visit(ones, bits[i+1:])
			return
		}
	}
}
