package explorer

import (
	"context"
	"maps"
	"net/http"
	"slices"
	"sync"

	"ctlk/ctlk"
)

// Replaying a run holds whole states for a batch of steps, each with at most so many names.
const (
	batchSteps = 64
	mostNames  = 20_000
)

// A runCache has the latest run that was replayed, since the next request most often shares its beginning.
type runCache struct {
	mutex sync.Mutex
	steps []step
	run   *ctlk.Run
}

func sameStep(a, b step) bool {
	return slices.Equal(a.Actions, b.Actions) && maps.Equal(a.Values, b.Values)
}

// shared returns the part of the cached run that begins the steps too.
func (c *runCache) shared(steps []step) *ctlk.Run {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	n := 0
	for n < min(len(steps), c.run.Len()) && sameStep(steps[n], c.steps[n]) {
		n++
	}
	return c.run.Prefix(n)
}

// replay returns as much of a run as the model allows.
func (c *runCache) replay(ctx context.Context, steps []step) (run *ctlk.Run, err error) {
	run = c.shared(steps)
	values := map[string]string{}
	for _, s := range steps[:run.Len()] {
		maps.Copy(values, s.Values)
	}
	for batch := range slices.Chunk(steps[run.Len():], batchSteps) {
		whole := make([]ctlk.Step, len(batch))
		for i, s := range batch {
			maps.Copy(values, s.Values)
			if len(values) > mostNames {
				return nil, tooMuch("variables", mostNames)
			}
			whole[i] = stepWith(s.Actions, values)
		}
		wanted := run.Len() + len(batch)
		run, err = run.Extend(ctx, whole...)
		if err != nil {
			return nil, err
		}
		c.keep(steps, run)
		if run.Len() < wanted {
			break
		}
	}
	return run, nil
}

func (c *runCache) keep(steps []step, run *ctlk.Run) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.steps, c.run = steps, run
}

// replayAll is like replay, but refuses a run that is cut short. The page then has yet to hear of a reload.
func (c *runCache) replayAll(ctx context.Context, steps []step) (*ctlk.Run, error) {
	run, err := c.replay(ctx, steps)
	if err == nil && run.Len() < len(steps) {
		return nil, &refusal{http.StatusConflict, "the model does not have this run"}
	}
	return run, err
}
