package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/internal/progress"
	"github.com/hato-epi/hato/sql"
)

type sqlFlags struct {
	projects, outputs []string
	format            string
	list              bool
}

func newSQL() *cobra.Command {
	var flags sqlFlags
	command := &cobra.Command{
		Use:   "sql [QUERY | NAME [PARAMETER=VALUE]...]",
		Short: "Query the results; with no query, open a prompt",
		Example: `  hato sql --list
  hato sql riskiest_areas scenario=baseline limit=10
  hato sql -p study/hato.toml --format csv "SELECT * FROM iterations" > iterations.csv
  hato sql --output before --output after "SELECT folder, scenario, probability FROM chances WHERE kind = 'major'"`,
		RunE: flags.run,
	}
	command.Flags().StringArrayVarP(&flags.projects, "project", "p", nil, "project file or its folder; repeat to query several (default "+defaultProject+")")
	command.Flags().StringArrayVar(&flags.outputs, "output", nil, "output folder to query, with no need of a project file; repeat to query several")
	command.Flags().StringVar(&flags.format, "format", string(sql.Table), "table, csv, json, parquet or arrow")
	command.Flags().BoolVar(&flags.list, "list", false, "describe the views, their columns and the saved queries, or only NAME")
	completeFlag(command, "format", "table", "csv", "json", "parquet", "arrow")
	return command
}

func (f *sqlFlags) run(command *cobra.Command, args []string) error {
	format, err := sql.ParseFormat(f.format)
	switch {
	case err != nil:
		return err
	case format.Binary() && progress.IsTerminal(command.OutOrStdout()):
		return fmt.Errorf("%[1]s is not text: send it to a file with > result.%[1]s", format)
	case len(args) > 1 && f.list:
		return errors.New("--list takes one name at most")
	case len(args) > 1 && (!sql.IsQueryName(args[0]) || strings.EqualFold(args[0], "select")):
		return errors.New("put the query in quotes; only a saved query takes parameters")
	case len(f.projects) > 1 && len(f.outputs) > 0:
		return errors.New("to query several folders, repeat either --project or --output")
	}
	folders, library, err := f.locate()
	if err != nil {
		return failed(err)
	}
	if f.list {
		return failed(sql.List(command.Context(), command.OutOrStdout(), folders, library, strings.Join(args, ""), format))
	}
	db, err := sql.OpenAll(command.Context(), folders, sql.Limits{})
	if err != nil {
		return failed(err)
	}
	session := sql.Session{DB: db, Library: library, Format: format, Out: command.OutOrStdout()}
	return failed(errors.Join(query(command, session, args), db.Close()))
}

// locate finds the output folders, and the folders of the user's own queries.
func (f *sqlFlags) locate() (folders []string, library sql.Library, err error) {
	projects := f.projects
	if len(projects) == 0 {
		projects = []string{defaultProject}
	}
	for _, project := range projects {
		if info, err := os.Stat(project); err != nil || !info.IsDir() {
			project = filepath.Dir(project)
		}
		library = append(library, filepath.Join(project, "sql"))
	}
	_, err = os.Stat(defaultProject)
	if len(f.outputs) > 0 || f.list && len(f.projects) == 0 && errors.Is(err, fs.ErrNotExist) {
		return f.outputs, library, nil
	}
	for _, project := range projects {
		folder, err := outputFolder(project)
		if err != nil && holdsOnlyResults(project) {
			err = fmt.Errorf("%s holds results, not a project: name it with --output", project)
		}
		if err != nil {
			return nil, nil, err
		}
		folders = append(folders, folder)
	}
	return folders, library, nil
}

func holdsOnlyResults(folder string) bool {
	_, manifestErr := os.Stat(filepath.Join(folder, manifest.Name))
	_, projectErr := os.Stat(filepath.Join(folder, defaultProject))
	return manifestErr == nil && errors.Is(projectErr, fs.ErrNotExist)
}

func query(command *cobra.Command, s sql.Session, args []string) error {
	switch ctx := command.Context(); {
	case len(args) > 0 && sql.IsQueryName(args[0]):
		return s.DB.PrintSaved(ctx, s.Out, s.Library, args[0], args[1:], s.Format)
	case len(args) > 0:
		return s.DB.Print(ctx, s.Out, args[0], s.Format)
	case progress.IsTerminal(command.InOrStdin()):
		return s.RunPrompt(ctx, command.ErrOrStderr())
	default:
		return s.RunScript(ctx, command.InOrStdin())
	}
}

// outputFolder returns where a project's results are.
func outputFolder(projectFile string) (string, error) {
	project, err := ingest.ReadProject(projectFile)
	if err != nil {
		return "", err
	}
	return project.Resolve(project.Output), nil
}
