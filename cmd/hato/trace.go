package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/internal/progress"
	"github.com/hato-epi/hato/pipeline"
	"github.com/hato-epi/hato/sql"
)

const maxTraceDays = 36_500

func newTrace() *cobra.Command {
	command := &cobra.Command{
		Use:   "trace FARM --end DATE --days N",
		Short: "List the shipments by which a farm could have been infected, or infected others",
		Long: "List every shipment on a chain of movements to or from a farm. The window runs from N days before DATE\n" +
			"to DATE, both included, and a chain may go on the same day. The network is brought up to date first.",
		Example: "  hato trace 2645 --end 2005-10-31 --days 90\n  hato trace 2645 --end 2005-10-31 --days 21 --format csv > contacts.csv",
		Args:    cobra.ExactArgs(1),
	}
	var options pipeline.Options
	flags := command.Flags()
	end := flags.String("end", "", "last day of the window, as YYYY-MM-DD")
	days := flags.Int("days", 0, "days before --end on which the window starts; 0 is that day alone")
	flags.StringVarP(&options.Project, "project", "p", defaultProject, "project file")
	flags.StringVar(&options.Output, "output", "", "output folder (default: the project's)")
	seed := flags.Uint64("seed", 0, "seed that the network was built with (default: the project's)")
	formatName := flags.String("format", string(sql.Table), "table, csv, json, parquet or arrow")
	command.RunE = func(command *cobra.Command, args []string) (err error) {
		request := pipeline.TraceRequest{Holding: args[0], Days: *days}
		if !flags.Changed("end") || !flags.Changed("days") {
			return errors.New("give the window with both --end and --days, such as --end 2024-03-31 --days 21")
		}
		if request.End, err = time.Parse(time.DateOnly, *end); err != nil {
			return fmt.Errorf("--end %q is not a date: write year, month and day, such as 2024-03-31", *end)
		}
		if *days < 0 || *days > maxTraceDays {
			return fmt.Errorf("--days must be from 0 to %d, not %d", maxTraceDays, *days)
		}
		if request.Format, err = sql.ParseFormat(*formatName); err != nil {
			return err
		}
		if request.Format.Binary() && progress.IsTerminal(command.OutOrStdout()) {
			return fmt.Errorf("%[1]s is not text: send it to a file with > contacts.%[1]s", request.Format)
		}
		if flags.Changed("seed") {
			options.Seed = seed
		}
		options.Results, options.Log = command.OutOrStdout(), command.ErrOrStderr()
		return failed(pipeline.Trace(command.Context(), options, request))
	}
	return command
}
