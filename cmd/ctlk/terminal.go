package main

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"sync"
	"time"

	"golang.org/x/term"

	"ctlk/ctlk"
)

func takesEscapes(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// A screen is what standard output and standard error share.
type screen struct {
	mutex         sync.Mutex
	progressShown bool
	hurry         <-chan struct{} // closed at the time limit, or by an interrupt
}

// A stream is safe for concurrent use. It remembers a failed write, so that a report need not check each line.
type stream struct {
	*screen
	file *os.File
	err  error
}

var (
	terminal = &screen{}
	stdout   = &stream{screen: terminal, file: os.Stdout}
	stderr   = &stream{screen: terminal, file: os.Stderr}
)

// patience is how long a stream waits for its reader once the command is to stop.
const patience = 400 * time.Millisecond

var errUnread = stoppedError{errors.New("the output is incomplete: it was not being read when the command had to stop")}

func (s *stream) Write(data []byte) (int, error) {
	const piece = 1 << 14 // small enough that a slow reader shows progress
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.eraseProgress()
	for chunk := range slices.Chunk(data, piece) {
		if s.err != nil {
			break
		}
		own := bytes.Clone(chunk)
		s.err = s.await(func() error {
			_, err := s.file.Write(own)
			return err
		})
	}
	if s.err != nil {
		return 0, s.err
	}
	return len(data), nil
}

// await makes a call that needs a reader. In a hurry it may give up, and leave the call blocked for good.
func (s *screen) await(call func() error) error {
	done := make(chan error, 1)
	go func() { done <- call() }()
	select {
	case err := <-done:
		return err
	case <-s.hurry:
	}
	// Short waits are counted, so that time in which the process did not run is not held against the reader.
	const waits = 10
	for range waits {
		select {
		case err := <-done:
			return err
		case <-time.After(patience / waits):
		}
	}
	return errUnread
}

// failure returns the error of the first write that failed.
func (s *stream) failure() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.err
}

func (s *stream) output(full bool) ctlk.Output {
	return ctlk.Output{Writer: s, Colour: takesEscapes(s.file) && os.Getenv("NO_COLOR") == "", Full: full}
}

func (s *screen) hurryAt(signal <-chan struct{}) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.hurry = signal
}

// showProgress replaces the progress line. Empty text removes it. It waits for no other write.
func (s *screen) showProgress(text string) {
	if !s.mutex.TryLock() {
		return
	}
	defer s.mutex.Unlock()
	if text == "" {
		s.eraseProgress()
		return
	}
	os.Stderr.WriteString("\r" + text + "\x1b[K")
	s.progressShown = true
}

func (s *screen) eraseProgress() {
	if s.progressShown {
		os.Stderr.WriteString("\r\x1b[K")
		s.progressShown = false
	}
}
