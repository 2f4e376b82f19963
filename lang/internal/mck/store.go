package mck

import "ctlk/internal/ir"

// A store has the values that a step has assigned so far, over those of its parent.
type store struct {
	parent     *store
	values     map[*ir.Var]*ir.Expr
	order      []*ir.Var  // so that the model is the same on every run
	expansions expansions // since the last assignment
}

// stored returns the value of v at this point of the step.
func (c *compiler) stored(v *ir.Var) *ir.Expr { return c.store.get(&c.Builder, v) }

func (s *store) get(b *ir.Builder, v *ir.Var) *ir.Expr {
	for ; s != nil; s = s.parent {
		if e := s.values[v]; e != nil {
			return e
		}
	}
	return b.Var(v)
}

func (s *store) set(v *ir.Var, e *ir.Expr) {
	if s.values == nil {
		s.values = map[*ir.Var]*ir.Expr{}
	}
	if s.values[v] == nil {
		s.order = append(s.order, v)
	}
	s.values[v] = e
	s.expansions = nil
}

// forget drops temporaries whose scope has ended.
func (s *store) forget(temporaries []*ir.Var) {
	for _, v := range temporaries {
		delete(s.values, v)
	}
}

func (s *store) updates() (updates []ir.Update) {
	for _, v := range s.order {
		if e := s.values[v]; e != nil {
			updates = append(updates, ir.Update{Var: v, Value: e})
		}
	}
	return updates
}
