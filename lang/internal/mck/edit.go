package mck

import (
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"ctlk/internal/ir"
)

// An editor changes parts of a file, and leaves its layout and comments alone.
type editor struct {
	text   string
	tokens []lexer.Token
	edits  []edit
}

// An edit puts text in place of the bytes from start up to end.
type edit struct {
	start, end int
	text       string
}

func tokensOf(text string) (all []lexer.Token) {
	tokens := lexicon.Tokens(&ir.Source{Text: text}, &ir.Diagnostics{}, func() {})
	for !tokens.Peek().EOF() {
		all = append(all, *tokens.Next())
	}
	return all
}

func newEditor(text string) *editor { return &editor{text: text, tokens: tokensOf(text)} }

// at returns the number of the first token that starts at an offset or later.
func (e *editor) at(offset int) int {
	return sort.Search(len(e.tokens), func(i int) bool { return e.tokens[i].Pos.Offset >= offset })
}

// word is empty past the last token.
func (e *editor) word(token int) string {
	if token < 0 || token >= len(e.tokens) {
		return ""
	}
	return e.tokens[token].Value
}

func (e *editor) start(token int) int { return e.tokens[token].Pos.Offset }

// end allows for a token that is not spelt as its value is: ∧, or a string in curly quotes.
func (e *editor) end(token int) int {
	rest, value := e.text[e.start(token):], e.word(token)
	if strings.HasPrefix(rest, value) {
		return e.start(token) + len(value)
	}
	_, length := utf8.DecodeRuneInString(rest)
	if value[0] == '"' {
		length += len(value) - 2
		_, closing := utf8.DecodeRuneInString(rest[length:])
		length += closing
	}
	return e.start(token) + length
}

// closing returns the first token, not before least, at which all brackets from first on are closed.
func (e *editor) closing(first, least int) int {
	depth := 0
	for token := first; ; token++ {
		depth += bracketDepths[e.word(token)]
		if depth == 0 && token >= least {
			return token
		}
	}
}

// span returns the first and the last token of an expression.
func (e *editor) span(x *expr) (first, last int) {
	start, end := x.offset, x.offset
	x.walk(func(inner *expr) { start, end = min(start, inner.offset), max(end, inner.offset) })
	first = e.at(start)
	last = e.closing(first, e.at(end))
	if e.word(last+1) == "(" && e.word(last+2) == ")" {
		last += 2
	}
	return first, last
}

func (e *editor) replace(first, last int, text string) {
	e.edits = append(e.edits, edit{e.start(first), e.end(last), text})
}

func (e *editor) insert(offset int, text string) {
	e.edits = append(e.edits, edit{offset, offset, text})
}

// remove also takes out the space that follows, or the line if it has nothing else.
func (e *editor) remove(first, last int) {
	start, end := e.start(first), e.end(last)
	rest, _, _ := strings.Cut(e.text[end:], "\n")
	if before := e.lineBefore(start); strings.TrimSpace(before+rest) == "" {
		start, end = start-len(before), min(len(e.text), end+len(rest)+1)
	} else {
		end += len(rest) - len(strings.TrimLeft(rest, " "))
	}
	e.edits = append(e.edits, edit{start, end, ""})
}

// after returns the offset after a token, and after any comment that ends its line.
func (e *editor) after(token int) int {
	rest, _, _ := strings.Cut(e.text[e.end(token):], "\n")
	if trimmed := strings.TrimSpace(rest); trimmed == "" || strings.HasPrefix(trimmed, "--") {
		return e.end(token) + len(rest)
	}
	return e.end(token)
}

func (e *editor) lineBefore(offset int) string {
	return e.text[strings.LastIndexByte(e.text[:offset], '\n')+1 : offset]
}

// indentation returns the space at the start of a token's line.
func (e *editor) indentation(token int) string {
	line := e.lineBefore(e.start(token))
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

// result makes the edits, but for those inside another.
func (e *editor) result() string {
	slices.SortStableFunc(e.edits, func(a, b edit) int {
		if a.start != b.start || a.start == a.end || b.start == b.end {
			return a.start - b.start
		}
		return b.end - a.end
	})
	var out strings.Builder
	done := 0
	for _, change := range e.edits {
		if change.start >= done {
			out.WriteString(e.text[done:change.start] + change.text)
			done = change.end
		} else if change.start == change.end {
			out.WriteString(change.text)
		}
	}
	return out.String() + e.text[done:]
}

const lineWidth = 100

// wrapNew breaks the long lines of a text, but for those that the original has too.
func wrapNew(text, original string) string {
	old := map[string]bool{}
	for line := range strings.SplitSeq(original, "\n") {
		old[line] = true
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if !old[line] {
			lines[i] = wrap(line)
		}
	}
	return strings.Join(lines, "\n")
}

// wrap breaks a line where the fewest brackets are open, and of those places at the last that fits.
func wrap(line string) string {
	const shortest = 30
	ed := newEditor(line)
	margin := line[:len(line)-len(strings.TrimLeft(line, " \t"))] + "    "
	start, room := 0, lineWidth
	for len(ed.tokens) > 0 && ed.end(len(ed.tokens)-1)-start > room {
		best, bestDepth, depth := -1, 0, 0
		for i := range ed.tokens {
			length := ed.start(i) - start
			better := best < 0 || length <= room && depth <= bestDepth
			if length >= shortest && better && ed.canBreakBefore(i) {
				best, bestDepth = i, depth
			}
			depth += bracketDepths[ed.word(i)]
		}
		if best < 0 {
			break
		}
		ed.edits = append(ed.edits, edit{ed.end(best - 1), ed.start(best), "\n" + margin})
		start, room = ed.start(best), lineWidth-len(margin)
	}
	return ed.result()
}

func (e *editor) canBreakBefore(token int) bool {
	leads := slices.Contains([]string{`/\`, `\/`, "else", "->", "observes"}, e.word(token))
	return token > 0 && (leads || e.word(token-1) == ",") && strings.TrimSpace(e.text[e.end(token-1):e.start(token)]) == ""
}
