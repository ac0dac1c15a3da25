package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/data"
)

func newPresets() *cobra.Command {
	return &cobra.Command{
		Use:       "presets [NAME]",
		Short:     "List the built-in parameter sets, or print one with the source of each value",
		Example:   "  hato presets\n  hato presets fmd-uk-2001",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: data.Presets(),
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 0 {
				for _, name := range data.Presets() {
					text, _ := data.Preset(name)
					title, _, _ := strings.Cut(string(text), "\n")
					fmt.Fprintf(command.OutOrStdout(), "%-10s %s\n", name, strings.TrimPrefix(title, "# "))
				}
				return nil
			}
			text, found := data.Preset(args[0])
			if !found {
				return failed(fmt.Errorf("there is no preset %q: choose one of %s", args[0], strings.Join(data.Presets(), ", ")))
			}
			_, err := command.OutOrStdout().Write(text)
			return failed(err)
		},
	}
}
