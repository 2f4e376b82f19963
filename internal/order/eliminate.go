package order

import (
	"cmp"
	"container/heap"
	"maps"
	"slices"
)

// A tree has, for each vertex, the subtrees that it and its ancestors separate
// from each other. The last vertex is an extra one that joins the components.
type tree struct {
	children [][]int
	size     []int
}

// maxDense is the degree past which a vertex's neighbours are no longer paired up.
const maxDense = 48

// eliminationTree removes the vertices one at a time, each time the one whose
// neighbours lack the fewest links to each other, and adds those links. A
// vertex's parent is the first of its neighbours to be removed after it.
func eliminationTree(g graph) tree {
	var queue candidates
	latest := make([]candidate, len(g))
	consider := func(v, touched int) {
		latest[v] = candidate{v, g.fill(v), touched}
		heap.Push(&queue, latest[v])
	}
	for v := range g {
		consider(v, 0)
	}
	var sequence []int
	removedAt := make([]int, len(g))
	neighbours := make([][]int, len(g))
	for len(sequence) < len(g) {
		next := heap.Pop(&queue).(candidate)
		v := next.vertex
		if removedAt[v] != 0 || next != latest[v] {
			continue
		}
		sequence = append(sequence, v)
		removedAt[v] = len(sequence)
		neighbours[v] = slices.Sorted(maps.Keys(g[v]))
		for i, u := range neighbours[v] {
			delete(g[u], v)
			if len(neighbours[v]) <= maxDense {
				for _, w := range neighbours[v][:i] {
					g.link(u, w, 0)
				}
			}
		}
		for _, u := range neighbours[v] {
			consider(u, len(sequence))
		}
	}
	t := tree{make([][]int, len(g)+1), make([]int, len(g)+1)}
	for _, v := range sequence {
		parent := len(g)
		if len(neighbours[v]) > 0 {
			parent = slices.MinFunc(neighbours[v], func(a, b int) int { return cmp.Compare(removedAt[a], removedAt[b]) })
		}
		t.size[v]++
		t.size[parent] += t.size[v]
		t.children[parent] = append(t.children[parent], v)
	}
	return t
}

// fill counts the links that removing v would add.
func (g graph) fill(v int) int {
	degree := len(g[v])
	if degree > maxDense {
		return degree * degree
	}
	missing := 0
	neighbours := slices.Collect(maps.Keys(g[v]))
	for i, u := range neighbours {
		for _, w := range neighbours[:i] {
			if !g.linked(u, w) {
				missing++
			}
		}
	}
	return missing
}

// preorder lists small subtrees first, so that a separator is soon done with.
func (t tree) preorder() []int {
	var listed []int
	var visit func(int)
	visit = func(v int) {
		slices.SortStableFunc(t.children[v], func(a, b int) int { return cmp.Compare(t.size[a], t.size[b]) })
		for _, child := range t.children[v] {
			listed = append(listed, child)
			visit(child)
		}
	}
	visit(len(t.children) - 1)
	return listed
}

type candidate struct {
	vertex, fill int
	touched      int // when a neighbour was last removed
}

// candidates is a heap. Among equals it stays near the last removal, which
// unrolls a ring into a path rather than a bushy tree.
type candidates []candidate

func (h candidates) Len() int      { return len(h) }
func (h candidates) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h candidates) Less(i, j int) bool {
	a, b := h[i], h[j]
	return cmp.Or(cmp.Compare(a.fill, b.fill), cmp.Compare(b.touched, a.touched), cmp.Compare(b.vertex, a.vertex)) < 0
}
func (h *candidates) Push(c any) { *h = append(*h, c.(candidate)) }
func (h *candidates) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
