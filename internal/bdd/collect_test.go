package bdd

import (
	"errors"
	"testing"
)

// A word's copy lies far from it, so that only another order makes their equality small.
func TestLongWorkSetsOffReordering(t *testing.T) {
	const bits = 10
	m := New(Options{})
	equal := equality(m, bits)
	before := equal.Shape().Size
	m.work = firstSchedule.reorderAt + 1
	equal.And(equal)
	if after := equal.Shape().Size; m.Stats().Reorderings != 1 || after >= before/4 {
		t.Errorf("%d reorderings took it from %d nodes to %d", m.Stats().Reorderings, before, after)
	}
}

func TestANewOrderMustSaveEnough(t *testing.T) {
	for _, c := range []struct {
		name        string
		fixedNodes  int // beside some 380 that sifting can mostly save
		saturating  bool
		reorderings int
	}{
		{"a twentieth", 6000, false, 0},
		{"a quarter", 800, false, 1},
		{"a quarter, in a saturation", 800, true, 0},
		{"most, in a saturation", 0, true, 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			m := New(Options{})
			live := []Func{equality(m, 7)}
			for _, b := range m.AppendBlock(c.fixedNodes) {
				live = append(live, m.Current(b))
			}
			sift := func() {
				m.work = m.reorderAt + 1
				m.safePoint()
			}
			if c.saturating {
				betweenPasses(t, m, sift)
			} else {
				sift()
			}
			if got := m.Stats().Reorderings; got != c.reorderings {
				t.Errorf("%d reorderings left %d nodes, want %d", got, live[0].Shape().Size, c.reorderings)
			}
		})
	}
}

// betweenPasses runs f at the first stage of a saturation of a long counter.
func betweenPasses(t *testing.T, m *Manager, f func()) {
	bits := m.AppendBlock(20)
	counts, carry := m.Const(true), m.Const(true)
	for _, b := range bits {
		counts = counts.And(m.Next(b).Iff(m.Current(b).Iff(carry).Not()))
		carry = carry.And(m.Current(b))
	}
	closure := m.Forward([]Relation{{Pairs: counts, Writes: m.Cube(bits, nil)}})
	done := errors.New("done")
	err := Try(func() {
		closure.InStages(carry, m.Const(true), func(Func) {
			f()
			Stop(done)
		})
	})
	if err != done {
		t.Fatalf("the saturation had no stage: %v", err)
	}
}
