package symbolic

import "ctlk/internal/bdd"

// A Monitor runs beside a model, with bits of its own that only it writes.
type Monitor struct {
	Bits   []bdd.Bit
	Before *bdd.Relation // reads the state before each step; may be nil
	After  *bdd.Relation // reads the state after it; may be nil
}

// around applies a monitor on both sides of the preimage that pre takes.
func (mo Monitor) around(set bdd.Func, pre func(bdd.Func) bdd.Func) bdd.Func {
	if mo.After != nil {
		set = set.Preimage(*mo.After)
	}
	set = pre(set)
	if mo.Before != nil {
		set = set.Preimage(*mo.Before)
	}
	return set
}

type monitored struct {
	inner Steps
	Monitor
}

func (s monitored) Pre(set bdd.Func) bdd.Func { return s.around(set, s.inner.Pre) }

func (s monitored) Post(set bdd.Func) bdd.Func {
	if s.Before != nil {
		set = set.Image(*s.Before)
	}
	set = s.inner.Post(set)
	if s.After != nil {
		set = set.Image(*s.After)
	}
	return set
}
