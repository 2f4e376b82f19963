package value

// A Table numbers distinct values from 0, in the order in which they are added.
// The zero Table is empty. Find may be called from many goroutines at once.
type Table struct {
	values []Value
	slots  []int32 // a value's number plus 1, or 0; at most half are in use
}

// Values returns the values by number. Add never changes the returned slice's contents.
func (t *Table) Values() []Value { return t.values }

// Find returns the number of v, or -1.
func (t *Table) Find(v Value) int {
	if len(t.slots) == 0 {
		return -1
	}
	return int(*t.slot(v.Settled())) - 1
}

// Add returns the number of v, which is the next one if v is new.
func (t *Table) Add(v Value) int {
	if 2*len(t.values) >= len(t.slots) {
		t.slots = make([]int32, max(8, 2*len(t.slots)))
		for i, old := range t.values {
			*t.slot(old) = int32(i + 1)
		}
	}
	v = v.Settled()
	slot := t.slot(v)
	if *slot == 0 {
		t.values = append(t.values, v)
		*slot = int32(len(t.values))
	}
	return int(*slot) - 1
}

// Share returns a value equal to v, whose sets and functions at every depth are those in
// the table. Such values take less memory, and compare more quickly.
func (t *Table) Share(v Value) Value {
	old := v.object
	if old.kind < KindFunction || old.shared || old.form != Listed {
		return v
	}
	o := allocate(old.kind, len(old.elems))
	o.shared = true
	if old.domain.Valid() {
		o.domain = t.part(old.domain)
	}
	for i, elem := range old.elems {
		if i > 0 && elem == old.elems[i-1] {
			o.elems[i] = o.elems[i-1]
		} else {
			o.elems[i] = t.part(elem)
		}
	}
	return Value{o, v.n}
}

func (t *Table) part(v Value) Value {
	if v.object.kind < KindFunction || v.object.shared || v.object.form != Listed {
		return v
	}
	i := t.Find(v)
	if i < 0 {
		i = t.Add(t.Share(v))
	}
	return t.values[i]
}

// Clear empties the table, and reuses the slice that Values returned.
func (t *Table) Clear() {
	if len(t.slots) > 8*len(t.values) {
		t.slots = nil
	}
	clear(t.slots)
	t.values = t.values[:0]
}

// slot returns the place that holds the number of v, or the free place for it.
func (t *Table) slot(v Value) *int32 {
	for i := int(mix(v.n)); ; i++ {
		slot := &t.slots[i&(len(t.slots)-1)]
		if *slot == 0 || same(t.values[*slot-1], v) {
			return slot
		}
	}
}
