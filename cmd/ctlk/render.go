package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
)

// A graphFormat is a kind of file that the graph command writes, named as its extension is.
type graphFormat string

const (
	dotFormat  graphFormat = "dot"
	jsonFormat graphFormat = "json"
)

// isPicture reports whether Graphviz has to lay the graph out.
func (f graphFormat) isPicture() bool { return f != dotFormat && f != jsonFormat }

// formatOf returns the format that a file's name asks for. It fails if that takes Graphviz, and there is none.
func formatOf(path string) (graphFormat, error) {
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	switch extension {
	case "", "dot", "gv":
		return dotFormat, nil
	case "json":
		return jsonFormat, nil
	case "svg", "png", "pdf":
		if _, err := exec.LookPath("dot"); err != nil {
			return "", errors.New("drawing a picture needs Graphviz, and its dot program is not on the PATH; " +
				"install it (apt install graphviz, brew install graphviz or winget install graphviz), or write a .dot file")
		}
		return graphFormat(extension), nil
	}
	return "", fmt.Errorf("cannot write a .%s file; use .dot, .json, .svg, .png or .pdf", extension)
}

// render has Graphviz turn DOT into a picture.
func render(ctx context.Context, graph []byte, format graphFormat) ([]byte, error) {
	var complaints bytes.Buffer
	command := exec.CommandContext(ctx, "dot", "-T"+string(format))
	command.Stdin, command.Stderr = bytes.NewReader(graph), &complaints
	picture, err := command.Output()
	switch {
	case ctx.Err() != nil:
		return nil, stopped(context.Cause(ctx))
	case err != nil:
		return nil, fmt.Errorf("the dot program of Graphviz failed: %w: %s", err, strings.TrimSpace(complaints.String()))
	}
	return picture, nil
}
