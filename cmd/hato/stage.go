package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/internal/pipeline"
)

const (
	maxWorkers    = 4096
	maxIterations = 100_000_000
)

func newStage(stage *pipeline.Stage) *cobra.Command {
	return runningUpTo(stage, &cobra.Command{
		Use:     stage.Name + " [PROJECT]",
		Short:   stage.Purpose,
		Long:    stage.Purpose + ". Any earlier stage that is not up to date runs first.",
		Example: cmp.Or(stage.Example, "  hato "+stage.Name+" study/hato.toml"),
	})
}

// runningUpTo gives a command the stage flags, and has it run up to a stage, or to the end for nil.
func runningUpTo(stage *pipeline.Stage, command *cobra.Command) *cobra.Command {
	var options pipeline.Options
	flags := command.Flags()
	flags.IntVar(&options.Workers, "workers", 0, "cores to use; results do not depend on it (default: all)")
	seed := flags.Uint64("seed", 0, "seed of the random numbers (default: the project's)")
	settings := addStudyFlags(command, stage)
	command.Args = cobra.MatchAll(cobra.MaximumNArgs(1), within("workers", maxWorkers))
	if flags.Lookup("iterations") == nil { // a study may have iterations of its own
		flags.IntVar(&options.Iterations, "iterations", 0, "iterations of every scenario (default: the project's)")
		command.Args = cobra.MatchAll(command.Args, within("iterations", maxIterations))
	}
	flags.StringVar(&options.Output, "output", "", "output folder (default: the project's)")
	var files pipeline.NetworkFiles
	if command.Name() == "network" {
		flags.StringVar(&files.GraphML, "graphml", "", "also write the network to this GraphML file")
		flags.StringVar(&files.Flows, "flows", "", "also write flows between areas, or else farms, to this GeoJSON file")
	}
	if stage == nil || stage.Table != "" || command.Name() == "report" {
		flags.Var((*languageFlag)(&options.Language), "lang", "language of the report: en or es (default: the project's)")
	}
	var mapRequest *pipeline.MapRequest
	if command.Name() == "map" {
		mapRequest = addMapFlags(command)
	}
	command.RunE = func(command *cobra.Command, args []string) error {
		if flags.Changed("seed") {
			options.Seed = seed
		}
		options.Project, options.Results, options.Log = projectArgument(args), command.OutOrStdout(), command.ErrOrStderr()
		options.Settings = settings()
		if mapRequest != nil {
			return failed(pipeline.DrawMaps(command.Context(), options, *mapRequest))
		}
		if err := pipeline.Run(command.Context(), stage, options); err != nil {
			return failed(err)
		}
		return failed(pipeline.ExportNetwork(command.Context(), options, files))
	}
	return command
}

func within(flag string, limit int) cobra.PositionalArgs {
	return func(command *cobra.Command, _ []string) error {
		value, err := command.Flags().GetInt(flag)
		if err == nil && command.Flags().Changed(flag) && (value < 1 || value > limit) {
			return fmt.Errorf("--%s must be from 1 to %d, not %d", flag, limit, value)
		}
		return err
	}
}
