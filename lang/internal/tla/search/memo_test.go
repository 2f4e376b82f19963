package search

import (
	"slices"
	"testing"

	"ctlk/lang/internal/tla/eval"
)

func TestMemoIsKeyedByWhatWasRead(t *testing.T) {
	m := memo{variables: 2, capacity: 3}
	ask := func(row []uint32, want ...uint32) {
		t.Helper()
		if got, found := m.find(row); found != (want != nil) || !slices.Equal(got, want) {
			t.Errorf("%v: got %v, %v; want %v", row, got, found, want)
		}
	}
	tell := func(row []uint32, read uint64, result ...uint32) {
		t.Helper()
		ask(row)
		m.store(row, result, read, 100)
	}
	tell([]uint32{1, 2, 3, 4}, eval.Bit(1), 7, 8)
	tell([]uint32{1, 2, 3, 5}, 0, 9)
	ask([]uint32{0, 2, 0, 4}, 7, 8)
	ask([]uint32{0, 2, 0, 5}, 9)
	tell([]uint32{1, 3, 3, 4}, eval.Bit(0), 6)
	ask([]uint32{1, 2, 3, 4})
	ask([]uint32{0, 3, 3, 4})
	ask([]uint32{1, 0, 3, 4})
	tell([]uint32{2, 2, 2, 2}, 0, 5)
	ask([]uint32{1, 3, 3, 4}, 6)
	tell([]uint32{3, 3, 3, 3}, 0, 4) // it is full
	ask([]uint32{1, 3, 3, 4})
}

func TestMemoRestsWhileItDoesNotPay(t *testing.T) {
	for work, most := range map[int64]int{1: 1024, 1000: 5000} {
		m, held := memo{variables: 1, capacity: 9000}, 0
		for n := range uint32(5000) {
			m.find([]uint32{n})
			m.store([]uint32{n}, nil, 1, work)
			held = max(held, m.keys.count+1)
		}
		if held/2 != most/2 || work == 1 && m.keys.count != 0 {
			t.Errorf("with results that take %d units, it held %d, and now %d", work, held, m.keys.count)
		}
	}
}

func TestSieve(t *testing.T) {
	s := newSieve(65, 66)
	row := func(first, second uint32) []uint32 { return append([]uint32{first, second}, make([]uint32, 63)...) }
	for _, test := range []struct {
		task      int32
		row       []uint32
		read      uint64
		dismissed bool
	}{
		{64, row(2, 3), 0, true},
		{65, row(2, 3), eval.Bit(0), true},
		{1, row(2, 3), eval.Bit(1), true},
		{2, row(2, 3), eval.Bit(0) | eval.Bit(1), false},
		{3, row(2, 3), eval.Bit(63), false},
		{4, row(maxSieveWords/2, 3), eval.Bit(0), false},
	} {
		if s.dismiss(test.task, test.row, test.read) != test.dismissed {
			t.Errorf("task %d: dismissed is not %v", test.task, test.dismissed)
		}
	}
	for _, test := range []struct {
		row  []uint32
		idle []int32
	}{{row(2, 3), []int32{1, 64, 65}}, {row(2, 4), []int32{64, 65}}, {row(1, 3), []int32{1, 64}}} {
		open := s.tasks(nil, test.row)
		for task := range int32(67) {
			if slices.Contains(open, task) != (task < 66 && !slices.Contains(test.idle, task)) {
				t.Errorf("%v: task %d is wrongly sieved", test.row[:2], task)
			}
		}
	}
}

func TestRowsWithOneHash(t *testing.T) {
	s := rowSet{width: 1}
	for round := range 2 {
		for n := range 40 {
			row := []uint32{uint32(n + round)}
			if s.find(row, 15) != -1 || s.add(row, 15) != n || s.add(row, 15) != n || s.find(row, 15) != n {
				t.Fatalf("row %d is misnumbered", n)
			}
		}
		s.clear()
	}
}
