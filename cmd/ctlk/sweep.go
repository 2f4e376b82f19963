package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync"
	"time"

	"ctlk/ctlk"
	"ctlk/internal/safe"
	"ctlk/lang"
)

// checkOrSweep sweeps if -D gives a range or a list, which depends on the model's language.
func (f *checkFlags) checkOrSweep(path string) error {
	if !maySweep(f.defines) {
		return f.check(path)
	}
	var language lang.Language
	err := f.limits.run(func(*job) (err error) {
		language, f.text, err = readOnce(path)
		return err
	})
	if err != nil {
		return err
	}
	g, err := parseGrid(f.defines, language)
	switch {
	case err != nil:
		return err
	case g.isSweep():
		return f.sweep(path, g)
	}
	return f.check(path)
}

// readOnce keeps a model's bytes, so that every run has the same, even from a pipe.
func readOnce(path string) (lang.Language, []byte, error) {
	file := os.Stdin
	if path != "-" {
		opened, err := os.Open(path)
		if err != nil {
			return "", nil, fmt.Errorf("cannot read %s: %w", path, withoutPath(err))
		}
		defer opened.Close()
		file = opened
	}
	var text bytes.Buffer
	language, err := lang.Detect(sourceName(path), io.TeeReader(file, &text))
	return language, text.Bytes(), err
}

// sweep checks each combination in turn, each within the limits.
func (f *checkFlags) sweep(path string, g grid) error {
	messages := &distinctWriter{out: stderr, seen: map[string]bool{}}
	options := f.reportOptions()
	if !f.json {
		options.NoTraces, options.Warnings = true, ctlk.Output{Writer: messages}
	}
	table := newSweepTable(stdout, g)
	overall := allAsExpected
	for number := range g.size() {
		if interruption().Err() != nil || stdout.failure() != nil {
			overall = overall.combine(undecided)
			break
		}
		flags, point := f.modelFlags, g.point(number)
		flags.defines = g.defines(point)
		debug.FreeOSMemory() // so that one run's garbage does not count against the next
		start := time.Now()
		run := f.run(flags, path, options)
		if !f.json {
			table.add(point, run, time.Since(start))
		} else if err := writeSweepLine(g, point, run); err != nil {
			return err
		}
		outcome := conclude(run.outcome(), messages)
		overall = overall.combine(outcome)
		if f.failFast && outcome == notAsExpected {
			break
		}
	}
	table.finish()
	return overall
}

// writeSweepLine writes the object of a single run, with the field "constants" added.
func writeSweepLine(g grid, point []string, run checkRun) error {
	if !run.hasResults() {
		return nil
	}
	constants := map[string]string{}
	for i, a := range g {
		constants[a.name] = point[i]
	}
	field, err := safe.Marshal(constants)
	if err != nil {
		return err
	}
	object, err := run.object().MarshalJSON()
	if err != nil {
		return err
	}
	line := fmt.Sprintf(`{"constants":%s,%s`, field, object[1:])
	return safe.NewEncoder(stdout).Encode(json.RawMessage(line))
}

// A distinctWriter drops a message that it has written before, as most runs of a sweep have the same.
type distinctWriter struct {
	out   io.Writer
	mutex sync.Mutex
	seen  map[string]bool
}

func (w *distinctWriter) Write(message []byte) (int, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.seen[string(message)] {
		return len(message), nil
	}
	w.seen[string(message)] = true
	return w.out.Write(message)
}
