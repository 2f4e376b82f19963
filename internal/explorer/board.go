package explorer

import (
	"net/http"
	"slices"
	"strconv"
	"sync"
	"time"
)

// longestPoll is how long a request for the status waits for a change.
const longestPoll = 20 * time.Second

// A status is all that the page shows whatever its run.
type status struct {
	Revision int64        `json:"revision"`
	Name     string       `json:"name"`
	Progress string       `json:"progress"` // of a load, if one is going on
	Error    string       `json:"error"`    // that ended the latest load
	Model    *modelStatus `json:"model"`    // the latest that loaded, if any did
}

type modelStatus struct {
	Version   int64        `json:"version"` // the revision at which it loaded
	States    string       `json:"states"`  // a number would lose digits in the page
	Variables []string     `json:"variables"`
	Places    []string     `json:"places"`
	Agents    []string     `json:"agents"`
	Views     bool         `json:"views"`
	Warnings  []string     `json:"warnings"`
	Specs     []specStatus `json:"specs"`
}

// A board holds the status, and tells those who wait of each change.
type board struct {
	mutex   sync.Mutex
	status  status
	current *session
	changed chan struct{}
}

func newBoard(name string) *board {
	// A page that outlives one server must see the revisions of the next as new.
	first := status{Revision: time.Now().UnixMilli(), Name: name, Progress: "reading"}
	return &board{status: first, changed: make(chan struct{})}
}

// update makes a change to the board or to a session's status.
func (b *board) update(change func()) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.status.Revision++
	change()
	close(b.changed)
	b.changed = make(chan struct{})
}

func (b *board) session() *session {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.current
}

// read returns a copy of the status, and a channel that closes when that is out of date.
func (b *board) read() (status, <-chan struct{}) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	copied := b.status
	if b.current != nil {
		copied.Model = new(b.current.status)
		copied.Model.Specs = slices.Clone(copied.Model.Specs)
	}
	return copied, b.changed
}

// status answers as soon as the revision is not the one that the page has seen.
func (s *Server) status(w http.ResponseWriter, r *http.Request) {
	latest, changed := s.board.read()
	if r.URL.Query().Get("seen") == strconv.FormatInt(latest.Revision, 10) {
		select {
		case <-changed:
		case <-time.After(longestPoll):
		case <-r.Context().Done():
		}
		latest, _ = s.board.read()
	}
	writeJSON(w, http.StatusOK, latest)
}
