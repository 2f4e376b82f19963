package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"sync/atomic"
	"syscall"
	"time"

	"ctlk/internal/check"
	"ctlk/internal/ir"
)

// A job is a command's work, on a goroutine of its own. The main goroutine
// enforces the limits and does all output. It can therefore end on time even
// while the work is in a part that cannot be interrupted, such as parsing.
type job struct {
	ctx      context.Context
	memory   byteSize
	events   chan func()
	progress atomic.Pointer[check.Progress]
}

// A stoppedError says that a limit or the user ended the work.
type stoppedError struct{ error }

// stopped classifies an error from package check.
func stopped(err error) error {
	if _, faulty := errors.AsType[ir.Diagnostics](err); faulty || err == nil {
		return err
	}
	return stoppedError{err}
}

// grace is how long the work has to notice that it should stop.
const grace = 300 * time.Millisecond

// run does the work within the limits.
func (l *limitFlags) run(work func(*job) error) error {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	j := &job{ctx: ctx, memory: l.maxMemory(), events: make(chan func())}
	j.progress.Store(&check.Progress{Phase: "read"})
	debug.SetMemoryLimit(int64(j.memory) / 10 * 9)
	if l.timeout > 0 {
		defer time.AfterFunc(time.Duration(l.timeout), func() { cancel(fmt.Errorf("the time limit of %v was reached", &l.timeout)) }).Stop()
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(signals)

	done := make(chan error, 1)
	go func() {
		defer func() {
			if r := recover(); r != nil {
				done <- stoppedError{fmt.Errorf("a fault in ctlk stopped the work; please report it with the model: %v", r)}
			}
		}()
		done <- work(j)
	}()

	line := newProgressLine()
	defer line.erase()
	ticks := time.NewTicker(50 * time.Millisecond)
	defer ticks.Stop()
	cancelled, abandon := ctx.Done(), (<-chan time.Time)(nil)
	for {
		select {
		case err := <-done:
			return err
		case event := <-j.events:
			line.erase()
			event()
		case <-signals:
			cancel(errors.New("interrupted"))
		case <-ticks.C:
			if line.update(j.progress.Load()); memoryInUse() > j.memory {
				cancel(fmt.Errorf("the memory limit of %v was reached", &j.memory))
			}
		case <-cancelled:
			cancelled, abandon = nil, time.After(grace)
		case <-abandon:
			return stoppedError{context.Cause(ctx)}
		}
	}
}

// emit has the main goroutine run an event, and waits for that.
func (j *job) emit(event func()) {
	finished := make(chan struct{})
	j.events <- func() {
		defer close(finished)
		event()
	}
	<-finished
}

// open explores a model within what is left of the memory.
func (j *job) open(system *ir.System) (*check.Checker, error) {
	if memoryInUse() > j.memory/4 {
		debug.FreeOSMemory()
	}
	checker, err := check.Open(j.ctx, system, check.Options{
		MaxBytes: max(1, int64(j.memory-memoryInUse())/4*3),
		Progress: func(p check.Progress) { j.progress.Store(&p) },
	})
	return checker, stopped(err)
}
