package draw

import (
	"fmt"
	"slices"
	"strings"
)

// An edge's label has at most this many lines, each with at most this many alternatives.
const (
	mostActionLines  = 4
	mostAlternatives = 3
)

// actionLines writes actions briefly, with a line for each agent or each declared action:
// "A.Yes|No", "Die(1)|(2)". It reports whether it had to leave some out.
func actionLines(actions []string) (lines []string, cut bool) {
	var heads []string
	tails := map[string][]string{}
	for _, action := range actions {
		split := strings.Index(action, "(")
		if split < 0 {
			split = strings.LastIndex(action, ".") + 1
		}
		if split == 0 {
			split = len(action)
		}
		head := action[:split]
		if tails[head] == nil {
			heads = append(heads, head)
		}
		tails[head] = append(tails[head], action[split:])
	}
	for i, head := range heads {
		if i == mostActionLines {
			return append(lines, fmt.Sprintf("and %d more", len(heads)-i)), true
		}
		alternatives := tails[head]
		if len(alternatives) > mostAlternatives {
			alternatives, cut = []string{alternatives[0], fmt.Sprintf("%d more", len(alternatives)-1)}, true
		}
		lines = append(lines, head+strings.Join(alternatives, " | "))
	}
	return lines, cut
}

// ownActions returns those of an edge's actions that the agent of Request.As takes, or else all of them.
func ownActions(l *Listing, actions []string) []string {
	own := slices.DeleteFunc(slices.Clone(actions), func(action string) bool {
		return l.As == nil || !strings.HasPrefix(action, l.As.Name+".")
	})
	if len(own) == 0 {
		return actions
	}
	return own
}
