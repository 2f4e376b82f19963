// Package explorer serves the page in which a user steps through a model.
//
// A way to load the model goes in. The page and the answers to its requests come out, over HTTP on the
// loopback interface. The page holds the run, and sends it with each request. The server is a client of
// packages lang, kripke and ctlk, and loads the model anew when one of its files changes.
package explorer

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"mime"
	"net"
	"net/http"
	"path"
	"time"

	"ctlk/kripke"
)

//go:embed page
var page embed.FS

// Copies is how many structures a Server may hold at once, which must share the memory. Specs are checked
// on a copy of their own, so that they never hold up a step, and a reload keeps the old pair until it succeeds.
const Copies = 4

// A Loader reads the model, and calls onRead with the path of each file before it reads that.
type Loader func(onRead func(path string)) (*kripke.Structure, error)

// Options say what to serve.
type Options struct {
	Name string // of the model's file
	Load Loader
	// Timeout bounds each request, and the check of each spec.
	Timeout time.Duration
	// CheckMemory is called often during work, and stops it by returning an error.
	CheckMemory func() error
}

// A Server serves one model.
type Server struct {
	options  Options
	listener net.Listener
	board    *board
	slots    chan struct{} // one for each request in progress
}

// Listen takes a port on the loopback interface, or any free one if that is 0.
func Listen(port int, options Options) (*Server, error) {
	listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
	if err != nil {
		return nil, err
	}
	return &Server{options, listener, newBoard(options.Name), make(chan struct{}, mostRequests)}, nil
}

// URL returns the address of the page.
func (s *Server) URL() string { return "http://" + s.listener.Addr().String() + "/" }

// Serve answers requests until the context ends.
func (s *Server) Serve(ctx context.Context) error {
	server := &http.Server{
		Handler:        s.guard(s.routes()),
		BaseContext:    func(net.Listener) context.Context { return ctx },
		ReadTimeout:    transferTime,
		IdleTimeout:    2 * longestPoll,
		MaxHeaderBytes: mostHeaderBytes,
	}
	go s.watch(ctx)
	defer context.AfterFunc(ctx, func() { server.Close() })()
	err := server.Serve(s.listener)
	if ctx.Err() != nil {
		return nil
	}
	return err
}

func (s *Server) routes() *http.ServeMux {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) { serveFile(w, r, "index.html") })
	mux.HandleFunc("GET /{file}", func(w http.ResponseWriter, r *http.Request) { serveFile(w, r, r.PathValue("file")) })
	mux.HandleFunc("GET /api/status", s.status)
	mux.Handle("POST /api/run", endpoint(s, (*session).restore))
	mux.Handle("POST /api/moves", endpoint(s, (*session).moves))
	mux.Handle("POST /api/truth", endpoint(s, (*session).truth))
	mux.Handle("POST /api/why", endpoint(s, (*session).why))
	mux.Handle("POST /api/belief", endpoint(s, (*session).belief))
	mux.Handle("POST /api/lookalike", endpoint(s, (*session).lookalike))
	mux.Handle("POST /api/near", endpoint(s, (*session).near))
	mux.Handle("POST /api/evidence", endpoint(s, (*session).evidence))
	return mux
}

// serveFile serves a file of the page. It never looks at the disk.
func serveFile(w http.ResponseWriter, r *http.Request, name string) {
	content, err := fs.ReadFile(page, "page/"+name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	kind := mime.TypeByExtension(path.Ext(name))
	if path.Ext(name) == ".js" {
		kind = "text/javascript" // the registry of Windows may say otherwise, and a browser then refuses the module
	}
	w.Header().Set("Content-Type", kind)
	w.Write(content)
}
