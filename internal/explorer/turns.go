package explorer

import (
	"context"
	"errors"
	"sync"
)

// turns lets quick questions to a model go before slow ones. A slow one is stopped and asked again, and
// keeps the answers to those of its parts that it had finished.
type turns struct {
	gate sync.RWMutex // quick work holds it for reading, and slow work passes it to begin

	mutex sync.Mutex
	stops []context.CancelCauseFunc // of the slow work that has begun
}

var errOvertaken = errors.New("a quicker question came")

func (t *turns) quickly(work func() error) error {
	t.gate.RLock()
	defer t.gate.RUnlock()
	t.mutex.Lock()
	for _, stop := range t.stops {
		stop(errOvertaken)
	}
	t.stops = nil
	t.mutex.Unlock()
	return work()
}

func (t *turns) slowly(ctx context.Context, work func(context.Context) error) error {
	for {
		attempt, stop := context.WithCancelCause(ctx)
		t.gate.Lock()
		t.stops = append(t.stops, stop)
		t.gate.Unlock()
		err := work(attempt)
		stop(nil)
		if !errors.Is(err, errOvertaken) {
			return err
		}
	}
}
