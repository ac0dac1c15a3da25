package pipeline

import (
	"context"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/network"
)

func (j *job) writeMeasures(_ context.Context, n *network.Network) ([]ingest.Issue, error) {
	in, out := network.Degrees(n)
	return nil, j.out.WriteCentrality(n.Holdings, in, out)
}
