package value

import "slices"

// Tuple returns the sequence of the given values. It does not keep the slice.
func Tuple(elems ...Value) Value { return function(Value{}, elems) }

// Function returns the function that maps each element of a set, in order, to
// its result. It does not keep the slice.
func Function(domain Value, results []Value) Value {
	domain = domain.Listed()
	keys := domain.object.elems
	if len(keys) == 0 || keys[0] == Int(1) && keys[len(keys)-1] == Int(int64(len(keys))) {
		return Tuple(results...)
	}
	return function(domain, results)
}

// Map returns the function that maps distinct keys, in any order, to their results.
func Map(keys, results []Value) Value {
	domain := Set(keys...)
	sorted := make([]Value, len(keys))
	for i, key := range keys {
		sorted[find(domain.object.elems, key.Settled())] = results[i]
	}
	return Function(domain, sorted)
}

func function(domain Value, results []Value) Value {
	o := allocate(KindFunction, len(results))
	o.domain = domain
	return o.fill(results)
}

func (o *object) fill(results []Value) Value {
	hash := o.domain.n + 1
	for i, result := range results {
		o.elems[i] = result.Settled()
		hash += hashAt(i, o.elems[i])
	}
	return Value{o, hash}
}

// A Probe makes functions with one domain in the same memory, to be sought in others and then forgotten.
type Probe struct{ object }

// NewProbe returns a Probe for functions with the domain of v.
func NewProbe(v Value) *Probe {
	return &Probe{object{kind: KindFunction, elems: make([]Value, v.Len()), domain: v.object.domain}}
}

// Function returns one that is valid until the next call.
func (p *Probe) Function(results []Value) Value { return p.fill(results) }

// hashAt is one result's term in a function's hash, which is a sum so that With can update it.
func hashAt(i int, result Value) int64 { return mix(result.n + int64(i+1)*0x2545f4914f6cdd1d) }

// IsSequence reports whether v is a function whose domain is 1..n.
func (v Value) IsSequence() bool {
	return v.object.kind == KindFunction && v.object.domain.object == nil
}

// Domain returns a function's domain.
func (v Value) Domain() Value {
	if v.object.domain.Valid() {
		return v.object.domain
	}
	return Interval(1, int64(len(v.object.elems)))
}

// Results returns a function's results in the order of its domain. The slice is read-only.
func (v Value) Results() []Value { return v.object.elems }

// Key returns the element of a function's domain that has an index.
func (v Value) Key(i int) Value {
	if v.object.domain.Valid() {
		return v.object.domain.object.elems[i]
	}
	return Int(int64(i + 1))
}

// Index returns the index of key in a function's domain, or -1.
func (v Value) Index(key Value) int {
	domain := v.object.domain.object
	if domain == nil {
		if key.object == integer && uint64(key.n-1) < uint64(len(v.object.elems)) {
			return int(key.n - 1)
		}
		return -1
	}
	if key.object == integer && uint64(key.n) < uint64(len(domain.elems)) && domain.elems[key.n] == key {
		return int(key.n)
	}
	return find(domain.elems, key.Settled())
}

// HasKeyAt is a quick test that v is a function with key at an index of its domain. It can miss one.
func (v Value) HasKeyAt(i int, key Value) bool {
	domain := v.object.domain.object
	return domain != nil && uint(i) < uint(len(domain.elems)) && domain.elems[i] == key && v.object.form == Listed
}

// Apply returns a function's result for key, and whether key is in its domain.
func (v Value) Apply(key Value) (Value, bool) {
	i := v.Index(key)
	if i < 0 {
		return Value{}, false
	}
	return v.object.elems[i], true
}

// With returns a function like v, but for the result that has an index.
func (v Value) With(i int, result Value) Value {
	result = result.Settled()
	old := v.object.elems
	if same(old[i], result) {
		return v
	}
	o := allocate(KindFunction, len(old))
	o.domain = v.object.domain
	copy(o.elems, old)
	o.elems[i] = result
	return Value{o, v.n - hashAt(i, old[i]) + hashAt(i, result)}
}

// Concat returns a sequence followed by more values.
func (v Value) Concat(more ...Value) Value {
	old := v.object.elems
	o := allocate(KindFunction, len(old)+len(more))
	copy(o.elems, old)
	hash := v.n
	for i, elem := range more {
		o.elems[len(old)+i] = elem.Settled()
		hash += hashAt(len(old)+i, o.elems[len(old)+i])
	}
	return Value{o, hash}
}

// IsRecord reports whether v is a function from one or more strings.
func (v Value) IsRecord() bool {
	if v.object.kind != KindFunction || v.IsSequence() {
		return false
	}
	return !slices.ContainsFunc(v.Domain().Elems(), func(key Value) bool { return key.Kind() != KindString })
}
