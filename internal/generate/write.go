package generate

import (
	"strings"
)

type isplAgent struct {
	name                  string
	sees, public, private []string
	red                   string
	actions               []string
	protocol, evolution   []string
}

func (a isplAgent) String() string {
	text := "Agent " + a.name + "\n"
	if len(a.sees) > 0 {
		text += "Lobsvars = " + braces(a.sees) + ";\n"
	}
	if len(a.public) > 0 {
		text += isplSection("Obsvars:", a.public...)
	}
	text += isplSection("Vars:", a.private...)
	if a.red != "" {
		text += isplSection("RedStates:", a.red)
	}
	text += "Actions = " + braces(a.actions) + ";\n"
	return text + isplSection("Protocol:", a.protocol...) + isplSection("Evolution:", a.evolution...) + "end Agent\n"
}

func isplSection(head string, lines ...string) string {
	var text strings.Builder
	text.WriteString(head + "\n")
	for _, line := range lines {
		text.WriteString("  " + line + ";\n")
	}
	return text.String() + "end " + strings.TrimSuffix(head, ":") + "\n"
}

func braces(names []string) string { return "{" + strings.Join(names, ", ") + "}" }
