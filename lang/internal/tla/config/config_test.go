package config

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/ir"
)

func showValues(values []Value) string {
	var texts []string
	for _, v := range values {
		texts = append(texts, showValue(v))
	}
	return strings.Join(texts, " ")
}

func showValue(v Value) string {
	switch {
	case v.IsSet:
		return "{" + showValues(v.Elems) + "}"
	case v.IsTuple:
		return "<" + showValues(v.Items) + ">"
	case v.String != nil:
		return fmt.Sprintf("%q", *v.String)
	case v.Word != nil:
		return v.Word.Text
	}
	return strings.TrimSuffix(v.Number+":"+v.UpTo, ":")
}

func parsed(text string) string {
	file, err := Parse(&ir.Source{Name: "f", Text: text})
	if err != nil {
		message, _, _ := strings.Cut(err.(ir.Diagnostics)[0].Headline(), ";")
		return message
	}
	var parts []string
	for _, section := range file.Sections {
		parts = append(parts, section.Keyword, section.Deadlock)
		for _, name := range section.Names {
			parts = append(parts, name.Text)
		}
		for _, c := range section.Constants {
			parts = append(parts, c.Name.Text, showValues(c.Args), c.Sign)
			if c.Module != nil {
				parts = append(parts, "in", c.Module.Text)
			}
			parts = append(parts, showValue(c.Value)+";")
		}
	}
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

var files = map[string]string{
	"": "",
	"INIT I (* no *) NEXT N \\* no\nINVARIANTS A, B I!C PROPERTIES": "INIT I NEXT N INVARIANT A B I!C PROPERTY",
	"ACTION_CONSTRAINTS A CONSTRAINTS B CHECK_DEADLOCK FALSE":       "ACTION_CONSTRAINT A CONSTRAINT B FALSE",
	`CONSTANTS N = -3, S = {a, "INIT", {}, ""} T = <<1..2, <<>>>>`:  `N = -3; S = {a "INIT" {} ""}; T = <1:2 <>>;`,
	`CONSTANT A <- B C <- [M] D F(1, a) = 2 ++ <- \o`:               `A <- B; C <- in M D; F 1 a = 2; ++ <- \o;`,
	"CONSTANT N = ":       "f:1:14: unexpected end of the text",
	"CONSTANT N = {1 2}":  `f:1:17: unexpected "2"`,
	"Spec":                `f:1:1: unexpected "Spec"`,
	"CHECK_DEADLOCK no":   `f:1:16: unexpected "no"`,
	"CONSTANT N = \"open": "f:1:14: this string has no closing quote on its line",
}

func TestFiles(t *testing.T) {
	for text, want := range files {
		if got := parsed(text); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
	if !slices.Contains(slices.Collect(Keywords()), "INVARIANTS") {
		t.Error("INVARIANTS is not among the keywords")
	}
}

func TestNestingLimit(t *testing.T) {
	nested := func(pairs int, inner string) error {
		text := `<<"{", {}, <<>>, ` + strings.Repeat("{<<", pairs) + inner + strings.Repeat(">>}", pairs) + ">>"
		_, err := ParseValue(&ir.Source{Text: text})
		return err
	}
	if err := nested(999, "{}"); err != nil {
		t.Error(err)
	}
	if err := nested(1000, ""); err == nil || !strings.Contains(err.Error(), "nested over 2000 deep") {
		t.Errorf("got %v", err)
	}
}

func FuzzParse(f *testing.F) {
	for text := range files {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := Parse(&ir.Source{Text: text}); err != nil && err.(ir.Diagnostics)[0].Pos.Source == nil {
			t.Errorf("this has no position: %v", err)
		}
	})
}
