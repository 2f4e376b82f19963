package main

import (
	"fmt"
	"os"
	"time"

	"golang.org/x/term"

	"ctlk/internal/check"
	"ctlk/internal/report"
)

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func takesEscapes(file *os.File) bool { return isTerminal(file) && os.Getenv("TERM") != "dumb" }

// A stream remembers a failed write, so that a report need not check each line.
type stream struct {
	file *os.File
	err  error
}

var stdout, stderr = &stream{file: os.Stdout}, &stream{file: os.Stderr}

func (s *stream) Write(data []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.file.Write(data)
	}
	return n, s.err
}

func (s *stream) page() report.Page {
	return report.Page{Out: s, Colour: takesEscapes(s.file) && os.Getenv("NO_COLOR") == ""}
}

// A progressLine shows on a terminal what is taking the time, after the first second.
type progressLine struct {
	enabled, shown bool
	start          time.Time
}

func newProgressLine() *progressLine {
	return &progressLine{enabled: takesEscapes(os.Stderr), start: time.Now()}
}

func (l *progressLine) update(p *check.Progress) {
	if elapsed := time.Since(l.start); l.enabled && p != nil && elapsed >= time.Second {
		text := fmt.Sprintf("%s: %.0f s", report.Clean(report.Shorten(p.Phase, 40)), elapsed.Seconds())
		if p.Nodes > 0 {
			text += fmt.Sprintf(", %d nodes", p.Nodes)
		}
		fmt.Fprint(os.Stderr, "\r"+text+"\x1b[K")
		l.shown = true
	}
}

func (l *progressLine) erase() {
	if l.shown {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
		l.shown = false
	}
}
