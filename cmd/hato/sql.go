package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/internal/pipeline"
	"github.com/hato-epi/hato/internal/progress"
	"github.com/hato-epi/hato/sql"
)

func newSQL() *cobra.Command {
	var project, folder, formatName string
	command := &cobra.Command{
		Use:   "sql [QUERY]",
		Short: "Query the results; with no query, open a prompt",
		Example: `  hato sql "SELECT * FROM area_risk ORDER BY probability DESC LIMIT 10"
  hato sql -p study/hato.toml --format csv "SELECT * FROM iterations" > iterations.csv`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			format, err := sql.ParseFormat(formatName)
			if err != nil {
				return err
			}
			if format.Binary() && progress.IsTerminal(command.OutOrStdout()) {
				return fmt.Errorf("%[1]s is not text: send it to a file with > result.%[1]s", format)
			}
			if folder == "" {
				if folder, err = pipeline.OutputFolder(project); err != nil {
					return failed(err)
				}
			}
			db, err := sql.Open(command.Context(), folder, sql.Limits{})
			if err != nil {
				return failed(err)
			}
			return failed(errors.Join(query(command, db, args, format), db.Close()))
		},
	}
	command.Flags().StringVarP(&project, "project", "p", defaultProject, "project file")
	command.Flags().StringVar(&folder, "output", "", "output folder to query; needs no project file (default: the project's)")
	command.Flags().StringVar(&formatName, "format", string(sql.Table), "table, csv, json, parquet or arrow")
	return command
}

func query(command *cobra.Command, db *sql.DB, args []string, format sql.Format) error {
	if len(args) == 1 {
		return db.Print(command.Context(), command.OutOrStdout(), args[0], format)
	}
	var console io.Writer
	if progress.IsTerminal(command.InOrStdin()) {
		console = command.ErrOrStderr()
	}
	return db.Prompt(command.Context(), command.InOrStdin(), command.OutOrStdout(), console, format)
}
