package core

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"ctlk/internal/regex"
	"ctlk/lang/internal/tla/syntax"
	"ctlk/lang/internal/tla/value"
)

// String returns e in TLA+ notation, on one line. Definitions are not shown.
func (e *Expr) String() string {
	args := make([]string, len(e.Args))
	for i, arg := range e.Args {
		args[i] = arg.String()
	}
	switch e.Op {
	case Literal:
		return cmp.Or(e.Text, e.Value.String())
	case Var:
		return e.Var.Name
	case Mapped, Let:
		return args[0]
	case Bound:
		return applied(e.Name.Text, args)
	case Call, Operator:
		return applied(e.Def.Name, args)
	case Refused, Universe:
		return "?"
	case If:
		return "IF " + args[0] + " THEN " + args[1] + " ELSE " + args[2]
	case Case:
		return "CASE " + pairs(args, " -> ", " [] ")
	case WeakFair, StrongFair:
		return e.Op.String() + e.operand(args, 1) + "(" + args[0] + ")"
	}
	if len(e.Binds) > 0 {
		return e.binder(args)
	}
	return e.operation(args)
}

func (e *Expr) binder(args []string) string {
	body := args[len(args)-1]
	if e.Op == Except {
		return fmt.Sprintf("[%s EXCEPT !%s = %s]", args[0], e.path(args), body)
	}
	bounds := make([]string, len(e.Binds))
	for i, name := range e.Binds {
		bounds[i] = name.Text
		if e.Args[i].Op != Universe {
			bounds[i] += ` \in ` + args[i]
		}
	}
	bound := strings.Join(bounds, ", ")
	switch e.Op {
	case Filter:
		return "{" + bound + " : " + body + "}"
	case Image:
		return "{" + body + " : " + bound + "}"
	case Function:
		return "[" + bound + " |-> " + body + "]"
	}
	return e.Op.String() + " " + bound + " : " + body
}

func (e *Expr) path(args []string) string {
	var path strings.Builder
	for i := 1; i < len(args)-1; i++ {
		if field := e.Args[i].field(); field != "" {
			path.WriteString("." + field)
		} else {
			path.WriteString("[" + args[i] + "]")
		}
	}
	return path.String()
}

var identifier = regex.Lazy(`^[A-Za-z]\w*$`)

// field returns the text of a string literal that can follow a dot, or "".
func (e *Expr) field() string {
	if e.Op != Literal || e.Text != "" || e.Value.Kind() != value.KindString {
		return ""
	}
	return identifier().FindString(e.Value.Text())
}

func (e *Expr) operation(args []string) string {
	switch e.Op {
	case SetOf:
		return "{" + strings.Join(args, ", ") + "}"
	case Tuple:
		return "<<" + strings.Join(args, ", ") + ">>"
	case FunctionSet:
		return "[" + args[0] + " -> " + args[1] + "]"
	case Record:
		return e.record(args, " |-> ")
	case RecordSet:
		return e.record(args, " : ")
	case Apply:
		if field := e.Args[1].field(); field != "" {
			return e.operand(args, 0) + "." + field
		}
		return e.operand(args, 0) + "[" + args[1] + "]"
	case Prime:
		return e.operand(args, 0) + "'"
	case BoxAction:
		return "[" + args[0] + "]_" + e.operand(args, 1)
	case AngleAction:
		return "<<" + args[0] + ">>_" + e.operand(args, 1)
	case Not, Negate, Always, Eventually:
		return e.Op.String() + e.operand(args, 0)
	case Unchanged, Enabled, PowerSet, UnionAll, Domain:
		return e.Op.String() + " " + e.operand(args, 0)
	}
	if e.Op.named() {
		return applied(e.Op.String(), args)
	}
	for i := range args {
		args[i] = e.operand(args, i)
	}
	return strings.Join(args, " "+e.Op.String()+" ")
}

func (e *Expr) record(args []string, separator string) string {
	for i := 0; i < len(args); i += 2 {
		args[i] = e.Args[i].Value.Text()
	}
	return "[" + pairs(args, separator, ", ") + "]"
}

// named reports whether op is written as a name with arguments in brackets.
func (op Op) named() bool {
	return strings.IndexFunc(op.String(), unicode.IsLower) >= 0 && op.String()[0] != '\\'
}

// operand returns the text of an operand, in parentheses if it needs them.
func (e *Expr) operand(args []string, i int) string {
	arg := e.Args[i]
	for arg.Op == Mapped || arg.Op == Let {
		arg = arg.Args[0]
	}
	if arg.standsAlone() || bindsWithin(e.Op, arg.Op, i) {
		return args[i]
	}
	return "(" + args[i] + ")"
}

func (e *Expr) standsAlone() bool {
	switch e.Op {
	case Literal, Var, Bound, Call, Filter, Image, Function, Except, SetOf, Tuple, Record, RecordSet, FunctionSet,
		Apply, Prime, BoxAction, AngleAction, WeakFair, StrongFair:
		return true
	}
	return e.Op.named()
}

// bindsWithin reports whether inner needs no parentheses as an operand of outer.
func bindsWithin(outer, inner Op, operand int) bool {
	around, within := syntax.PrecedenceOf(outer.symbol()), syntax.PrecedenceOf(inner.symbol())
	if outer.logicalPrefix() {
		return inner.logicalPrefix() // ~x = y is right, but misleads
	}
	leftOfItself := outer == inner && operand == 0 && around.Associative && outer != Product
	return around.High > 0 && (within.Low > around.High || leftOfItself)
}

func (op Op) logicalPrefix() bool { return op == Not || op == Always || op == Eventually }

func (op Op) symbol() string {
	if op == Negate {
		return "-."
	}
	return op.String()
}

func applied(name string, args []string) string {
	if len(args) == 0 {
		return name
	}
	return name + "(" + strings.Join(args, ", ") + ")"
}

func pairs(args []string, within, between string) string {
	var items []string
	for ; len(args) > 1; args = args[2:] {
		items = append(items, args[0]+within+args[1])
	}
	if len(args) == 1 {
		items = append(items, "OTHER"+within+args[0])
	}
	return strings.Join(items, between)
}
