package explorer

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"ctlk/kripke"
	"ctlk/lang"
)

// hardFormula is for huge.mck. It says that a number is prime, which no decision diagram shows while a test waits.
const hardFormula = "Knows A x * y /= 576460752303423433"

// patience is how long a test waits for what must happen, before it fails.
const patience = 40 * time.Second

// A site is a running server, with a copy of a model of its own.
type site struct {
	*Server
	t    *testing.T
	path string
}

// serve takes a file of testdata. Changes may adjust the options.
func serve(t *testing.T, name string, changes ...func(*Options)) site {
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return serveText(t, name, string(text), changes...)
}

func serveText(t *testing.T, name, text string, changes ...func(*Options)) site {
	s := site{t: t, path: filepath.Join(t.TempDir(), name)}
	if err := os.CopyFS(filepath.Dir(s.path), os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	s.write(text)
	options := Options{Name: name, CheckMemory: func() error { return nil }}
	options.Load = func(onRead func(string)) (*kripke.Structure, error) {
		model, err := lang.Load(s.path, lang.Options{OnRead: onRead})
		if err != nil {
			return nil, err
		}
		return kripke.New(model, kripke.Options{}), nil
	}
	for _, change := range changes {
		change(&options)
	}
	server, err := Listen(0, options)
	if err != nil {
		t.Fatal(err)
	}
	s.Server = server
	ended := make(chan error)
	go func() { ended <- server.Serve(t.Context()) }()
	t.Cleanup(func() {
		if err := <-ended; err != nil {
			t.Error(err)
		}
	})
	return s
}

// write saves the model as editors do, so that the server never reads half of it.
func (s site) write(text string) {
	if err := os.WriteFile(s.path+".new", []byte(text), 0o600); err != nil {
		s.t.Fatal(err)
	}
	if err := os.Rename(s.path+".new", s.path); err != nil {
		s.t.Fatal(err)
	}
}

func (s site) edit(old, replacement string) {
	text, err := os.ReadFile(s.path)
	if err != nil || !bytes.Contains(text, []byte(old)) {
		s.t.Fatal("cannot replace", old, err)
	}
	s.write(strings.Replace(string(text), old, replacement, 1))
}

// send returns the status and the body of the response. A header's name is followed by its value.
func (s site) send(ctx context.Context, method, path, body string, headers ...string) (int, string) {
	r, err := http.NewRequestWithContext(ctx, method, s.URL()+path, strings.NewReader(body))
	if err != nil {
		return 0, err.Error()
	}
	r.Header.Set("Content-Type", "application/json")
	for pair := range slices.Chunk(headers, 2) {
		r.Header.Set(pair[0], pair[1])
	}
	r.Host = r.Header.Get("Host")
	response, err := http.DefaultTransport.RoundTrip(r)
	if err != nil {
		return 0, err.Error()
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil {
		return 0, err.Error()
	}
	return response.StatusCode, strings.TrimSpace(string(answer))
}

// expect posts a request, and requires a status and some text in the answer.
func (s site) expect(endpoint, body string, status int, text string) {
	s.t.Helper()
	got, answer := s.send(s.t.Context(), "POST", "api/"+endpoint, body)
	if got != status || !strings.Contains(answer, text) {
		s.t.Errorf("%s %.200s:\n got %d %.2000s\nwant %d %s", endpoint, body, got, answer, status, text)
	}
}

// await follows the status until it meets a condition.
func (s site) await(condition func(status) bool) (latest status) {
	s.t.Helper()
	ctx, cancel := context.WithTimeout(s.t.Context(), patience)
	defer cancel()
	for {
		_, answer := s.send(ctx, "GET", fmt.Sprint("api/status?seen=", latest.Revision), "")
		seen := latest
		latest = status{}
		if err := json.Unmarshal([]byte(answer), &latest); err != nil {
			s.t.Fatalf("%s, after %+v with %+v", answer, seen, seen.Model)
		}
		if condition(latest) {
			return latest
		}
	}
}

func (s site) loaded() site {
	s.t.Helper()
	latest := s.await(func(latest status) bool { return latest.Model != nil || latest.Error != "" })
	if latest.Error != "" {
		s.t.Fatal(latest.Error)
	}
	return s
}

func isChecked(latest status) bool {
	return latest.Model != nil && !slices.ContainsFunc(latest.Model.Specs, func(s specStatus) bool { return s.Verdict == "" })
}

// eventually waits for a condition, and reports whether it came.
func eventually(condition func() bool) bool {
	for start := time.Now(); !condition(); time.Sleep(25 * time.Millisecond) {
		if time.Since(start) > patience {
			return false
		}
	}
	return true
}

// awaitRequests waits until so many requests are in progress.
func (s site) awaitRequests(n int) {
	s.t.Helper()
	if !eventually(func() bool { return len(s.slots) == n }) {
		s.t.Fatalf("%d requests are in progress, want %d", len(s.slots), n)
	}
}
