package main

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/ingest/naadsm"
)

func newConvertCommand() *cobra.Command {
	var version int
	var name string
	command := &cobra.Command{
		Use:     "convert PARAMETERS",
		Short:   "Print a NAADSM parameter file as a scenario in TOML",
		Example: "  hato naadsm convert parameters.xml >> hato.toml",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if command.Flags().Changed("model") && version != 3 && version != 4 {
				return fmt.Errorf("--model is %d; give 3 or 4", version)
			}
			parameters, err := naadsm.ReadModel(args[0], version)
			if err != nil {
				return failed(err)
			}
			for _, warning := range parameters.Warnings {
				fmt.Fprintln(command.ErrOrStderr(), "warning:", warning)
			}
			if name == "" {
				name = strings.TrimSuffix(filepath.Base(args[0]), filepath.Ext(args[0]))
			}
			_, err = io.WriteString(command.OutOrStdout(), parameters.Scenario(name))
			return failed(err)
		},
	}
	command.Flags().IntVar(&version, "model", 0, "NAADSM version, 3 or 4 (default: told from the file)")
	command.Flags().StringVar(&name, "name", "", "the scenario's name (default: the file's)")
	return command
}
