package draw

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
)

// Format returns the kind of picture that a file's name asks for: dot, svg, png or pdf.
// It fails if that takes Graphviz, and Graphviz is not installed.
func Format(path string) (string, error) {
	switch format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")); format {
	case "", "dot", "gv":
		return "dot", nil
	case "svg", "png", "pdf":
		if _, err := exec.LookPath("dot"); err != nil {
			return "", errors.New("drawing a picture needs Graphviz, and its dot program is not on the PATH; " +
				"install it (apt install graphviz, brew install graphviz or winget install graphviz), or write a .dot file")
		}
		return format, nil
	default:
		return "", fmt.Errorf("cannot write a .%s file; use .dot, .svg, .png or .pdf", format)
	}
}

// Render turns DOT text into a format that Format returned.
func Render(ctx context.Context, graph, format string) ([]byte, error) {
	if format == "dot" {
		return []byte(graph), nil
	}
	var complaints bytes.Buffer
	command := exec.CommandContext(ctx, "dot", "-T"+format)
	command.Stdin, command.Stderr = strings.NewReader(graph), &complaints
	picture, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("the dot program of Graphviz failed: %w: %s", err, strings.TrimSpace(complaints.String()))
	}
	return picture, nil
}
