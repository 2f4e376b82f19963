package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"time"

	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"ctlk/internal/explorer"
	"ctlk/internal/safe"
	"ctlk/kripke"
	"ctlk/lang"
)

type exploreFlags struct {
	modelFlags
	limits limitFlags
	port   uint16
	noOpen bool
}

func exploreCommand() *cobra.Command {
	flags := exploreFlags{limits: limitFlags{timeout: duration(time.Minute)}}
	command := &cobra.Command{
		Use:   "explore FILE",
		Short: "Step through a model in the browser",
		Long: "Serve a page on this machine in which to step through the model, load counterexamples,\n" +
			"try formulas and see what agents think possible. Saving the file reloads the model.",
		Example: "  ctlk explore tpc.mck\n  ctlk explore acp_nb.mck -D N=4 --port 8080 --no-open",
		Args:    expectArgs("a model file"),
		RunE:    func(_ *cobra.Command, args []string) error { return flags.explore(args[0]) },
	}
	flags.addTo(command)
	flags.limits.addTo(command)
	set := command.Flags()
	set.Lookup("timeout").Usage = "give up on a formula or a spec after this long, as in 60s or 5m"
	set.Uint16Var(&flags.port, "port", 0, "listen on this `PORT` (default: any free one)")
	set.BoolVar(&flags.noOpen, "no-open", false, "do not open the page in a browser")
	return command
}

func (f *exploreFlags) explore(path string) error {
	if err := expectRegularFile(path); err != nil {
		return err
	}
	options, err := f.langOptions()
	if err != nil {
		return err
	}
	memory := f.limits.maxMemory()
	debug.SetMemoryLimit(int64(memory) / 10 * 9)
	server, err := explorer.Listen(int(f.port), explorer.Options{
		Name:        path,
		Load:        loader(path, options, f.kripkeOptions(int64(memory)/4*3/explorer.Copies)),
		Timeout:     time.Duration(f.limits.timeout),
		CheckMemory: func() error { return checkMemory(memory) },
	})
	if err != nil {
		return fmt.Errorf("%w; choose another port with --port", err)
	}
	interrupted := interruption()
	fmt.Fprintf(stdout, "Exploring %s, until Ctrl-C, at %s\n", safe.Line(path), server.URL())
	if !f.noOpen {
		go openInBrowser(server.URL())
	}
	return server.Serve(interrupted)
}

func expectRegularFile(path string) error {
	info, err := os.Stat(path)
	switch {
	case path == "-" || err == nil && !info.Mode().IsRegular():
		return errors.New("explore needs a plain file, since it reads the model again after each edit")
	case err != nil:
		return fmt.Errorf("cannot read %s: %w", path, withoutPath(err))
	}
	return nil
}

func loader(path string, reading lang.Options, exploring kripke.Options) explorer.Loader {
	return func(onRead func(string)) (*kripke.Structure, error) {
		watching := reading
		watching.OnRead = onRead
		model, err := lang.Load(path, watching)
		if err != nil {
			return nil, err
		}
		return kripke.New(model, exploring), nil
	}
}

// checkMemory does not count what earlier work has left behind.
func checkMemory(limit byteSize) error {
	if memoryInUse() > limit {
		debug.FreeOSMemory()
	}
	if memoryInUse() > limit {
		return fmt.Errorf("the memory limit of %v was reached", &limit)
	}
	return nil
}

func openInBrowser(url string) {
	browser.Stdout, browser.Stderr = io.Discard, io.Discard
	if err := browser.OpenURL(url); err != nil {
		fmt.Fprintln(stderr, "ctlk: cannot start a browser; open that address in one")
	}
}
