package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/pipeline"
)

const (
	defaultProject = "hato.toml"
	interrupted    = "hato: interrupted; finished work is kept, and the same command goes on from it"
)

const (
	exitOK = iota
	exitFailure
	exitUsage
)

// A failure is an error in the work itself. Any other error is a mistake on the command line.
type failure struct{ error }

func failed(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

func newRoot() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:           "hato",
		Short:         "From a livestock census to simulated epidemics and risk maps",
		Example:       "  hato init demo\n  hato run demo/hato.toml",
		Version:       runner.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(newInit(), newPresets(), newCheck(), newRun())
	risk := &cobra.Command{
		Use:     "risk",
		Short:   "Assess the risk before an outbreak: of introduction, or after vaccination",
		Example: "  hato risk introduction study\n  hato risk vaccination study",
		Args:    cobra.NoArgs,
		RunE:    func(*cobra.Command, []string) error { return errors.New("say which: introduction or vaccination") },
	}
	for _, stage := range pipeline.Stages() {
		if stage.Parent == risk.Name() {
			risk.AddCommand(newStage(stage))
		} else {
			root.AddCommand(newStage(stage))
		}
	}
	root.AddCommand(risk, newSQL(), newTrace(), newNAADSM(), newSlurm())
	return root
}

func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRoot()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	addOwnCommands(root)
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return exitOK
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, interrupted)
		return exitFailure
	case errors.As(err, &failure{}):
		fmt.Fprintln(stderr, "hato:", err)
		return exitFailure
	default:
		fmt.Fprintf(stderr, "hato: %v\nSee `%s --help`.\n", err, command.CommandPath())
		return exitUsage
	}
}

func projectArgument(args []string) string {
	if len(args) == 0 {
		return defaultProject
	}
	return args[0]
}
