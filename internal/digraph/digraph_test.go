package digraph

import (
	"math/rand/v2"
	"slices"
	"testing"
)

const labels = 4

func randomGraph(random *rand.Rand) *Graph {
	nodes := 1 + random.IntN(7)
	g := &Graph{First: []int32{0}, Stutters: random.IntN(4) == 0}
	for range nodes {
		for range random.IntN(4) {
			g.To = append(g.To, random.Int32N(int32(nodes)))
			g.Label = append(g.Label, random.Int32N(labels))
		}
		g.First = append(g.First, int32(len(g.To)))
	}
	return g
}

func randomSet(random *rand.Rand, size int) Set {
	return setOf(size, func(int32) bool { return random.IntN(3) > 0 })
}

func setOf(size int, has func(int32) bool) Set {
	s := NewSet(size)
	for i := range int32(size) {
		if has(i) {
			s.Add(i)
		}
	}
	return s
}

func (g *Graph) anyEdge(test func(from, edge, to int32) bool) bool {
	for from := range int32(g.Nodes()) {
		for edge := g.First[from]; edge < g.First[from+1]; edge++ {
			if test(from, edge, g.To[edge]) {
				return true
			}
		}
	}
	return false
}

// settled applies a step often enough to reach its fixpoint.
func (g *Graph) settled(set Set, has func(set Set, node int32) bool) Set {
	for range g.Nodes() {
		set = setOf(g.Nodes(), func(node int32) bool { return has(set, node) })
	}
	return set
}

func forRandomGraphs(t *testing.T, test func(g *Graph, random *rand.Rand, expect func(name string, got []int32, want Set))) {
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 0))
		g := randomGraph(random)
		test(g, random, func(name string, got []int32, want Set) {
			if !slices.Equal(NewSet(g.Nodes(), got...), want) {
				t.Fatalf("seed %d: %s gives %v, want %v", seed, name, got, want.Members())
			}
		})
	}
}

func TestStepsAndClosures(t *testing.T) {
	forRandomGraphs(t, func(g *Graph, random *rand.Rand, expect func(string, []int32, Set)) {
		n := g.Nodes()
		start, within := NewSet(n, random.Int32N(int32(n))), randomSet(random, n)
		for _, only := range []Set{nil, randomSet(random, len(g.To)+1)} {
			idles := func(node int32) bool { return g.Stutters && only == nil && start.Has(node) }
			counts := func(edge int32) bool { return only == nil || only.Has(edge) }
			expect("Post", g.Post(start.Members(), only), setOf(n, func(node int32) bool {
				return idles(node) || g.anyEdge(func(from, edge, to int32) bool { return counts(edge) && start.Has(from) && to == node })
			}))
			expect("Pre", g.Pre(start.Members(), only), setOf(n, func(node int32) bool {
				return idles(node) || g.anyEdge(func(from, edge, to int32) bool { return counts(edge) && start.Has(to) && from == node })
			}))
		}
		expect("DeadEnds", g.DeadEnds(), setOf(n, func(node int32) bool { return len(g.Post([]int32{node}, nil)) == 0 }))
		expect("Forward", g.Forward(start.Members(), within), g.settled(start, func(set Set, node int32) bool {
			return set.Has(node) || within.Has(node) && g.anyEdge(func(from, _, to int32) bool { return set.Has(from) && to == node })
		}))
		expect("Backward", g.Backward(start.Members(), within), g.settled(start, func(set Set, node int32) bool {
			return set.Has(node) || within.Has(node) && g.anyEdge(func(from, _, to int32) bool { return set.Has(to) && from == node })
		}))
	})
}

// isFairCycle reports whether a cycle can visit just the nodes of a set, and meet every constraint.
func (g *Graph) isFairCycle(set Set, constraints []Constraint) bool {
	nodes := set.Members()
	inside := func(test func(edge int32) bool) bool {
		return test != nil && g.anyEdge(func(from, edge, to int32) bool { return set.Has(from) && set.Has(to) && test(edge) })
	}
	unmet := func(c Constraint) bool {
		return slices.ContainsFunc(nodes, c.Trigger.Has) && !slices.ContainsFunc(nodes, c.States.Has) && !inside(c.Takes)
	}
	connected := len(g.Forward(nodes[:1], set)) == len(nodes) && len(g.Backward(nodes[:1], set)) == len(nodes)
	return connected && (g.Stutters || inside(func(int32) bool { return true })) && !slices.ContainsFunc(constraints, unmet)
}

