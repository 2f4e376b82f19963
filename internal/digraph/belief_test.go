package digraph

import (
	"fmt"
	"testing"
)

// In this graph 0 leads to 1 and 2, and then 1 stays while 2 leads on through 3 to 4. Only 4 looks different.
func beliefsOf(horizon, limit int) *Beliefs {
	g := &Graph{First: []int32{0, 3, 4, 5, 6, 7, 8}, To: []int32{1, 2, 5, 1, 3, 4, 4, 0}}
	return g.Beliefs([]int32{0, 0}, []int32{0, 0, 0, 0, 1, Unseen}, Bounds{Horizon: horizon, Nodes: limit})
}

func TestBeliefs(t *testing.T) {
	const all = "[{[0] 0 [1] false} {[1 2] 0 [2] false} {[1 3] 0 [3 4] false} {[1] 0 [3] false} {[4] 1 [4] false}]"
	for _, c := range []struct {
		horizon, limit int
		want           string
	}{
		{9, 7, all},
		{4, 7, all},
		{2, 7, "[{[0] 0 [1] false} {[1 2] 0 [2] false} {[1 3] 0 [] true}]"},
		{9, 6, "too many"},
	} {
		got := "too many"
		if b := beliefsOf(c.horizon, c.limit); b != nil {
			got = fmt.Sprint(b.All)
		}
		if got != c.want {
			t.Errorf("horizon %d, limit %d: got %s", c.horizon, c.limit, got)
		}
	}
}

func TestMergedBeliefs(t *testing.T) {
	// A chain of five nodes that look alike, of which the last stays.
	g := &Graph{First: []int32{0, 1, 2, 3, 4, 5}, To: []int32{1, 2, 3, 4, 4}}
	beliefs := g.Beliefs([]int32{0}, make([]int32, 5), Bounds{Horizon: 9, Nodes: 9})
	for want, sets := range map[string][]Set{
		"[{[0 1 2 3 4] 0 [0] false}]": nil,
		"[{[0] 0 [1] false} {[1] 0 [2] false} {[2] 0 [3] false} {[3 4] 0 [3] false}]": {NewSet(5), NewSet(5, 2)},
	} {
		if got := fmt.Sprint(beliefs.Merged(sets).All); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestKeepExtremes(t *testing.T) {
	var beliefs []Belief
	for _, size := range []int{3, 1, 5, 2, 6, 4} {
		beliefs = append(beliefs, Belief{Nodes: make([]int32, size)})
	}
	beliefs = append(beliefs, Belief{Nodes: make([]int32, 3), Look: 1})
	keepExtremes(beliefs, 2)
	for i, belief := range beliefs {
		if belief.Last != (i == 0 || i == 5) {
			t.Errorf("belief %d: Last is %v", i, belief.Last)
		}
	}
}

func TestNarrowBeliefs(t *testing.T) {
	// From each of three starts that look different, the next belief has one more node.
	g := &Graph{First: []int32{0, 1, 3, 6, 7, 8, 9}, To: []int32{3, 3, 4, 3, 4, 5, 3, 4, 5}}
	beliefs := g.Beliefs([]int32{0, 1, 2}, []int32{0, 1, 2, 3, 3, 3}, Bounds{Horizon: 9, Nodes: 9, Width: 1})
	if got := fmt.Sprint(beliefs.All[3:]); got != "[{[3] 3 [3] false} {[3 4] 3 [] true} {[3 4 5] 3 [5] false}]" {
		t.Error(got)
	}
}
