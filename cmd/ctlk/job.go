package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"ctlk/kripke"
	"ctlk/lang"
)

// A job is a command's work, on a goroutine of its own. The main goroutine
// enforces the limits. It can therefore end on time even while the work is in
// a part that cannot be interrupted, such as parsing.
type job struct {
	ctx    context.Context
	memory byteSize
	start  time.Time

	structure atomic.Pointer[kripke.Structure] // nil while the model is read
	label     atomic.Pointer[string]           // nil if the structure's phase is the job's
	early     heldText                         // shown if the search for the states takes long
}

// A stoppedError says that a limit or the user ended the work.
type stoppedError struct{ error }

func (e stoppedError) Unwrap() error { return e.error }

// stopped classifies an error from package kripke or ctlk.
func stopped(err error) error {
	if err == nil || lang.Problems(err) != nil {
		return err
	}
	return stoppedError{err}
}

func wasStopped(err error) bool {
	_, is := errors.AsType[stoppedError](err)
	return is
}

const (
	grace = 300 * time.Millisecond // for the work to notice that it should stop
	tick  = 20 * time.Millisecond
)

// run does the work within the limits.
func (l *limitFlags) run(work func(*job) error) error {
	deadline := l.deadline()
	terminal.hurryAt(deadline.Done())
	ctx, cancel := context.WithCancelCause(deadline)
	defer cancel(nil)
	j := &job{ctx: ctx, memory: l.maxMemory(), start: time.Now()}
	j.releaseIfTight()
	debug.SetMemoryLimit(int64(j.memory) / 10 * 9)

	done := make(chan error, 1)
	go func() { done <- j.do(work) }()
	defer terminal.showProgress("")
	ticks := time.NewTicker(tick)
	defer ticks.Stop()
	// Ticks are counted, so that time in which the process did not run is not held against the work.
	for left := grace; left > 0; {
		select {
		case err := <-done:
			return err
		case <-ticks.C:
		}
		if memoryInUse() > j.memory {
			cancel(fmt.Errorf("the memory limit of %v was reached", &j.memory))
		}
		if ctx.Err() != nil {
			left -= tick
		} else {
			j.showProgress()
		}
	}
	return stoppedError{context.Cause(ctx)}
}

// deadline ends at the time limit, or at an interrupt. It outlasts the work, since it also covers the output.
func (l *limitFlags) deadline() context.Context {
	ctx, cancel := context.WithCancelCause(interruption())
	late := fmt.Errorf("the time limit of %v was reached", &l.timeout)
	time.AfterFunc(cmp.Or(time.Duration(l.timeout), math.MaxInt64), func() { cancel(late) })
	return ctx
}

// interruption ends at the first signal to stop.
var interruption = sync.OnceValue(func() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		cancel(errors.New("interrupted"))
		// Signals often come in pairs. One that comes much later is left to kill the process.
		time.Sleep(2 * time.Second)
		signal.Stop(signals)
	}()
	return ctx
})

func (j *job) do(work func(*job) error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = stoppedError{fmt.Errorf("a fault in ctlk stopped the work; please report it with the model: %v", r)}
		}
	}()
	return work(j)
}

// releaseIfTight keeps free memory, such as what package startup has left, from counting against the limit.
func (j *job) releaseIfTight() {
	if memoryInUse() > j.memory/8 {
		debug.FreeOSMemory()
	}
}

// memoryForStates is most of what is left under the limit.
func (j *job) memoryForStates() int64 {
	j.releaseIfTight()
	return max(1, int64(j.memory-memoryInUse())/4*3)
}
