package main

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"ctlk/internal/safe"
	"ctlk/kripke"
)

const (
	progressAfter = time.Second
	earlyAfter    = 3 * time.Second
)

// phase names work that is not the engine's for the progress line. No name hides the line.
func (j *job) phase(name string) { j.label.Store(&name) }

// showProgress tells on standard error what is taking the time.
func (j *job) showProgress() {
	elapsed := time.Since(j.start)
	if elapsed < progressAfter {
		return
	}
	stats := kripke.Stats{Phase: "read"}
	if structure := j.structure.Load(); structure != nil {
		stats = structure.Stats()
	}
	if label := j.label.Load(); label != nil {
		stats = kripke.Stats{Phase: *label}
	}
	if elapsed >= earlyAfter && !stats.Explored {
		j.early.release()
	}
	if takesEscapes(os.Stderr) {
		terminal.showProgress(progressText(stats, elapsed))
	}
}

func progressText(stats kripke.Stats, elapsed time.Duration) string {
	if stats.Phase == "" {
		return ""
	}
	parts := []string{fmt.Sprintf("%.30s: %.0f s", safe.Line(stats.Phase), elapsed.Seconds())}
	if stats.States != nil && !stats.Explored {
		parts = append(parts, brief(stats.States)+" states")
	}
	if stats.Nodes > 0 {
		parts = append(parts, fmt.Sprint(stats.Nodes, " nodes"))
	}
	return strings.Join(parts, ", ")
}

// heldText keeps early failures back, since a search that ends soon reports them in their turn.
type heldText struct {
	mutex sync.Mutex
	text  bytes.Buffer
}

func (h *heldText) Write(data []byte) (int, error) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return h.text.Write(data)
}

func (h *heldText) release() {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.text.Len() > 0 {
		fmt.Fprintf(stderr, "Found so far:\n%s\nThe search goes on. Ctrl-C ends it, as --fail-fast would.\n\n", &h.text)
		h.text.Reset()
	}
}
