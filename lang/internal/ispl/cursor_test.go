package ispl

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/ir"
	"ctlk/lang/internal/scan"
)

func TestUnreadTextHasTheScannersTokens(t *testing.T) {
	pieces := slices.Concat(lexicon.Operators, strings.Fields(`( ( . a Z_9 é 0 42 and ∧ -- \`),
		[]string{" ", " ", "\n", "\t"})
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		source := &ir.Source{}
		for range 12 {
			source.Text += pieces[random.IntN(len(pieces))]
		}
		var errs ir.Diagnostics
		whole := lexicon.Skim(source, &errs, func(*scan.Recent, string) int { return 0 })
		p := newParser(lexicon.Skim(source, &errs, plainLength))
		for !p.atEOF() || !whole.Peek().EOF() {
			after := p.ahead(1)
			if got, want := p.advance().full(), *whole.Next(); got != want || after != p.next {
				t.Fatalf("%q: got %#v, want %#v", source.Text, got, want)
			}
		}
	}
}

func TestConditionsStayUnread(t *testing.T) {
	for text, want := range map[string]string{
		"p if (a and b) or c;": "a and b) or ",
		"x = 1 and y = 2;":     " y = ",
		"A.x = 1 -- why":       "x = 1 ",
	} {
		tokens := lexicon.Skim(&ir.Source{Text: text}, new(ir.Diagnostics), plainLength)
		for !tokens.Peek().EOF() && tokens.Peek().Type != scan.Unread {
			tokens.Next()
		}
		if got := tokens.Peek().Value; got != want {
			t.Errorf("%s: %q is unread, want %q", text, got, want)
		}
	}
}
