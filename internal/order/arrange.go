package order

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// A network is a graph whose links pull their ends together. A vertex may stand
// for several merged ones, and then takes up that many places in the order.
type network struct {
	pulls  [][]pull
	volume []float64
}

type pull struct {
	to       int
	strength float64
}

// newNetwork weakens the links of busy vertices. A variable that many others
// read passes the same bits across a cut, however many of them are beyond it.
func newNetwork(g graph) network {
	n := network{make([][]pull, len(g)), slices.Repeat([]float64{1}, len(g))}
	for v := range g {
		for _, u := range slices.Sorted(maps.Keys(g[v])) {
			n.pulls[v] = append(n.pulls[v], pull{u, g[v][u] / math.Sqrt(float64(max(len(g[u]), len(g[v]))))})
		}
	}
	return n
}

func places(sequence []int) []int {
	place := make([]int, len(sequence))
	for i, v := range sequence {
		place[v] = i
	}
	return place
}

// tension is the sum of strength times length over all links.
func (n network) tension(sequence []int) float64 { return tensionAt(n, places(sequence)) }

// tensionAt is tension, given the place of each vertex.
func tensionAt[Place int | float64](n network, place []Place) (total float64) {
	for v, pulls := range n.pulls {
		for _, p := range pulls {
			total += p.strength * float64(max(0, place[p.to]-place[v]))
		}
	}
	return total
}

// improve returns the best of several arrangements that begin from a sequence.
func (n network) improve(sequence []int) []int {
	const rounds = 2
	best := n.relax(sequence)
	for range rounds {
		sequence = n.arrange(sequence)
		if n.tension(sequence) < n.tension(best) {
			best = sequence
		}
	}
	return best
}

// arrange lowers the tension of a sequence. Moving single vertices soon gets
// stuck, so it first merges tight pairs, over and over, and arranges those.
func (n network) arrange(sequence []int) []int {
	pairs := n.match(sequence)
	if len(pairs) > 2 && 20*len(pairs) < 19*len(sequence) {
		coarse := make([]int, len(pairs))
		for i := range coarse {
			coarse[i] = i
		}
		sequence = nil
		for _, pair := range n.merge(pairs).arrange(coarse) {
			sequence = append(sequence, pairs[pair]...)
		}
	}
	return n.relax(sequence)
}

// match groups the vertices in ones and twos, the tightest links first. The
// groups come in the order of the sequence.
func (n network) match(sequence []int) (pairs [][]int) {
	type link struct {
		u, v      int
		tightness float64
	}
	var links []link
	tightest := make([]float64, len(sequence))
	for _, u := range sequence {
		for _, p := range n.pulls[u] {
			tightness := p.strength / (n.volume[u] * n.volume[p.to])
			tightest[u] = max(tightest[u], tightness)
			if u < p.to {
				links = append(links, link{u, p.to, tightness})
			}
		}
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(b.tightness, a.tightness) })
	mate := slices.Repeat([]int{-1}, len(sequence))
	for _, l := range links {
		// A vertex whose good partners are taken waits for the next round.
		if mate[l.u] < 0 && mate[l.v] < 0 && 1.5*l.tightness >= min(tightest[l.u], tightest[l.v]) {
			mate[l.u], mate[l.v] = l.v, l.u
		}
	}
	place := places(sequence)
	for _, v := range sequence {
		if mate[v] < 0 {
			pairs = append(pairs, []int{v})
		} else if place[v] < place[mate[v]] {
			pairs = append(pairs, []int{v, mate[v]})
		}
	}
	return pairs
}

func (n network) merge(pairs [][]int) network {
	merged := network{make([][]pull, len(pairs)), make([]float64, len(pairs))}
	pairOf := make([]int, len(n.pulls))
	for i, pair := range pairs {
		for _, v := range pair {
			pairOf[v] = i
			merged.volume[i] += n.volume[v]
		}
	}
	strength := make([]float64, len(pairs))
	for i, pair := range pairs {
		for _, v := range pair {
			for _, p := range n.pulls[v] {
				if to := pairOf[p.to]; to != i {
					if strength[to] == 0 {
						merged.pulls[i] = append(merged.pulls[i], pull{to: to})
					}
					strength[to] += p.strength
				}
			}
		}
		for k, p := range merged.pulls[i] {
			merged.pulls[i][k].strength, strength[p.to] = strength[p.to], 0
		}
	}
	return merged
}

// relax moves one vertex at a time to the best place near it, until none gains.
func (n network) relax(start []int) []int {
	const window, maxPasses, negligible = 100, 12, 1e-9
	sequence, place := slices.Clone(start), places(start)
	lean := make([]float64, len(sequence)) // the pull downwards less the pull upwards
	for v, pulls := range n.pulls {
		for _, p := range pulls {
			lean[v] += p.strength * float64(cmp.Compare(place[p.to], place[v]))
		}
	}
	strength := make([]float64, len(sequence)) // of the links of the moving vertex
	for pass, moved := 0, true; moved && pass < maxPasses; pass++ {
		moved = false
		for _, v := range start {
			for _, p := range n.pulls[v] {
				strength[p.to] = p.strength
			}
			best, bestChange := place[v], -negligible
			for _, step := range []int{-1, 1} {
				change, own := 0.0, lean[v]*float64(step)
				for at := place[v] + step; 0 <= at && at < len(sequence) && (at-place[v])*step <= window; at += step {
					u := sequence[at]
					change += (strength[u]-own)*n.volume[u] + (strength[u]+lean[u]*float64(step))*n.volume[v]
					own -= 2 * strength[u]
					if change < bestChange {
						best, bestChange = at, change-negligible
					}
				}
			}
			for step := cmp.Compare(best, place[v]); place[v] != best; moved = true {
				u := sequence[place[v]+step]
				lean[v] -= 2 * strength[u] * float64(step)
				lean[u] += 2 * strength[u] * float64(step)
				place[u], place[v] = place[v], place[u]
				sequence[place[u]], sequence[place[v]] = u, v
			}
			for _, p := range n.pulls[v] {
				strength[p.to] = 0
			}
		}
	}
	return sequence
}

// placeHubs moves each vertex that has far more links than its neighbours out
// of their midst, to just above them or just below.
func (n network) placeHubs(sequence []int, above func(hub int) bool) []int {
	const busier = 4
	place := places(sequence)
	key := make([]float64, len(sequence))
	for v, pulls := range n.pulls {
		key[v] = float64(place[v])
		first, last, lesser := place[v], place[v], 0
		for _, p := range pulls {
			if busier*len(n.pulls[p.to]) <= len(pulls) {
				first, last, lesser = min(first, place[p.to]), max(last, place[p.to]), lesser+1
			}
		}
		if lesser < 4 || 2*lesser < len(pulls) {
			continue
		}
		// Of two hubs at one place, the busier is further out.
		margin := 1 - 1/float64(len(pulls))
		key[v] = float64(last) + margin
		if above(v) {
			key[v] = float64(first) - margin
		}
	}
	sequence = slices.Clone(sequence)
	slices.SortStableFunc(sequence, func(a, b int) int { return cmp.Compare(key[a], key[b]) })
	return sequence
}
