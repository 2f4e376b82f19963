package eval

import (
	"fmt"
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/value"
)

// A fault is the panic of an expression that has no value.
type fault ir.Diagnostic

// An abort is the panic that ends an evaluation whether or not the value is needed.
type abort struct{ err error }

func fail(pos ir.Pos, format string, args ...any) {
	panic(fault{Pos: pos, Message: fmt.Sprintf(format, args...)})
}

// failing returns code that fails if it is reached.
func failing(pos ir.Pos, format string, args ...any) *operand {
	return computed(func() value.Value {
		fail(pos, format, args...)
		return value.Value{}
	})
}

func expected(pos ir.Pos, what string, v value.Value) {
	fail(pos, "expected %s, but this is %s", what, v.Brief())
}

// A mark is how far an evaluation had come, so that a panic can be undone.
type mark struct{ stack, saved, depth, eager int }

func (in *Interpreter) mark() mark { return mark{len(in.stack), len(in.saved), in.depth, in.eager} }

func (in *Interpreter) unwind(to mark) {
	in.restore(to.saved)
	in.stack, in.depth, in.eager = in.stack[:to.stack], to.depth, to.eager
}

// A suspension is an evaluation that is yielding a state while another runs.
type suspension struct {
	mark
	now, next world
	read      uint64
}

// enter begins an evaluation, and returns the one that it interrupts, if any.
func (in *Interpreter) enter(pos ir.Pos) (outer *suspension) {
	if in.running {
		outer = &suspension{in.mark(), *in.now, *in.next, in.read}
		outer.now.values, outer.next.values = slices.Clone(in.now.values), slices.Clone(in.next.values)
	}
	in.running, in.read, in.at = true, 0, pos
	return outer
}

// leave ends an evaluation, and turns its panic into an error. It must be deferred.
func (in *Interpreter) leave(outer *suspension, err *error) {
	switch cause := recover().(type) {
	case nil:
	case fault:
		*err = ir.Diagnostics{ir.Diagnostic(cause)}
	case value.Error:
		*err = ir.Diagnostics{{Pos: in.at, Message: string(cause)}}
	case abort:
		*err = cause.err
	default:
		panic(cause)
	}
	in.running = outer != nil
	if outer == nil {
		in.unwind(mark{})
		return
	}
	in.unwind(outer.mark)
	in.now.resume(outer.now)
	in.next.resume(outer.next)
	in.read |= outer.read
}

const pollInterval = 1 << 13

func (in *Interpreter) spend(work int) {
	in.work += int64(work)
	if in.work >= in.pollAt {
		in.poll()
	}
}

func (in *Interpreter) poll() {
	in.pollAt = in.work + pollInterval
	if in.Poll == nil {
		return
	}
	if err := in.Poll(); err != nil {
		panic(abort{err})
	}
}
