package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/engine"
	tables "github.com/hato-epi/hato/export/naadsm"
	"github.com/hato-epi/hato/ingest/naadsm"
	"github.com/hato-epi/hato/internal/atomicfile"
	"github.com/hato-epi/hato/population"
)

// A naadsmRun is what NAADSM's command line asks for.
type naadsmRun struct {
	herds, parameters string
	version, workers  int
	seed              uint64
	options           []engine.Option
}

func newNAADSM() *cobra.Command {
	var run naadsmRun
	command := &cobra.Command{
		Use:   "naadsm -h HERDS PARAMETERS",
		Short: "Run NAADSM's XML files and print its tables as CSV",
		Example: `  hato naadsm -h herds.xml scenario.xml > daily.csv
  hato naadsm --model 3 -s 42 -h herds.xml scenario.xml`,
		Args: cobra.MatchAll(cobra.ExactArgs(1), within("workers", maxWorkers)),
	}
	flags := command.Flags()
	// Declared here so that -h is left for the herd file, as in NAADSM.
	flags.Bool("help", false, "help for naadsm")
	flags.StringVarP(&run.herds, "herds", "h", "", "herd file (XML or CSV)")
	flags.IntVar(&run.version, "model", 0, "NAADSM's version, 3 or 4 (default: told from the parameters)")
	flags.Uint64VarP(&run.seed, "seed", "s", 1, "seed of the random numbers")
	fixed := flags.Float64P("fixed-random-value", "r", 0, "for tests: make every uniform random number this, from 0 to below 1")
	flags.IntP("verbosity", "V", 0, "accepted as NAADSM does; changes nothing")
	flags.IntVar(&run.workers, "workers", 0, "cores to use; results do not depend on it (default: all)")
	command.RunE = func(command *cobra.Command, args []string) error {
		switch {
		case run.herds == "":
			return errors.New("name the herd file with -h HERDS")
		case flags.Changed("model") && run.version != 3 && run.version != 4:
			return fmt.Errorf("--model must be 3 or 4, not %d", run.version)
		case !(*fixed >= 0 && *fixed < 1):
			return fmt.Errorf("-r must be at least 0 and below 1, not %v", *fixed)
		case flags.Changed("fixed-random-value"):
			run.options = append(run.options, engine.FixedDraws(*fixed))
		}
		run.parameters = args[0]
		return failed(run.print(command.Context(), command.OutOrStdout(), command.ErrOrStderr()))
	}
	command.AddCommand(newConvertCommand())
	return command
}

func (run *naadsmRun) print(ctx context.Context, out, log io.Writer) error {
	parameters, err := naadsm.ReadParameters(run.parameters, run.version)
	if err != nil {
		return err
	}
	pop, issues, err := population.FromHerdFile(run.herds)
	if err != nil {
		return err
	}
	wanted, err := tables.New(parameters, pop)
	if err != nil {
		return fmt.Errorf("%s: %w", run.parameters, err)
	}
	simulation, err := engine.New(engine.NewWorld(pop, nil), parameters.Model, engine.Index{}, append(run.options, wanted.Options()...)...)
	if err != nil {
		return fmt.Errorf("%s: %w", run.parameters, err)
	}
	for _, issue := range issues {
		fmt.Fprintf(log, "warning: %s: %s; %s\n", issue.File, issue.Problem, issue.Action)
	}
	for _, note := range append(parameters.Warnings, simulation.Notes()...) {
		fmt.Fprintln(log, "warning:", note)
	}
	write := func(states io.Writer) error {
		return wanted.Write(ctx, simulation, run.seed, cmp.Or(run.workers, runtime.GOMAXPROCS(0)), out, states)
	}
	switch file := parameters.StateFile; {
	case file == "" || file == "-" || file == "stdout":
		return write(nil)
	case sameFile(file, run.herds) || sameFile(file, run.parameters):
		return fmt.Errorf("%s: the state table would overwrite the input %s; give it another <filename>", run.parameters, file)
	default:
		return atomicfile.Write(file, write)
	}
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
