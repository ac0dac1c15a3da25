package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/pipeline"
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
	flags, run, settings := command.Flags(), addRunFlags(command), addStudyFlags(command, stage)
	command.Args = cobra.MatchAll(cobra.MaximumNArgs(1), within("workers", maxWorkers))
	if flags.Lookup("iterations") == nil { // a study may have iterations of its own
		run.addIterations()
		command.Args = cobra.MatchAll(command.Args, within("iterations", maxIterations))
	}
	if stage == nil || stage.Table != "" || command.Name() == "report" {
		run.addLanguage()
	}
	var files pipeline.NetworkFiles
	var shard runner.Shard
	var mapRequest *pipeline.MapRequest
	switch command.Name() {
	case "run":
		flags.IntVar(&run.Shards, "shards", 0, "stop, and name the missing ones, unless all of so many shards are there")
		command.Args = cobra.MatchAll(command.Args, within("shards", maxShards))
	case "network":
		flags.StringVar(&files.GraphML, "graphml", "", "also write the network to this GraphML file")
		flags.StringVar(&files.Flows, "flows", "", "also write flows between areas, or else farms, to this GeoJSON file")
	case "simulate":
		flags.Var((*shardFlag)(&shard), "shard", "run only share I of N of the iterations; shards may run at once on one folder")
	case "map":
		mapRequest = addMapFlags(command)
	}
	command.RunE = func(command *cobra.Command, args []string) error {
		ctx, options := command.Context(), run.of(args)
		options.Settings = settings()
		if mapRequest != nil {
			return failed(pipeline.DrawMaps(ctx, options, *mapRequest))
		}
		if shard.Of > 0 {
			return failed(pipeline.RunShard(ctx, shard.Index, shard.Of, options))
		}
		if stage != nil {
			options.Stage = stage.Name
		}
		if err := pipeline.Run(ctx, options); err != nil {
			return failed(err)
		}
		return failed(pipeline.ExportNetwork(ctx, options, files))
	}
	return command
}
