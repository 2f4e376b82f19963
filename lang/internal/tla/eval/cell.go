package eval

import (
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// An operand is the code of an expression. Its value is at hand, or else it is computed.
type operand struct {
	at      *value.Value
	compute func() value.Value
}

// A test is the code of a Boolean expression.
type test = func() bool

func (o *operand) get() value.Value {
	if o.at != nil {
		return *o.at
	}
	return o.compute()
}

func computed(compute func() value.Value) *operand { return &operand{compute: compute} }

// lazily returns code that is compiled when it first runs.
func lazily(compile func() *operand) *operand {
	o := &operand{}
	var code *operand
	o.compute = func() value.Value {
		if code == nil {
			code = compile()
		}
		v := code.get()
		*o = *code // only now, as that may be lazy too
		return v
	}
	return o
}

func lazyTest(compile func() test) test {
	var code test
	return func() bool {
		if code == nil {
			code = compile()
		}
		return code()
	}
}

// A cell holds the value of a bound name, or a result that is kept.
type cell struct {
	value value.Value
	// version differs each time that a name is bound. That of a result is the clock's when it was computed.
	version int64
}

func (in *Interpreter) bind(c *cell, v value.Value) {
	in.spend(1)
	c.value, c.version = v, in.work
}

// A world is a state that is given, or that an action is filling in.
type world struct {
	values  []value.Value // of the model's variables, and then of own
	version int64
	// assigned has the unshared bits of the variables that an action has given a value.
	// Those in kept have the value that they have in before.
	assigned, kept uint64
	before         *world
	own            []*core.Variable
}

func (in *Interpreter) newWorld(before *world, own []*core.Variable) *world {
	return &world{values: make([]value.Value, len(in.model.Variables)+len(own)), before: before, own: own}
}

// get returns the value in a slot, or the zero Value.
func (w *world) get(slot int) value.Value {
	for w.kept&Bit(slot) != 0 {
		w = w.before
	}
	return w.values[slot]
}

// load makes w a state, or empty. Results that depend on w are kept if it is that state already.
func (w *world) load(state core.State) {
	if w.assigned != 0 {
		w.assigned, w.kept = 0, 0
		w.version++
	}
	for i, old := range w.values {
		var v value.Value
		if state != nil {
			v = state[i]
		}
		if v != old {
			w.values[i] = v
			w.version++
		}
	}
}

func (w *world) resume(saved world) {
	copy(w.values, saved.values)
	w.assigned, w.kept = saved.assigned, saved.kept
	w.version++
}

// A clock moves on whenever something that an expression depends on may have changed.
type clock struct{ cell, now, next *int64 }

func (c clock) time() int64 { return *c.cell + *c.now + *c.next }

// clock needs only the innermost cell, which is bound anew whenever an outer one has been.
func (s site) clock(n needs) clock {
	never := new(int64)
	c := clock{never, never, never}
	if n.cell != nil {
		c.cell = &n.cell.version
	}
	if n.level >= core.StateLevel && s.now != nil {
		c.now = &s.now.version
	}
	if n.level >= core.ActionLevel && s.next != nil {
		c.next = &s.next.version
	}
	return c
}

// kept returns code that runs compute only if what it needs has changed.
func (s site) kept(n needs, code *operand) *operand {
	if n.rank == constantRank {
		constant := &operand{}
		var result value.Value
		constant.compute = func() value.Value {
			if constant.at == nil {
				result = code.get()
				constant.at = &result
			}
			return result
		}
		return constant
	}
	in, clock, variables := s.in, s.clock(n), n.variables
	result := s.newCell()
	return computed(func() value.Value {
		if time := clock.time(); result.version != time {
			result.value = code.get()
			result.version = time
		} else {
			in.read |= variables
		}
		return result.value
	})
}
