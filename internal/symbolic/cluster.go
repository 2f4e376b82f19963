package symbolic

import (
	"cmp"
	"slices"

	"ctlk/internal/bdd"
)

// A cluster is one conjunct of a step's relation.
type cluster struct {
	bdd.Func
	bdd.Shape
	closed bool // it does not merge well with the cluster after it
}

func newCluster(f bdd.Func) cluster { return cluster{Func: f, Shape: f.Shape()} }

// A merge is worth keeping if the result is small, or is not much larger than
// its halves: fewer clusters mean fewer passes over every set of states.
const (
	smallCluster = 5_000
	largeCluster = 1_000_000
	maxGrowth    = 2.5
	// smallEvent takes the place of smallCluster among interleaved events, where one that stays in pieces rules out saturation.
	smallEvent = 400_000

	stressedCluster = 20
)

// cluster merges neighbours in the order while that is worth it, and quantifies
// each choice that is not kept as soon as only one cluster mentions it. It
// returns at least one cluster.
func (e *encoding) cluster(clusters []cluster, kept map[bdd.Bit]bool, small int) []cluster {
	mentions := map[bdd.Bit]int{}
	count := func(c cluster, delta int) {
		for _, b := range c.Current {
			if e.choiceOf[b] != nil && !kept[b] {
				mentions[b] += delta
			}
		}
	}
	for _, c := range clusters {
		count(c, 1)
	}
	merge := func(a, b cluster) (merged cluster, ok bool) {
		count(a, -1)
		count(b, -1)
		private := slices.DeleteFunc(slices.Concat(a.Current, b.Current), func(bit bdd.Bit) bool {
			others, isChoice := mentions[bit]
			return !isChoice || others > 0
		})
		limit := max(small, min(largeCluster, int(maxGrowth*float64(a.Size+b.Size))))
		if e.m.Stressed() {
			limit = stressedCluster
		}
		ok = e.m.Within(20*int64(limit), func() { merged = newCluster(a.AndExists(b.Func, e.m.Cube(private, nil))) })
		ok = ok && merged.Size <= limit
		if ok {
			merged.closed = b.closed
			count(merged, 1)
		} else {
			count(a, 1)
			count(b, 1)
		}
		return merged, ok
	}
	// Its lowest bit places a conjunct best, since the high ones are shared.
	slices.SortStableFunc(clusters, func(a, b cluster) int { return cmp.Compare(a.Bottom, b.Bottom) })
	for tried := true; tried; {
		tried = false
		var next []cluster
		for i := 0; i < len(clusters); i++ {
			c := clusters[i]
			if !c.closed && i+1 < len(clusters) {
				tried = true
				if merged, ok := merge(c, clusters[i+1]); ok {
					c, i = merged, i+1
				} else {
					c.closed = true
				}
			}
			next = append(next, c)
		}
		clusters = next
	}
	switch {
	case len(clusters) == 0:
		return []cluster{{Func: e.yes}}
	case len(clusters) == 1 && len(mentions) > 0:
		free := slices.DeleteFunc(slices.Clone(clusters[0].Current), func(b bdd.Bit) bool { return mentions[b] == 0 })
		clusters[0].Func = clusters[0].Exists(e.m.Cube(free, nil))
	}
	return clusters
}
