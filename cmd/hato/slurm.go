package main

import (
	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/pipeline"
)

func newSlurm() *cobra.Command {
	var request pipeline.ClusterRequest
	command := &cobra.Command{
		Use:   "slurm [PROJECT]",
		Short: "Write or submit Slurm jobs that share the iterations",
		Long: "Write a Slurm job array that shares the iterations, and a job that then builds the maps and report.\n" +
			"Repeat the command to submit only the shards that are missing. Every node must see the project, its output folder and this program.",
		Example: "  hato slurm study --shards 20 --workers 8 --submit\n  hato slurm study --sbatch=--partition=short --sbatch=--mem=8G",
		Args:    cobra.MatchAll(cobra.MaximumNArgs(1), within("workers", maxWorkers), within("iterations", maxIterations), within("shards", maxShards)),
	}
	flags := command.Flags()
	flags.IntVar(&request.Shards, "shards", 10, "jobs in the array")
	flags.BoolVar(&request.Submit, "submit", false, "submit the jobs with sbatch")
	flags.StringArrayVar(&request.SbatchOptions, "sbatch", nil, "an option for sbatch; may be repeated")
	options := addRunFlags(command)
	options.addIterations()
	options.addLanguage()
	flags.Lookup("workers").Usage = "cores for each job (default 2)"
	command.RunE = func(command *cobra.Command, args []string) error {
		return failed(pipeline.RunOnCluster(command.Context(), request, options.of(args)))
	}
	return command
}
