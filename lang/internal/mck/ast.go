package mck

import (
	"slices"

	"ctlk/internal/ir"
)

// An expr is an expression, a formula or a set: which one shows only when its
// names are resolved.
type expr struct {
	kind    exprKind
	offset  int
	text    string
	args    []*expr
	binders []binder
	group   *expr // the agents of a knowledge or strategic operator; nil for all
	count   *expr // how often a next-time operator repeats; nil for once
}

type exprKind uint8

const (
	nameExpr          exprKind = iota // text
	numberExpr                        // text
	parenExpr                         // (args[0])
	indexExpr                         // args[0][args[1]]
	fieldExpr                         // args[0].text
	callExpr                          // args[0](args[1:])
	setExpr                           // {args}
	listExpr                          // [args]
	rangeExpr                         // {args[0]..args[1]}
	minusExpr                         // -args[0]
	infixExpr                         // args joined by text; a sum has subtracted terms for its minus signs
	subtractedExpr                    // args[0], after a minus sign in a sum
	notExpr                           // text args[0]
	ifExpr                            // if args[0] then args[1] else args[2]
	letExpr                           // let binders in args[0]
	quantifierExpr                    // text binders (args[0])
	temporalExpr                      // text args[0]
	knowledgeExpr                     // text group args[0]
	strategyExpr                      // << group >> args[0]
	fixpointExpr                      // text binders[0] (args[0])
	comprehensionExpr                 // args[0] for binders if args[1], in a set; either part may be missing
)

// A binder names each member of a domain in turn. A define's parameter need not have a domain,
// and a name of a let has its value there.
type binder struct {
	name   string
	offset int
	domain *expr
}

var quantifiers = []string{"Forall", "Exists", "Count", "Sum", "Min", "Max"}

var temporalOperators = map[string]ir.Connective{
	"AX": ir.AX, "EX": ir.EX, "AF": ir.AF, "EF": ir.EF, "AG": ir.AG, "EG": ir.EG,
	"X": ir.Next, "F": ir.Finally, "G": ir.Globally, "A": ir.AllPaths, "E": ir.SomePath,
}

var knowledgeOperators = map[string]ir.Connective{
	"Knows": ir.Knows, "EK": ir.EveryoneKnows, "DK": ir.DistributedKnowledge, "CK": ir.CommonKnowledge,
}

func (e *expr) isName(text string) bool { return e.kind == nameExpr && e.text == text }

func (e *expr) isInfix(operators ...string) bool {
	return e.kind == infixExpr && slices.Contains(operators, e.text)
}

func (e *expr) isTemporal() bool {
	return e.kind == temporalExpr || e.kind == strategyExpr || e.isInfix("U", "W", "~>")
}

// isModal reports whether e looks beyond the present state.
func (e *expr) isModal() bool {
	return e.isTemporal() || e.kind == knowledgeExpr || e.kind == fixpointExpr
}

func (e *expr) withoutParens() *expr {
	for e.kind == parenExpr {
		e = e.args[0]
	}
	return e
}

func (e *expr) inParens() *expr { return &expr{kind: parenExpr, offset: e.offset, args: []*expr{e}} }

// asOperand brackets e unless it can stand beside any operator.
func (e *expr) asOperand() *expr {
	if e.kind <= rangeExpr {
		return e
	}
	return e.inParens()
}

// derive applies an operator, to spell a part of what e stands for. It has the place of e.
func (e *expr) derive(operator string, args ...*expr) *expr {
	derived := &expr{kind: infixExpr, offset: e.offset, text: operator}
	switch {
	case operator == "neg":
		derived.kind = notExpr
	case operator == "F":
		derived.kind = temporalExpr
	case len(args) == 1:
		return args[0]
	}
	for _, arg := range args {
		if arg.endsOpenly() {
			arg = arg.inParens()
		}
		derived.args = append(derived.args, arg)
	}
	return derived
}

// endsOpenly reports whether e needs brackets to be the operand of a logical operator.
func (e *expr) endsOpenly() bool {
	switch e.kind {
	case ifExpr, letExpr:
		return true
	case infixExpr:
		return infixLevels[e.text] < comparisonLevel || e.args[len(e.args)-1].endsOpenly()
	case notExpr, temporalExpr, knowledgeExpr, strategyExpr, minusExpr, subtractedExpr:
		return e.args[0].endsOpenly()
	}
	return false
}

func (e *expr) isLogicalQuantifier() bool {
	return e.kind == quantifierExpr && (e.text == "Forall" || e.text == "Exists")
}

func (e *expr) isUntil() bool { return e.isInfix("U", "W") }

func (e *expr) isConnective() bool { return e.isInfix(`/\`, `\/`, "xor", "=>", "<=>") }

// leftEdge follows first operands: through connectives, then through temporal prefixes, to what those apply to.
func (e *expr) leftEdge() (connectives, prefixes []*expr, first *expr) {
	for first = e; first.isConnective(); first = first.args[0] {
		connectives = append(connectives, first)
	}
	for ; first.kind == temporalExpr || first.kind == strategyExpr; first = first.args[0] {
		prefixes = append(prefixes, first)
	}
	return connectives, prefixes, first
}

// graft returns a copy of a chain of operators, outermost first, with e as the innermost first operand.
func (e *expr) graft(chain []*expr) *expr {
	for _, original := range slices.Backward(chain) {
		outer := *original
		outer.args = append([]*expr{e}, original.args[1:]...)
		e = &outer
	}
	return e
}

// callee returns the name that e is or calls, with the arguments, or nil.
func (e *expr) callee() (name *expr, args []*expr) {
	switch {
	case e.kind == nameExpr:
		return e, nil
	case e.kind == callExpr && e.args[0].kind == nameExpr:
		return e.args[0], e.args[1:]
	}
	return nil, nil
}

// method returns the receiver and arguments if e has the form x.name(args).
func (e *expr) method(name string) (receiver *expr, args []*expr) {
	if e.kind == callExpr && e.args[0].kind == fieldExpr && e.args[0].text == name {
		return e.args[0].args[0], e.args[1:]
	}
	return nil, nil
}

// deeperThan reports whether e has more levels than a limit, and looks no further.
func (e *expr) deeperThan(limit int) bool {
	if e == nil {
		return false
	}
	deeper := func(inner *expr) bool { return inner.deeperThan(limit - 1) }
	if limit == 0 || deeper(e.group) || deeper(e.count) || slices.ContainsFunc(e.args, deeper) {
		return true
	}
	return slices.ContainsFunc(e.binders, func(b binder) bool { return deeper(b.domain) })
}

// mentions reports whether a name is written in e.
func (e *expr) mentions(name string) (found bool) {
	e.walk(func(inner *expr) { found = found || inner.isName(name) })
	return found
}

// walk visits e and all that is written inside it.
func (e *expr) walk(visit func(*expr)) {
	if e == nil {
		return
	}
	visit(e)
	for _, b := range e.binders {
		b.domain.walk(visit)
	}
	e.group.walk(visit)
	e.count.walk(visit)
	for _, arg := range e.args {
		arg.walk(visit)
	}
}
