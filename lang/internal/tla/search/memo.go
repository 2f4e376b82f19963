package search

import (
	"math/bits"

	"ctlk/lang/internal/tla/eval"
)

// A memo has the results of an action or a test, by the numbers of the values that it read.
type memo struct {
	variables int
	capacity  int

	read    uint64 // all that has been read so far
	columns []int  // of a row, for the variables in read
	keys    rowSet
	ends    []int32 // in results, of each key's
	results []uint32

	key  []uint32 // of the last row that was sought
	hash uint32

	trial  eval.Trial
	rested bool // when the last row was sought
}

// find returns the result for a row, which may be two states long.
func (m *memo) find(row []uint32) (result []uint32, found bool) {
	m.rested = m.trial.Rests()
	if m.rested {
		return nil, false
	}
	m.setKey(row)
	i := m.keys.find(m.key, m.hash)
	if i < 0 {
		return nil, false
	}
	m.trial.Hit()
	return m.results[m.ends[i]:m.ends[i+1]], true
}

func (m *memo) setKey(row []uint32) {
	for i, column := range m.columns {
		m.key[i] = row[column]
	}
	m.hash = hashRow(m.key)
}

// store notes the result for the row that was just sought, with what it read and the work that it took.
func (m *memo) store(row, result []uint32, read uint64, work int64) {
	if m.rested {
		return
	}
	if read&^m.read != 0 || m.ends == nil {
		m.reset(m.read|read, len(row))
		m.setKey(row)
	}
	m.keys.add(m.key, m.hash)
	m.results = append(m.results, result...)
	m.ends = append(m.ends, int32(len(m.results)))
	if m.trial.Miss(work) || m.keys.count+len(m.results)/8 >= m.capacity {
		m.reset(m.read, len(row))
	}
}

func (m *memo) reset(read uint64, width int) {
	m.read, m.columns = read, nil
	for column := range width {
		if read&eval.Bit(column%m.variables) != 0 {
			m.columns = append(m.columns, column)
		}
	}
	m.key, m.keys = make([]uint32, len(m.columns)), rowSet{width: len(m.columns)}
	m.ends, m.results = []int32{0}, nil
}

// A sieve knows, for a value of one variable, the tasks that have nothing to report
// whatever the others are: actions that are disabled, or tests that pass.
type sieve struct {
	all    []uint64   // a bit for each task
	idle   [][]uint64 // by variable, a set like all for each value's number
	buffer []uint64
}

// maxSieveWords bounds the sets for one variable.
const maxSieveWords = 1 << 21

func newSieve(variables, tasks int) *sieve {
	words := (tasks + 63) / 64
	s := &sieve{all: make([]uint64, words), idle: make([][]uint64, variables), buffer: make([]uint64, words)}
	for task := range tasks {
		s.all[task/64] |= 1 << (task % 64)
	}
	return s
}

// tasks appends, in order, those that may have something to report on a state.
func (s *sieve) tasks(tasks []int32, row []uint32) []int32 {
	open := s.buffer
	copy(open, s.all)
	for variable, idle := range s.idle {
		if start := int(row[variable]) * len(open); start < len(idle) {
			for i := range open {
				open[i] &^= idle[start+i]
			}
		}
	}
	for i, word := range open {
		for ; word != 0; word &= word - 1 {
			tasks = append(tasks, int32(64*i+bits.TrailingZeros64(word)))
		}
	}
	return tasks
}

// dismiss notes that a task had nothing to report. It returns false if it cannot, as more than one variable was read.
func (s *sieve) dismiss(task int32, row []uint32, read uint64) bool {
	if read == 0 {
		s.all[task/64] &^= 1 << (task % 64)
		return true
	}
	variable := bits.TrailingZeros64(read)
	if read != 1<<variable || read == eval.Bit(variable+1) {
		return false
	}
	start := int(row[variable]) * len(s.all)
	if start >= maxSieveWords {
		return false
	}
	if missing := start + len(s.all) - len(s.idle[variable]); missing > 0 {
		s.idle[variable] = append(s.idle[variable], make([]uint64, missing)...)
	}
	s.idle[variable][start+int(task/64)] |= 1 << (task % 64)
	return true
}
