package naadsm

import (
	"fmt"

	"github.com/hato-epi/hato/internal/tomlx"
)

// Scenario writes the parameters as a [[scenario]] of a project file.
func (p *Parameters) Scenario(name string) string {
	quoted := (&tomlx.Node{Kind: tomlx.Text, Value: name}).Inline()
	return fmt.Sprintf("# Converted from a parameter file of NAADSM %d.\n[[scenario]]\nname = %s\niterations = %d\n%s",
		p.Version, quoted, p.Runs, tomlx.Encode(p.Model).Document("scenario"))
}
