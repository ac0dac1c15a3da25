package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hato-epi/hato/internal/chart"
	"github.com/hato-epi/hato/internal/page"
)

// A Plot is one chart of a study, as a file of its own.
type Plot struct {
	Name string
	SVG  []byte
}

// Findings returns one study's section as plain text, and its charts.
func Findings(ctx context.Context, study Study, id string) (text string, plots []Plot, err error) {
	at := slices.IndexFunc(study.Sections, func(s Section) bool { return s.ID == id })
	if at < 0 {
		return storedFindings(study.Folder, id)
	}
	b := newBuilder(ctx, study)
	b.Section(id, func() { study.Sections[at].Write(b.Builder, study) })
	var out strings.Builder
	for _, part := range b.Parts {
		fmt.Fprintf(&out, "\n%s\n", part.Title)
		for _, block := range part.Blocks {
			block.WriteText(&out)
			for _, f := range block.Figures {
				svg, err := chart.SVG(f.Chart, b.Short, b.caption(f))
				b.Fail(err)
				plots = append(plots, Plot{id + "-" + cmp.Or(f.Name, fmt.Sprint(len(plots)+1)), svg})
			}
		}
	}
	return out.String() + "\n", plots, b.Err
}

// caption lets a plot travel without its report.
func (b *builder) caption(f page.Figure) string {
	const lettersToALine = 80
	var lines []string
	texts := []string{f.Title, f.Note}
	if b.Project.MadeUp {
		texts = append(texts, b.translate(madeUpLabel))
	}
	for _, text := range texts {
		room := 0
		for word := range strings.FieldsSeq(text) {
			if room -= len([]rune(word)) + 1; room >= 0 {
				lines[len(lines)-1] += " " + word
			} else {
				lines, room = append(lines, word), lettersToALine-len([]rune(word))
			}
		}
	}
	return strings.Join(lines, "\n")
}