func TestFairCycles(t *testing.T) {
	forRandomGraphs(t, func(g *Graph, random *rand.Rand, expect func(string, []int32, Set)) {
		n := g.Nodes()
		within := randomSet(random, n)
		constraints := make([]Constraint, random.IntN(3))
		for i := range constraints {
			constraints[i] = Constraint{Trigger: randomSet(random, n), States: NewSet(n, random.Int32N(int32(n)))}
			if random.IntN(2) == 0 {
				constraints[i].Takes = func(edge int32) bool { return g.Label[edge] == int32(i) }
			}
		}
		want := NewSet(n)
		for subset := uint64(1); subset < 1<<n; subset++ {
			if subset&^within[0] == 0 && g.isFairCycle(Set{subset}, constraints) {
				want[0] |= subset
			}
		}
		expect("FairCycles", g.FairCycles(within.Members(), constraints), want)
	})
}

func TestGames(t *testing.T) {
	classOf := []int32{0, 1, 1, 2}
	forRandomGraphs(t, func(g *Graph, random *rand.Rand, expect func(string, []int32, Set)) {
		n := g.Nodes()
		blocked := []Blocked{{random.Int32N(int32(n)), random.Int32N(labels)}}[:random.IntN(2)]
		forces := func(set Set, node int32) bool {
			return slices.ContainsFunc(classOf, func(class int32) bool {
				isOption := func(from, edge, _ int32) bool { return from == node && classOf[g.Label[edge]] == class }
				isBlocked := func(b Blocked) bool { return b.Node == node && classOf[b.Label] == class }
				escapes := g.anyEdge(func(from, edge, to int32) bool { return isOption(from, edge, to) && !set.Has(to) })
				return (g.anyEdge(isOption) || slices.ContainsFunc(blocked, isBlocked)) && !escapes
			})
		}
		game, set, goal := NewGame(g, blocked, classOf), randomSet(random, n), NewSet(n, 0)
		expect("Force", game.Force(set), setOf(n, func(node int32) bool { return forces(set, node) }))
		if random.IntN(2) == 0 {
			game.index = newGameIndex(g, blocked, classOf)
		}
		expect("Safe", game.Safe(set), g.settled(set, func(safe Set, node int32) bool {
			return safe.Has(node) && forces(safe, node)
		}))
		expect("Attractor", game.Attractor(goal, set).Members(), g.settled(goal, func(won Set, node int32) bool {
			return won.Has(node) || set.Has(node) && forces(won, node)
		}))
	})
}

// The way to the goal leads against the order of a sweep, which so gains one node at a time.
func TestAGameThatSweepsCannotFinish(t *testing.T) {
	const nodes = 50
	g := &Graph{First: []int32{0}}
	for node := range int32(nodes) {
		g.To, g.Label = append(g.To, min(node+1, nodes-1), max(node-1, 0)), append(g.Label, 0, 1)
		g.First = append(g.First, int32(len(g.To)))
	}
	all := setOf(nodes, func(int32) bool { return true })
	choosing := NewGame(g, nil, []int32{0, 1})
	if won := choosing.Attractor(NewSet(nodes, 0), all).Members(); len(won) != nodes || choosing.index == nil {
		t.Errorf("the player wins from %v", won)
	}
	all.Flip(0)
	if safe := NewGame(g, nil, []int32{0, 0}).Safe(all); len(safe) > 0 {
		t.Errorf("a player with no choice is safe at %v", safe)
	}
}

func TestSorted(t *testing.T) {
	for _, size := range []int{200, 1 << 20} {
		if got := Sorted([]int32{130, 7, 130, 64}, size); !slices.Equal(got, []int32{7, 64, 130}) {
			t.Errorf("below %d: got %v", size, got)
		}
	}
}

func TestALongSearchPolls(t *testing.T) {
	const nodes = 100_000
	polled := 0
	g := &Graph{First: []int32{0}, Poll: func(edges int) { polled += edges }}
	for node := range int32(nodes) {
		g.To, g.First = append(g.To, (node+1)%nodes), append(g.First, node+1)
	}
	reached := g.Forward([]int32{0}, setOf(nodes, func(int32) bool { return true }))
	if len(reached) != nodes || polled < nodes || polled > 2*nodes {
		t.Errorf("reached %d nodes, and was told of %d visits", len(reached), polled)
	}
}
