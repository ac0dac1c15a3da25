package main

import "github.com/spf13/cobra"

func newRun() *cobra.Command {
	return runningUpTo(nil, &cobra.Command{
		Use:     "run [PROJECT]",
		Short:   "Run every stage that is not up to date",
		Example: "  hato run\n  hato run study/hato.toml --iterations 1000",
	})
}
