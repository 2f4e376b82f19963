package mck

import (
	"slices"
	"strings"

	"ctlk/lang/internal/scan"
)

// A phrase is an expression with the names that were bound around it. It prints
// with each replaced by its value, so a reader sees which instance is meant.
type phrase struct {
	*expr
	bound *binding
}

func (p phrase) String() string {
	var w printer
	w.print(shielded(p.withoutParens()), p.bound)
	return withoutComments(w.String())
}

// withoutComments puts a space wherever a minus sign would start a comment.
func withoutComments(text string) string {
	var spaced strings.Builder
	for i := range len(text) {
		spaced.WriteByte(text[i])
		if strings.HasPrefix(text[i:], "--") || scan.OpensComment(text[i:]) {
			spaced.WriteByte(' ')
		}
	}
	return spaced.String()
}

// shielded brackets the leading operators if, read alone, they would cover all of e.
func shielded(e *expr) *expr {
	spine, leading, _ := e.leftEdge()
	if len(spine) == 0 || len(leading) == 0 {
		return e
	}
	temporal := 0
	e.walk(func(inner *expr) {
		if inner.isTemporal() {
			temporal++
		}
	})
	if temporal > len(leading) {
		return e
	}
	return leading[0].inParens().graft(spine)
}

type printer struct {
	strings.Builder
	substitutions int
}

// maxSubstitutions bounds a text, since arguments that are passed on can double it at each define.
const maxSubstitutions = 2_000

func (w *printer) join(args []*expr, separator string, bound *binding) {
	for i, arg := range args {
		if arg.kind == subtractedExpr {
			w.WriteString(" - ")
		} else if i > 0 {
			w.WriteString(separator)
		}
		w.print(arg, bound)
	}
}

func (w *printer) enclose(open string, args []*expr, separator, closer string, bound *binding) {
	w.WriteString(open)
	w.join(args, separator, bound)
	w.WriteString(closer)
}

func (w *printer) print(e *expr, bound *binding) {
	switch e.kind {
	case nameExpr:
		w.name(e.text, bound)
	case numberExpr:
		w.WriteString(e.text)
	case parenExpr:
		w.enclose("(", []*expr{e.withoutParens()}, "", ")", bound)
	case indexExpr:
		w.print(e.args[0], bound)
		w.enclose("[", e.args[1:], "", "]", bound)
	case fieldExpr:
		w.enclose("", e.args, "", "."+e.text, bound)
	case callExpr:
		w.print(e.args[0], bound)
		w.enclose("(", e.args[1:], ", ", ")", bound)
	case setExpr:
		w.enclose("{", e.args, ", ", "}", bound)
	case listExpr:
		w.enclose("[", e.args, ", ", "]", bound)
	case letExpr:
		w.let(e, bound)
	case rangeExpr:
		w.enclose("{", e.args, "..", "}", bound)
	case minusExpr:
		w.enclose("-", e.args, "", "", bound)
	case infixExpr:
		w.infix(e, bound)
	case subtractedExpr:
		w.print(e.args[0], bound)
	case ifExpr:
		w.enclose("if ", e.args[:2], " then ", " else ", bound)
		w.print(e.args[2], bound)
	case quantifierExpr, fixpointExpr:
		w.WriteString(e.text + " ")
		w.enclose(" (", []*expr{e.args[0].withoutParens()}, "", ")", w.binders(e.binders, bound))
	case comprehensionExpr:
		w.comprehension(e, bound)
	default:
		w.prefix(e, bound)
		w.print(e.args[0], bound)
	}
}

func (w *printer) infix(e *expr, bound *binding) {
	// How tightly U and W bind depends on what is around them, so brackets show the reading.
	args := slices.Clone(e.args)
	for i, arg := range args {
		if arg.isUntil() || e.isUntil() && (arg.isConnective() || arg.isInfix("~>")) {
			args[i] = arg.inParens()
		}
	}
	w.join(args, " "+e.text+" ", bound)
}

func (w *printer) name(text string, bound *binding) {
	b := bound.find(text)
	switch {
	case b != nil && b.value.isConstant() && (b.argument != nil || b.value.places == nil):
		w.WriteString(b.value.String())
	case b == nil || b.argument == nil:
		w.WriteString(text)
	case b.argument.kind == nameExpr:
		w.print(b.argument, b.argumentScope.bound)
	case w.substitutions == maxSubstitutions:
		w.WriteString("...")
	default:
		w.substitutions++
		w.print(b.argument.asOperand(), b.argumentScope.bound)
	}
}

func (w *printer) let(e *expr, bound *binding) {
	separator := "let "
	for _, b := range e.binders {
		w.enclose(separator+b.name+" = ", []*expr{b.domain}, "", "", bound)
		bound = &binding{name: b.name, outer: bound}
		separator = ", "
	}
	w.enclose(" in ", e.args, "", "", bound)
}

// binders writes names with their domains, and returns the bindings in which they stand for themselves.
func (w *printer) binders(list []binder, bound *binding) *binding {
	for i, b := range list {
		if i > 0 {
			w.WriteString(", ")
		}
		w.WriteString(b.name)
		if b.domain != nil && (i+1 == len(list) || list[i+1].domain != b.domain) {
			w.enclose(" : ", []*expr{b.domain}, "", "", bound)
		}
		bound = &binding{name: b.name, outer: bound}
	}
	return bound
}

func (w *printer) comprehension(e *expr, bound *binding) {
	inner := bound
	for _, b := range e.binders {
		inner = &binding{name: b.name, outer: inner}
	}
	w.print(e.args[0], inner)
	if len(e.binders) > 0 {
		w.WriteString(" for ")
		w.binders(e.binders, bound)
	}
	if len(e.args) > 1 {
		w.enclose(" if ", e.args[1:], "", "", inner)
	}
}

// prefix writes a prefix operator up to its operand.
func (w *printer) prefix(e *expr, bound *binding) {
	if e.kind == strategyExpr {
		w.enclose("<< ", []*expr{e.group}, "", " >> ", bound)
		return
	}
	w.WriteString(e.text)
	if e.count != nil {
		w.enclose("^", []*expr{e.count}, "", "", bound)
	}
	if e.group != nil {
		w.enclose(" ", []*expr{e.group}, "", "", bound)
	}
	w.WriteString(" ")
}
