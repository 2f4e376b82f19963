package enumerate

import "ctlk/internal/ir"

// A Layout packs a state into a row of words. No variable spans two words.
type Layout struct {
	Words  int
	fields []field // by Var.Index
}

// A field holds a variable's value less the least one of its type.
type field struct {
	word   int32
	shift  uint8
	mask   uint64 // in place
	lo, hi int64
}

// NewLayout lays out the variables of a System.
func NewLayout(vars []*ir.Var) *Layout {
	l := &Layout{Words: 1}
	used := 0
	for _, v := range vars {
		width := v.Type.Bits()
		if used+width > 64 {
			l.Words, used = l.Words+1, 0
		}
		mask := (uint64(1)<<width - 1) << used
		l.fields = append(l.fields, field{int32(l.Words - 1), uint8(used), mask, v.Type.Lo, v.Type.Hi})
		used += width
	}
	return l
}

// Place returns the digit of a row at which a variable begins, with its least significant bit.
func (l *Layout) Place(v *ir.Var) int {
	f := l.fields[v.Index]
	return 64*int(f.word) + int(f.shift)
}

// A pattern fixes some bits of one word.
type pattern struct {
	word       int32
	mask, bits uint64
}

func (f field) holds(value int64) bool { return f.lo <= value && value <= f.hi }

func (f field) pattern(value int64) pattern {
	return pattern{f.word, f.mask, uint64(value-f.lo) << f.shift}
}

func (p pattern) matches(row []uint64) bool { return row[p.word]&p.mask == p.bits }

func (p pattern) write(row []uint64) { row[p.word] = row[p.word]&^p.mask | p.bits }

// implies reports whether every row that matches p matches q.
func (p pattern) implies(q pattern) bool {
	return p.word == q.word && p.mask&q.mask == q.mask && p.bits&q.mask == q.bits
}

// merge adds a pattern to a list that has one for each word, and reports whether they agree.
func merge(patterns []pattern, p pattern) (merged []pattern, agree bool) {
	for i, known := range patterns {
		if known.word == p.word {
			patterns[i] = pattern{p.word, known.mask | p.mask, known.bits | p.bits}
			return patterns, (known.bits^p.bits)&known.mask&p.mask == 0
		}
	}
	return append(patterns, p), true
}
