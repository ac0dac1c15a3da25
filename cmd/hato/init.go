package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/data"
	"github.com/hato-epi/hato/internal/scaffold"
)

func newInit() *cobra.Command {
	var example string
	command := &cobra.Command{
		Use:     "init [--example NAME] DIR",
		Short:   "Write an example project; by default a made-up country",
		Example: "  hato init demo\n  hato init --example colombia study",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			paths, err := scaffold.Write(example, args[0])
			if err != nil {
				return failed(err)
			}
			fmt.Fprintln(command.OutOrStdout(), strings.Join(paths, "\n"))
			fmt.Fprintf(command.ErrOrStderr(), "Next, read %s, which says what the project needs, and run `hato run` in its folder.\n", defaultProject)
			return nil
		},
	}
	command.Flags().StringVar(&example, "example", "demo", "which example: "+strings.Join(data.Examples(), ", "))
	completeFlag(command, "example", data.Examples()...)
	return command
}
