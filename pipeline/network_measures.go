package pipeline

import (
	"context"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/network"
)

func (j *job) writeMeasures(ctx context.Context, n *network.Network) ([]ingest.Issue, error) {
	measures, err := network.Measure(ctx, n, &j.project.Network, j.project.Seed, j.options.Workers)
	if err != nil {
		return nil, err
	}
	if measures.Sampled {
		j.label(betweennessLabel + measures.BetweennessMethod + ".")
	}
	return measures.Issues, j.out.WriteMeasures(n, measures)
}

const betweennessLabel = "Betweenness is an estimate, "
