package term

import (
	"errors"
	"fmt"
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/value"
)

// ErrIrregular says that a model has no symbolic form of a reasonable size.
var ErrIrregular = errors.New("the model is not regular")

// An Algebra makes terms. It stops by a panic, so it must run under Try.
type Algebra struct {
	*ir.Builder
	Yes, No *ir.Expr
	// None is the result of an operation that has a value in no state.
	None *Term
	// Fault is the condition under which some operation so far has no value.
	Fault *ir.Expr

	known  map[value.Value]*Term
	report func(work int64) error
	work   int64 // not yet reported
}

// New returns an Algebra that reports its work now and then, and stops if that gives an error.
func New(report func(work int64) error) *Algebra {
	b := new(ir.Builder)
	return &Algebra{
		Builder: b, Yes: b.Bool(true), No: b.Bool(false), Fault: b.Bool(false),
		None: &Term{listed: true}, known: map[value.Value]*Term{}, report: report,
	}
}

// Spend counts work, in units of about one operation on a condition.
func (a *Algebra) Spend(work int) {
	const batch = 1 << 10
	a.work += int64(work)
	if a.work < batch {
		return
	}
	if a.TooDeep() {
		GiveUp("an expression is too deep")
	}
	err := a.report(a.work)
	a.work = 0
	if err != nil {
		Stop(err)
	}
}

type stop struct{ err error }

// Irregular returns ErrIrregular with a reason.
func Irregular(reason string) error { return fmt.Errorf("%w: %s", ErrIrregular, reason) }

// GiveUp stops the work with ErrIrregular.
func GiveUp(reason string) { Stop(Irregular(reason)) }

// Stop ends the work with an error, which Try returns.
func Stop(err error) { panic(stop{err}) }

// Try runs f, and returns what stopped it early, if anything did.
func Try(f func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case stop:
			err = cause.err
		case value.Error:
			err = Irregular(cause.Error())
		default:
			panic(cause)
		}
	}()
	f()
	return nil
}

// FailIf notes that the operation in hand has no value where a condition holds.
func (a *Algebra) FailIf(condition *ir.Expr) { a.Fault = a.Or(a.Fault, condition) }

// Fail notes that the operation in hand has no value.
func (a *Algebra) Fail() *Term {
	a.Fault = a.Yes
	return a.None
}

// Mark sets aside the faults so far, and returns them for Guard or Take.
func (a *Algebra) Mark() *ir.Expr {
	earlier := a.Fault
	a.Fault = a.No
	return earlier
}

// Take removes and returns the faults since a mark.
func (a *Algebra) Take(mark *ir.Expr) *ir.Expr {
	recent := a.Fault
	a.Fault = mark
	return recent
}

// Guard lets the faults since a mark count only where all the conditions hold.
func (a *Algebra) Guard(mark *ir.Expr, conditions ...*ir.Expr) {
	if recent := a.Take(mark); !recent.IsFalse() {
		a.FailIf(a.And(a.And(conditions...), recent))
	}
}

// And is the Builder's, but sees that a condition and its negation exclude each other.
func (a *Algebra) And(xs ...*ir.Expr) *ir.Expr {
	if len(xs) == 2 && (excludes(xs[0], xs[1]) || excludes(xs[1], xs[0])) {
		return a.No
	}
	a.Spend(1 + len(xs)/8)
	return a.Builder.And(xs...)
}

// Or is the Builder's, but sees that a condition or its negation holds.
func (a *Algebra) Or(xs ...*ir.Expr) *ir.Expr {
	if len(xs) == 2 && (negates(xs[0], xs[1]) || negates(xs[1], xs[0])) {
		return a.Yes
	}
	a.Spend(1 + len(xs)/8)
	return a.Builder.Or(xs...)
}

func negates(x, y *ir.Expr) bool { return x.Op == ir.OpNot && x.Args[0] == y }

// excludes reports whether x and y plainly cannot both hold.
func excludes(x, y *ir.Expr) bool {
	switch {
	case x.Op == ir.OpNot && y.Op == ir.OpAnd:
		return x.Args[0] == y || slices.Contains(y.Args, x.Args[0])
	case x.Op == ir.OpEqual && y.Op == ir.OpEqual:
		return x != y && x.Args[0] == y.Args[0] && x.Args[1].IsConst() && y.Args[1].IsConst()
	}
	return negates(x, y)
}

// Truth returns the condition that t is TRUE. It must be a Boolean.
func (a *Algebra) Truth(t *Term) *ir.Expr {
	p, truth := a.Parts(t), a.No
	a.FailIf(a.Builder.Or(p.IsInt, p.IsSet, p.IsFunction))
	for _, atom := range p.Atoms {
		if !atom.Value.IsBool() {
			a.FailIf(atom.When)
		} else if atom.Value.Bool() {
			truth = atom.When
		}
	}
	return truth
}

// Number returns the integer that t must be.
func (a *Algebra) Number(t *Term) *ir.Expr {
	p := a.Parts(t)
	a.FailIf(a.Not(p.IsInt))
	return p.Int
}

// Members returns the possible elements of t, which must be a set. The slice is read-only.
func (a *Algebra) Members(t *Term) []Case {
	if t.Known.Valid() && t.Known.Kind() == value.KindSet && !t.Known.Finite() {
		t = a.None
	}
	p := a.Parts(t)
	a.FailIf(a.Not(p.IsSet))
	return p.Members
}

// Fields returns the possible fields of t, which must be a function. The slice is read-only.
func (a *Algebra) Fields(t *Term) []Field {
	p := a.Parts(t)
	a.FailIf(a.Not(p.IsFunction))
	return p.Fields
}
