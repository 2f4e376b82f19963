package explorer

import (
	"context"
	"io/fs"
	"os"
	"sync"
	"time"
)

// watchInterval is how often the files are looked at. Polling sees every way in which editors save.
const watchInterval = 100 * time.Millisecond

// A fileSet is the files that a load has read, as each was before that. A missing one has nil.
type fileSet struct {
	mutex sync.Mutex
	files map[string]fs.FileInfo
}

func (f *fileSet) add(path string) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if _, known := f.files[path]; !known {
		f.files[path], _ = os.Stat(path)
	}
}

func (f *fileSet) changed() bool {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for path, before := range f.files {
		now, _ := os.Stat(path)
		if !sameVersion(before, now) {
			return true
		}
	}
	return false
}

func sameVersion(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == b
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}

// watch loads the model, and loads it again after each change to its files.
func (s *Server) watch(ctx context.Context) {
	for ctx.Err() == nil {
		files := &fileSet{files: map[string]fs.FileInfo{}}
		unchanged, stop := context.WithCancel(ctx)
		go every(unchanged, watchInterval, func() {
			if files.changed() {
				stop()
			}
		})
		s.load(ctx, unchanged, files.add)
		<-unchanged.Done()
		stop()
	}
}

// load replaces the session, or else shows why not. It gives up if the files change meanwhile.
func (s *Server) load(ctx, unchanged context.Context, onRead func(path string)) {
	b := s.board
	b.update(func() { b.status.Progress = "reading" })
	next := newSession(ctx, b, &s.options)
	err := s.options.bounded(unchanged, 0, func(ctx context.Context) error { return next.open(ctx, onRead) })
	if err != nil {
		next.close()
	}
	if err != nil && unchanged.Err() != nil {
		return
	}
	b.update(func() {
		b.status.Progress, b.status.Error = "", ""
		if err != nil {
			b.status.Error = err.Error()
			return
		}
		if b.current != nil {
			b.current.close()
		}
		b.current = next
		next.status.Version = b.status.Revision
	})
}
