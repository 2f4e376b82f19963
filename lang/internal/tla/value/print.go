package value

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"ctlk/internal/regex"
)

// String returns v in TLA+ notation.
func (v Value) String() string {
	p := printer{limit: math.MaxInt}
	p.value(v)
	return p.String()
}

// Brief is String cut to a length that suits a message.
func (v Value) Brief() string {
	p := printer{limit: 120}
	p.value(v)
	if p.Len() > p.limit {
		return strings.ToValidUTF8(p.String()[:p.limit], "") + "..."
	}
	return p.String()
}

type printer struct {
	strings.Builder
	limit int
}

var (
	escapes   = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\t", `\t`, "\r", `\r`, "\f", `\f`)
	fieldName = regex.Lazy(`^\w*[a-zA-Z]\w*$`)
)

func (p *printer) value(v Value) {
	switch {
	case !v.Valid():
		p.WriteString("?")
	case v == True:
		p.WriteString("TRUE")
	case v == False:
		p.WriteString("FALSE")
	case v.IsInt():
		p.WriteString(strconv.FormatInt(v.n, 10))
	case v.Kind() == KindModel:
		p.WriteString(v.Text())
	case v.Kind() == KindString:
		p.WriteString(`"` + escapes.Replace(v.Text()) + `"`)
	case v.Kind() == KindSet:
		p.set(v)
	case v.IsSequence():
		p.list("<<", v.Results(), ", ", ">>")
	case areFields(v.Domain()):
		p.fields(v, " |-> ")
	default:
		p.join("(", v.Len(), " @@ ", ")", func(i int) {
			p.list("", []Value{v.Key(i), v.Results()[i]}, " :> ", "")
		})
	}
}

func areFields(domain Value) bool {
	return !slices.ContainsFunc(domain.Elems(), func(key Value) bool {
		return key.Kind() != KindString || !fieldName().MatchString(key.Text())
	})
}

func (p *printer) fields(v Value, separator string) {
	p.join("[", len(v.object.elems), ", ", "]", func(i int) {
		p.WriteString(v.Key(i).Text() + separator)
		p.value(v.object.elems[i])
	})
}

func (p *printer) set(v Value) {
	if v.Small() {
		p.list("{", v.Elems(), ", ", "}")
		return
	}
	operands := v.object.elems
	if v.Form() != Products {
		s := spellings[v.Form()]
		p.list(s.open, operands, s.between, s.close)
		return
	}
	switch domain := v.object.domain; {
	case areFields(domain):
		p.fields(v, " : ")
	case !slices.ContainsFunc(operands, func(set Value) bool { return set != operands[0] }):
		p.list("[", []Value{domain, operands[0]}, " -> ", "]")
	default:
		p.list("(", operands, ` \X `, ")")
	}
}

var spellings = [...]struct{ open, between, close string }{
	Intervals:     {between: ".."},
	Naturals:      {open: "Nat"},
	Integers:      {open: "Int"},
	Strings:       {open: "STRING"},
	Subsets:       {"(SUBSET ", "", ")"},
	Sequences:     {"Seq(", "", ")"},
	Unions:        {"(", ` \cup `, ")"},
	Intersections: {"(", ` \cap `, ")"},
	Differences:   {"(", ` \ `, ")"},
}

func (p *printer) list(open string, values []Value, between, close string) {
	p.join(open, len(values), between, close, func(i int) { p.value(values[i]) })
}

func (p *printer) join(open string, n int, between, close string, item func(int)) {
	p.WriteString(open)
	for i := 0; i < n && p.Len() <= p.limit; i++ {
		if i > 0 {
			p.WriteString(between)
		}
		item(i)
	}
	p.WriteString(close)
}
