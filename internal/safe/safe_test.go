package safe

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
)

func TestLine(t *testing.T) {
	for text, want := range map[string]string{
		"plain ~ é ¬ 名 \u00a0\u200d\ufffd": "plain ~ é ¬ 名 \u00a0\u200d\ufffd",
		"a\tb\n\r":                         `a b\u000a\u000d`,
		"\x1b[2J\x1f\x7f":                  `\u001b[2J\u001f\u007f`,
		"\u0080\u009b\u009f":               `\u0080\u009b\u009f`,
		"\u202e\u2066\u200f\u061c":         `\u202e\u2066\u200f\u061c`,
		"\u2028\u2029\ufffe\uffff":         `\u2028\u2029\ufffe\uffff`,
		"a\x9bb\ufffd":                     `a\x9bb` + "\ufffd",
	} {
		if got := Line(text); got != want {
			t.Errorf("Line(%q) = %q, want %q", text, got, want)
		}
	}
	if got, want := Text("a\x1b\n\nb"), "a\\u001b\n\nb"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestJSONIsSafeAndLosesNothing(t *testing.T) {
	const name = "<\x1b\t\n\x7f\u009b\u202e&é"
	var out strings.Builder
	if err := WriteJSON(&out, []string{name}); err != nil {
		t.Fatal(err)
	}
	if want := "[\n  \"" + `<\u001b\t\n\u007f\u009b\u202e&é` + "\"\n]\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
	var back []string
	if err := json.Unmarshal([]byte(out.String()), &back); err != nil || back[0] != name {
		t.Errorf("read back %q, %v", back, err)
	}
	if text, err := Marshal([]string{"\u009b"}); err != nil || string(text) != `["\u009b"]` {
		t.Errorf("got %q, %v", text, err)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("full") }

func TestJSONPassesOnErrors(t *testing.T) {
	if err := WriteJSON(fullDisk{}, 1); err == nil {
		t.Error("the error was lost")
	}
}
