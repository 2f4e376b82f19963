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

func page(file *os.File) report.Page {
	return report.Page{Out: file, Colour: takesEscapes(file) && os.Getenv("NO_COLOR") == ""}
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
		fmt.Fprintf(os.Stderr, "\r%s: %.0f s, %d nodes\x1b[K", report.Clean(report.Shorten(p.Phase, 40)), elapsed.Seconds(), p.Nodes)
		l.shown = true
	}
}

func (l *progressLine) erase() {
	if l.shown {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
		l.shown = false
	}
}
