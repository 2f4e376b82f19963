package synth

import (
	"context"
	"errors"
	"math"

	"ctlk/internal/ir"
)

const phase = "synthesis"

const unlimited = math.MaxInt64 / 4

func isFault(err error) bool {
	_, faulty := errors.AsType[ir.Diagnostics](err)
	return faulty
}

// find fills the family with the implementations of its model.
func (f *Family) find(ctx context.Context) error {
	if f.model.Program.View != ir.Observational {
		t := timed{program: f.model, options: f.options}
		for _, spec := range f.model.Specs {
			t.serve(spec)
		}
		m, err := t.find(ctx)
		f.members, f.count = []*member{m}, 1
		return err
	}
	found, err := searchObservational(ctx, f.model, f.options)
	f.count, f.difference = len(found.conditions), found.difference
	for i, conditions := range found.conditions {
		m := &member{build: func() *Implementation { return implement(f.model, conditions, nil) }}
		if f.count > 1 {
			m.number = i + 1
		}
		f.members = append(f.members, m)
	}
	return err
}
