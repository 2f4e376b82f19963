package explorer

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"time"

	"ctlk/ctlk"
	"ctlk/lang"
)

// The bounds on requests, besides Options.Timeout and Options.CheckMemory.
const (
	mostRequests    = 16
	mostHeaderBytes = 32 << 10
	mostBodyBytes   = 4 << 20
	mostTextBytes   = 10_000 // of a formula or a view
	transferTime    = 30 * time.Second
	memoryInterval  = 100 * time.Millisecond
)

// contentPolicy lets the page run no script but its own, and reach no server but this one.
const contentPolicy = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// guard refuses the requests that another site could have made a browser send.
func (s *Server) guard(next http.Handler) http.Handler {
	_, port, _ := net.SplitHostPort(s.listener.Addr().String())
	suffix := strings.TrimSuffix(":"+port, ":80") // browsers leave that port out
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cache-Control", "no-store")
		origin := r.Header.Get("Origin")
		switch {
		case r.Host != "127.0.0.1"+suffix && r.Host != "localhost"+suffix:
			http.Error(w, "foreign Host; use "+s.URL(), http.StatusForbidden)
		case origin != "" && origin != "http://"+r.Host:
			http.Error(w, "foreign Origin", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// A refusal is an error with a status of its own.
type refusal struct {
	status  int
	message string
}

func (r *refusal) Error() string { return r.message }

// A failure is the body of a response that is no answer.
type failure struct {
	Message  string    `json:"message"`
	Problems []problem `json:"problems,omitempty"`
}

type problem struct {
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Message string `json:"message"`
}

func writeFailure(w http.ResponseWriter, err error) {
	status := http.StatusUnprocessableEntity
	if refused, ok := errors.AsType[*refusal](err); ok {
		status = refused.status
	}
	body := failure{Message: err.Error()}
	for _, p := range lang.Problems(err) {
		if !strings.HasPrefix(p.File, "formula ") && p.File != "view" {
			p.Line, p.Column = 0, 0 // it is in the model, not in what the user typed
		}
		body.Problems = append(body.Problems, problem{p.Line, p.Column, p.Message})
	}
	writeJSON(w, status, body)
}

func writeJSON[T any](w http.ResponseWriter, status int, body T) {
	w.Header().Set("Content-Type", "application/json")
	// Both fail only if the page has gone, and then there is no one to tell.
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(transferTime))
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body)
}

// endpoint makes a handler of a question to the model, and keeps it within the bounds.
func endpoint[T any](s *Server, ask func(*session, context.Context, *request) (T, error)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var answer T
		err := s.admit(w, r, func(current *session, q *request) error {
			return s.options.bounded(r.Context(), s.options.Timeout, func(ctx context.Context) (err error) {
				answer, err = ask(current, ctx, q)
				return err
			})
		})
		if err != nil {
			writeFailure(w, err)
			return
		}
		writeJSON(w, http.StatusOK, answer)
	})
}

func (s *Server) admit(w http.ResponseWriter, r *http.Request, work func(*session, *request) error) error {
	select {
	case s.slots <- struct{}{}:
		defer func() { <-s.slots }()
	default:
		return &refusal{http.StatusTooManyRequests, "too many requests are in progress"}
	}
	q, err := readRequest(w, r)
	if err != nil {
		return err
	}
	current := s.board.session()
	if current == nil {
		return &refusal{http.StatusConflict, "no model is loaded"}
	}
	return work(current, q)
}

func readRequest(w http.ResponseWriter, r *http.Request) (*request, error) {
	if kind, _, _ := strings.Cut(r.Header.Get("Content-Type"), ";"); kind != "application/json" {
		return nil, &refusal{http.StatusUnsupportedMediaType, "a request must be application/json"}
	}
	// Only once the body is read to its end does the server notice that the page has cancelled.
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, mostBodyBytes))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return nil, tooMuch("bytes", mostBodyBytes)
	}
	q := request{View: ctlk.Observational}
	if err = errors.Join(err, json.Unmarshal(body, &q)); err != nil {
		return nil, &refusal{http.StatusBadRequest, "cannot read the request: " + err.Error()}
	}
	switch {
	case len(q.Run) > mostSteps:
		return nil, tooMuch("steps", mostSteps)
	case max(len(q.Formula), len(q.Agent)) > mostTextBytes:
		return nil, tooMuch("bytes in a formula", mostTextBytes)
	}
	return &q, nil
}

func tooMuch(what string, limit int) error {
	return &refusal{http.StatusRequestEntityTooLarge, fmt.Sprintf("a request can have at most %d %s", limit, what)}
}

var errTimeLimit = errors.New("the time limit was reached; --timeout raises it")

// bounded does work within the memory, and within a time unless that is 0. A panic becomes its error.
func (o *Options) bounded(ctx context.Context, limit time.Duration, work func(context.Context) error) (err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	if limit > 0 {
		defer time.AfterFunc(limit, func() { cancel(errTimeLimit) }).Stop()
	}
	go every(ctx, memoryInterval, func() {
		if err := o.CheckMemory(); err != nil {
			cancel(err)
		}
	})
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("a fault in ctlk stopped the work; please report it with the model: %v", r)
		}
	}()
	return work(ctx)
}

// every calls a function at intervals until the context ends.
func every(ctx context.Context, interval time.Duration, call func()) {
	ticks := time.NewTicker(interval)
	defer ticks.Stop()
	for {
		select {
		case <-ticks.C:
			call()
		case <-ctx.Done():
			return
		}
	}
}
