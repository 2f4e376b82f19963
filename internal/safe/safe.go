// Package safe keeps a user's text from acting on a terminal.
//
// Any text goes in. It comes out with an escape such as \u202e in place of each
// character that would move the cursor, send a command or reorder the line.
package safe

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// acts reports whether a terminal may do something with r other than show it.
func acts(r rune) bool {
	if r < utf8.RuneSelf {
		return unicode.IsControl(r)
	}
	return r == 0xfffe || r == 0xffff || unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Line returns text that stays on one line. A tab becomes a space.
func Line(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, acts) {
		return text
	}
	var line strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == '\t':
			line.WriteByte(' ')
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&line, `\x%02x`, text[0])
		case acts(r):
			fmt.Fprintf(&line, `\u%04x`, r)
		default:
			line.WriteRune(r)
		}
		text = text[size:]
	}
	return line.String()
}

// Text is like Line, but keeps line feeds.
func Text(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = Line(line)
	}
	return strings.Join(lines, "\n")
}

// NewEncoder returns a JSON encoder whose output is safe to show. A reader of
// the JSON gets every string back unchanged.
func NewEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(jsonWriter{w})
	encoder.SetEscapeHTML(false)
	return encoder
}

// Marshal is like json.Marshal, with a NewEncoder.
func Marshal[T any](value T) ([]byte, error) {
	var text bytes.Buffer
	err := NewEncoder(&text).Encode(value)
	return bytes.TrimSpace(text.Bytes()), err
}

// WriteJSON writes a value, indented, with a NewEncoder.
func WriteJSON[T any](w io.Writer, value T) error {
	encoder := NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// A jsonWriter takes a whole JSON value in each call. The characters that it
// escapes can only be in strings, where the escapes mean the same.
type jsonWriter struct{ out io.Writer }

func (w jsonWriter) Write(value []byte) (int, error) {
	escaped := value
	if bytes.ContainsFunc(value, func(r rune) bool { return r != '\n' && acts(r) }) {
		escaped = []byte(Text(string(value)))
	}
	if _, err := w.out.Write(escaped); err != nil {
		return 0, err
	}
	return len(value), nil
}
