package bdd

import (
	"math/big"
	"testing"
)

func TestCountsAreExactAtEveryWidth(t *testing.T) {
	for n := 3; n < 200; n++ {
		m := New(Options{})
		var literals []Func
		for _, b := range m.AppendBlock(n) {
			literals = append(literals, m.Current(b))
		}
		// Half of the assignments, and one more.
		f := literals[n/2].Not().Or(m.All(literals...))
		half := new(big.Int).Lsh(big.NewInt(1), uint(n-1))
		more, fewer := new(big.Int).Add(half, big.NewInt(1)), new(big.Int).Sub(half, big.NewInt(1))
		if f.Count(n).Cmp(more) != 0 || f.Not().Count(n).Cmp(fewer) != 0 || m.Const(true).Count(n).BitLen() != n+1 {
			t.Fatalf("%d bits: %v and %v", n, f.Count(n), f.Not().Count(n))
		}
	}
}

func TestASizeStopsAtItsLimit(t *testing.T) {
	f := equality(New(Options{}), 4)
	size := f.Shape().Size
	for limit := range size + 3 {
		if got := f.NodesUpTo(limit); got != min(size, limit) || f.Nodes() != size {
			t.Fatalf("up to %d of %d nodes: %d, and then %d", limit, size, got, f.Nodes())
		}
	}
}
