package explorer

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"ctlk/kripke"
)

func TestOnlyItsOwnPageIsAnswered(t *testing.T) {
	s := serve(t, "coin.mck").loaded()
	address := s.listener.Addr().(*net.TCPAddr)
	if !address.IP.IsLoopback() {
		t.Errorf("it listens on %v", address)
	}
	local := fmt.Sprint("localhost:", address.Port)
	for _, test := range []struct {
		headers []string
		want    int
	}{
		{nil, http.StatusOK},
		{[]string{"Host", local}, http.StatusOK},
		{[]string{"Origin", "http://" + address.String()}, http.StatusOK},
		{[]string{"Host", local, "Origin", "http://" + local}, http.StatusOK},
		{[]string{"Host", fmt.Sprint("other.test:", address.Port)}, http.StatusForbidden},
		{[]string{"Host", "127.0.0.1"}, http.StatusForbidden},
		{[]string{"Origin", "http://other.test"}, http.StatusForbidden},
		{[]string{"Origin", "http://127.0.0.1"}, http.StatusForbidden},
		{[]string{"Origin", "null"}, http.StatusForbidden},
	} {
		for path, method := range map[string]string{"": "GET", "api/status": "GET", "api/moves": "POST"} {
			if got, _ := s.send(t.Context(), method, path, "{}", test.headers...); got != test.want {
				t.Errorf("/%s with %v: %d, want %d", path, test.headers, got, test.want)
			}
		}
	}
	if _, err := Listen(address.Port, Options{}); err == nil {
		t.Error("a port that is taken is no error")
	}
}

func TestOnlyThePageIsServed(t *testing.T) {
	s := serve(t, "coin.mck")
	for path, want := range map[string]string{"": "text/html", "main.js": "text/javascript", "style.css": "text/css"} {
		response, err := http.Get(s.URL() + path)
		if err != nil {
			t.Fatal(err)
		}
		response.Body.Close()
		policy := response.Header.Get("Content-Security-Policy")
		if got := response.Header.Get("Content-Type"); !strings.HasPrefix(got, want) || !strings.Contains(policy, "default-src 'self'") {
			t.Errorf("/%s is %s, under the policy %q", path, got, policy)
		}
	}
	for _, path := range []string{"coin.mck", "testdata/coin.mck", "server.go", "..%2fserver.go", "page", "page/", "api/"} {
		if got, _ := s.send(t.Context(), "GET", path, ""); got != http.StatusNotFound {
			t.Errorf("/%s: %d", path, got)
		}
	}
}

func TestRequestsAreBoundedInSize(t *testing.T) {
	s := serve(t, "coin.mck").loaded()
	padded := func(text string, size int) string { return text + strings.Repeat(" ", size-len(text)) }
	s.expect("run", padded("{}", mostBodyBytes), http.StatusOK, "[]")
	s.expect("run", padded("{}", mostBodyBytes+1), http.StatusRequestEntityTooLarge, "4194304 bytes")
	s.expect("truth", `{"formula": "`+padded("heads", mostTextBytes)+`"}`, http.StatusOK, "[]")
	s.expect("truth", `{"formula": "`+padded("heads", mostTextBytes+1)+`"}`,
		http.StatusRequestEntityTooLarge, "formula")
	s.expect("belief", `{"agent": "`+padded("A", mostTextBytes+1)+`"}`, http.StatusRequestEntityTooLarge, "formula")

	impossible := func(steps int) string {
		return `{"run": [{"values": {"count": "9"}}` + strings.Repeat(",{}", steps-1) + "]}"
	}
	s.expect("run", impossible(mostSteps), http.StatusOK, "[]")
	s.expect("run", impossible(mostSteps+1), http.StatusRequestEntityTooLarge, "10000 steps")

	var names strings.Builder
	for i := range mostNames - 1 {
		fmt.Fprintf(&names, `"v%d": "", `, i)
	}
	s.expect("run", `{"run": [{"values": {`+names.String()+`"a": ""}}]}`, http.StatusOK, "heads")
	s.expect("run", `{"run": [{"values": {`+names.String()+`"a": "", "b": ""}}]}`,
		http.StatusRequestEntityTooLarge, "variables")

	if got, _ := s.send(t.Context(), "GET", "", "", "Cookie", padded("x", 2*mostHeaderBytes)+"x"); got == http.StatusOK {
		t.Error("huge headers are taken")
	}
}

