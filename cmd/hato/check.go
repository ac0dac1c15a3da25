package main

import (
	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/pipeline"
)

func newCheck() *cobra.Command {
	return &cobra.Command{
		Use:     "check [PROJECT]",
		Short:   "List the problems in a project and its inputs, and change nothing",
		Example: "  hato check study/hato.toml",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			options := pipeline.Options{Project: projectArgument(args), Results: command.OutOrStdout(), Log: command.ErrOrStderr()}
			return failed(pipeline.Check(command.Context(), options))
		},
	}
}
