package ctlk

import (
	"context"

	"ctlk/internal/draw"
)

// EvidenceDOT is like Evidence, but returns a picture in Graphviz's language. It is empty if there is no run to show.
func (r *Result) EvidenceDOT(ctx context.Context) (string, error) {
	finding, err := r.finding(ctx)
	if err != nil || finding.Trace == nil {
		return "", err
	}
	return draw.Evidence(finding).String(), nil
}