func TestMalformedRequestsAreRefused(t *testing.T) {
	s := serve(t, "coin.mck").loaded()
	s.expect("moves", `{"run": 1}`, http.StatusBadRequest, "cannot read the request")
	s.expect("moves", `{"run": [{"values": {"count": "2"}}]}`, http.StatusConflict, "does not have this run")
	s.expect("why", `{"formula": "heads"}`, http.StatusUnprocessableEntity, "no state yet")
	s.expect("belief", `{"agent": "A"}`, http.StatusUnprocessableEntity, "no state yet")
	s.expect("belief", `{"run": [{}], "agent": "C"}`, http.StatusUnprocessableEntity, "agent")
	s.expect("truth", `{"run": [{}], "formula": "heads", "view": "all"}`, http.StatusUnprocessableEntity, "view")
	s.expect("lookalike", `{"run": [{}], "agent": "A", "values": {"shown": "True"}}`,
		http.StatusUnprocessableEntity, "no such state")
	s.expect("evidence", `{"spec": "None"}`, http.StatusConflict, "no verdict")
	if got, _ := s.send(t.Context(), "POST", "api/moves", "{}", "Content-Type", "text/plain"); got != http.StatusUnsupportedMediaType {
		t.Errorf("what a form can send: %d", got)
	}
	broken := serveText(t, "broken.mck", "x : ")
	broken.expect("moves", "{}", http.StatusConflict, "no model is loaded")
}

const hardRequest = `{"run": [{}], "formula": "` + hardFormula + `"}`

func TestRequestsAreBoundedInTimeAndMemory(t *testing.T) {
	hurried := serve(t, "huge.mck", func(o *Options) { o.Timeout = time.Millisecond }).loaded()
	hurried.expect("truth", hardRequest, http.StatusUnprocessableEntity, "time limit")

	var full atomic.Bool
	s := serve(t, "huge.mck", func(o *Options) {
		o.CheckMemory = func() error {
			if full.Load() {
				return errors.New("the memory is full")
			}
			return nil
		}
	}).loaded()
	full.Store(true)
	s.expect("truth", hardRequest, http.StatusUnprocessableEntity, "the memory is full")
	full.Store(false)
	s.expect("truth", `{"run": [{}], "formula": "EF on"}`, http.StatusOK, "[true]")
}

func TestRequestsAreBoundedInNumber(t *testing.T) {
	s := serve(t, "coin.mck").loaded()
	for range mostRequests - 1 {
		s.slots <- struct{}{}
	}
	s.expect("moves", "{}", http.StatusOK, "heads")
	s.slots <- struct{}{}
	s.expect("moves", "{}", http.StatusTooManyRequests, "too many")
}

func TestASlowFormulaGivesWayAndCanBeCancelled(t *testing.T) {
	s := serve(t, "huge.mck").loaded()
	for _, endpoint := range []string{"truth", "why", "moves"} {
		ctx, cancel := context.WithCancel(t.Context())
		go s.send(ctx, "POST", "api/"+endpoint, hardRequest)
		s.awaitRequests(1)
		s.expect("moves", `{"run": [{}]}`, http.StatusOK, `"actions":["On"]`)
		s.awaitRequests(1)
		cancel()
		s.awaitRequests(0)
	}
}

func TestAPanicIsShownAsAnError(t *testing.T) {
	s := serve(t, "coin.mck", func(o *Options) {
		o.Load = func(func(string)) (*kripke.Structure, error) { panic("out of order") }
	})
	if got := s.await(func(latest status) bool { return latest.Error != "" }).Error; !strings.Contains(got, "out of order") {
		t.Error(got)
	}
}
