package digraph

import (
	"encoding/binary"
	"slices"
)

// A Belief is the nodes at which a path may end, given how each node on it looked.
type Belief struct {
	Nodes []int32
	Look  int32
	// Next has the belief after each look that may come next, by the number of the look.
	Next []int32
	// Last says that the construction did not go on from here, so Next is not known.
	Last bool
}

// Beliefs are the states of the subset construction, numbered from 0.
type Beliefs struct {
	All     []Belief
	Initial []int32
	poll    func(work int)
}

// Unseen is the look of a node that no path visits.
const Unseen int32 = -1

// Bounds say how far the subset construction goes.
type Bounds struct {
	Horizon int // the most edges on a path
	Nodes   int // in all beliefs together
	// Width is 0, or how many of the smallest and of the largest new beliefs to go on from, for each time and look.
	Width int
}

// Beliefs does the subset construction. It returns nil if there are too many nodes.
func (g *Graph) Beliefs(initial, looks []int32, bounds Bounds) *Beliefs {
	c := construction{Beliefs: &Beliefs{poll: g.Poll}, looks: looks, numbers: map[string]int32{}}
	c.added = make([]int32, g.Nodes())
	c.Initial = c.split(initial)
	for time, done := 0, 0; done < len(c.All); time++ {
		if bounds.Width > 0 {
			keepExtremes(c.All[done:], bounds.Width)
		}
		for end := len(c.All); done < end; done++ {
			switch {
			case c.size > bounds.Nodes:
				return nil
			case time == bounds.Horizon:
				c.All[done].Last = true
			case !c.All[done].Last:
				next := c.split(g.Post(c.All[done].Nodes, nil))
				c.All[done].Next = next
			}
		}
	}
	return c.Beliefs
}

// keepExtremes marks as Last all but some of the smallest and the largest beliefs with each look.
// Those are where an agent is most likely to know too much, or too little.
func keepExtremes(beliefs []Belief, width int) {
	byLook := map[int32][]*Belief{}
	for i, belief := range beliefs {
		byLook[belief.Look] = append(byLook[belief.Look], &beliefs[i])
	}
	for _, alike := range byLook {
		slices.SortStableFunc(alike, func(a, b *Belief) int { return len(a.Nodes) - len(b.Nodes) })
		for i := width; i < len(alike)-width; i++ {
			alike[i].Last = true
		}
	}
}

type construction struct {
	*Beliefs
	looks   []int32
	numbers map[string]int32
	size    int

	splits int32
	added  []int32 // for each node, the last split that had it
	sorted []int64
	key    []byte
}

// split divides some nodes, which may repeat, by their looks, and returns the number of each part.
func (c *construction) split(nodes []int32) (parts []int32) {
	c.splits++
	c.sorted = c.sorted[:0]
	for _, node := range nodes {
		if c.added[node] != c.splits && c.looks[node] != Unseen {
			c.added[node] = c.splits
			c.sorted = append(c.sorted, int64(c.looks[node])<<32|int64(node))
		}
	}
	slices.Sort(c.sorted)
	c.spend(len(c.sorted))
	start := 0
	for i, entry := range c.sorted {
		if i+1 == len(c.sorted) || c.sorted[i+1]>>32 != entry>>32 {
			parts = append(parts, c.number(c.sorted[start:i+1]))
			start = i + 1
		}
	}
	return parts
}

func (c *construction) number(part []int64) int32 {
	c.key = c.key[:0]
	for _, entry := range part {
		c.key = binary.LittleEndian.AppendUint32(c.key, uint32(entry))
	}
	if number, known := c.numbers[string(c.key)]; known {
		return number
	}
	nodes := make([]int32, len(part))
	for i, entry := range part {
		nodes[i] = int32(entry)
	}
	c.numbers[string(c.key)] = int32(len(c.All))
	c.All = append(c.All, Belief{Nodes: nodes, Look: c.looks[nodes[0]]})
	c.size += len(nodes)
	return int32(len(c.All) - 1)
}

// spend reports work on items that each cost as much as a few edges.
func (b *Beliefs) spend(items int) {
	const edgesPerItem = 4
	if b.poll != nil {
		b.poll(edgesPerItem * items)
	}
}

// Merged joins the beliefs that meet the same of some sets, now and after any series of looks.
func (b *Beliefs) Merged(sets []Set) *Beliefs {
	classes, count := b.classify(func(key []byte, belief *Belief) []byte {
		for _, set := range sets {
			key = appendBool(key, slices.ContainsFunc(belief.Nodes, set.Has))
		}
		return binary.LittleEndian.AppendUint32(appendBool(key, belief.Last), uint32(belief.Look))
	}, make([]int32, len(b.All)))
	// Moore's refinement.
	for before := 0; count > before; {
		before = count
		coarser := classes
		classes, count = b.classify(func(key []byte, belief *Belief) []byte {
			for _, next := range belief.Next {
				key = binary.LittleEndian.AppendUint32(key, uint32(coarser[next]))
			}
			return key
		}, coarser)
	}
	renumbered := func(numbers []int32) (result []int32) {
		for _, number := range numbers {
			result = append(result, classes[number])
		}
		return result
	}
	merged := &Beliefs{All: make([]Belief, count), Initial: renumbered(b.Initial), poll: b.poll}
	for i, belief := range b.All {
		into := &merged.All[classes[i]]
		if into.Nodes == nil {
			*into = Belief{Look: belief.Look, Next: renumbered(belief.Next), Last: belief.Last}
		}
		into.Nodes = append(into.Nodes, belief.Nodes...)
	}
	return merged
}

// classify splits classes of beliefs by a signature, which is appended to a key.
func (b *Beliefs) classify(signature func([]byte, *Belief) []byte, coarser []int32) (classes []int32, count int) {
	numbers := map[string]int32{}
	classes = make([]int32, len(b.All))
	var key []byte
	for i := range b.All {
		key = signature(binary.LittleEndian.AppendUint32(key[:0], uint32(coarser[i])), &b.All[i])
		b.spend(len(key) / 4)
		number, known := numbers[string(key)]
		if !known {
			number = int32(len(numbers))
			numbers[string(key)] = number
		}
		classes[i] = number
	}
	return classes, len(numbers)
}

func appendBool(key []byte, value bool) []byte {
	if value {
		return append(key, 1)
	}
	return append(key, 0)
}
