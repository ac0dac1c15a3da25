package main

import (
	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/pipeline"
)

// addStudyFlags declares a study's flags, and returns a function that gives the settings of those that were used.
func addStudyFlags(command *cobra.Command, stage *pipeline.Stage) func() []ingest.Setting {
	if stage == nil {
		return func() []ingest.Setting { return nil }
	}
	for _, flag := range stage.Flags {
		command.Flags().String(flag.Name, "", flag.Help)
	}
	return func() (settings []ingest.Setting) {
		for _, flag := range stage.Flags {
			if given := command.Flags().Lookup(flag.Name); given.Changed {
				value := given.Value.String()
				if flag.Text {
					value = ingest.QuoteTOML(value)
				}
				settings = append(settings, ingest.Setting{Key: stage.Table + "." + flag.Key, Value: value})
			}
		}
		return settings
	}
}
