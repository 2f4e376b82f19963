package synth

import (
	"context"
	"errors"
	"fmt"

	"ctlk/internal/ir"
)

func isFault(err error) bool {
	_, faulty := errors.AsType[ir.Diagnostics](err)
	return faulty
}

func knownUntil(horizon int) error {
	return fmt.Errorf("the implementation is known only up to time %d", horizon)
}

func (f *Family) find(context.Context) error {
	return errors.New("knowledge-based programs are not decided")
}

func (f *Family) checkBounded(_ context.Context, m *member, spec *ir.Spec) (Result, error) {
	result := Result{member: m}
	result.Spec, result.Reason = spec, knownUntil(m.horizon()).Error()
	return result, nil
}
