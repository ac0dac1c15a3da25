package report

import (
	"context"
	"slices"

	"github.com/hato-epi/hato/internal/page"
)

// A builder writes the sections on outbreaks and on sources.
type builder struct {
	*page.Builder
	Study

	scenarios  []*scenario
	areaLabels map[string]string // by code
	atlas      *atlas
}

func newBuilder(ctx context.Context, study Study) *builder {
	return &builder{Builder: page.NewBuilder(ctx, study.DB, study.Language), Study: study}
}

func (b *builder) add(s section) {
	if s.needs == "" || b.has(s.needs) {
		b.Section(s.id, func() { s.write(b) })
	}
}

func (b *builder) has(table string) bool { return slices.Contains(b.Tables, table) }

// forEachScenario shows what write adds only while its scenario is chosen.
func (b *builder) forEachScenario(write func(*scenario)) {
	for i, s := range b.scenarios {
		b.ShownFor = i + 1
		write(s)
	}
	b.ShownFor = 0
}
