package ir

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Errorf returns a fault in the input that has no position, as Diagnostics.
func Errorf(format string, args ...any) error {
	return Diagnostics{{Message: fmt.Sprintf(format, args...)}}
}

// Unknown returns the error for a name that is not among those known, such as "agent" "P3".
func Unknown(kind, name string, known []string) error {
	const mostListed = 12
	advice := Suggest(name, slices.Values(known))
	if len(known) > mostListed {
		known = append(known[:mostListed:mostListed], "...")
	}
	if advice == "" && len(known) > 0 {
		advice = "; it has " + strings.Join(known, ", ")
	}
	return Errorf("the model has no %s %s%s", kind, name, advice)
}

// FindAgent returns the agent that a user names, with any spaces. In a language
// without agents, the name is a view.
func (s *System) FindAgent(name string) (*Agent, error) {
	if syntax, hasViews := s.Syntax.(ViewSyntax); hasViews {
		return syntax.ParseView(&Source{Name: "view", Text: RepairUTF8([]byte(name))})
	}
	names := Names(s.Agents)
	i := slices.Index(names, strings.ReplaceAll(name, " ", ""))
	if i < 0 {
		return nil, Unknown("agent", name, names)
	}
	return s.Agents[i], nil
}

var formulaLineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u2028", "\n", "\u2029", "\n")

// ParseFormula reads a formula that a user gives apart from the model, as a spec with that name.
func (s *System) ParseFormula(name, text string, view View) (*Spec, error) {
	source := &Source{Name: "formula " + name, Text: formulaLineEnds.Replace(RepairUTF8([]byte(text)))}
	spec, err := s.Syntax.ParseSpec(source)
	if err != nil {
		return nil, err
	}
	spec.Name, spec.View = name, view
	return spec, nil
}

// RepairUTF8 reads each byte that is not UTF-8 as Windows-1252, which includes Latin-1.
func RepairUTF8(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}
