package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/internal/progress"
	"github.com/hato-epi/hato/pipeline"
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
	folders, library, err := f.locate(command.ErrOrStderr())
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
func (f *sqlFlags) locate(log io.Writer) (folders []string, library sql.Library, err error) {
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
		if len(f.projects) == 1 && len(f.outputs) == 1 {
			project, err := ingest.ReadProject(f.projects[0])
			warnIfStale(log, f.outputs[0], project, err)
		}
		return f.outputs, library, nil
	}
	for _, project := range projects {
		folder, err := outputFolder(project, log)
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

// outputFolder returns where a project's results are, even if the project has since gained a mistake.
func outputFolder(projectFile string, log io.Writer) (folder string, err error) {
	project, mistake := ingest.ReadProject(projectFile)
	if mistake == nil {
		folder = project.Resolve(project.Output)
	} else if folder = namedOutput(projectFile); folder == "" {
		return "", mistake
	}
	warnIfStale(log, folder, project, mistake)
	return folder, nil
}

var outputKey = regexp.MustCompile(`(?m)^\W*?output["']?\s*=\s*(?:"(.*?)"|'(.*?)')?`)

// namedOutput finds the results of a project file that cannot be read. It returns "" if there are none.
func namedOutput(projectFile string) string {
	if info, err := os.Stat(projectFile); err == nil && info.IsDir() {
		projectFile = filepath.Join(projectFile, defaultProject)
	}
	text, err := os.ReadFile(projectFile)
	name := "out"
	for line := range strings.Lines(string(text)) {
		line, _, _ = strings.Cut(line, "#")
		if match := outputKey.FindStringSubmatch(line); match != nil {
			name = match[1] + match[2]
			break
		}
	}
	folder := (&ingest.Project{Path: projectFile}).Resolve(name)
	if _, errManifest := os.Stat(filepath.Join(folder, manifest.Name)); err != nil || errManifest != nil {
		return ""
	}
	return folder
}

func warnIfStale(log io.Writer, folder string, project *ingest.Project, mistake error) {
	if mistake != nil {
		fmt.Fprintf(log, "warning: the results in %s may be out of date, since the project cannot be read: %v\n", folder, mistake)
	} else if changed := pipeline.ChangesSince(project, folder); len(changed) > 0 {
		fmt.Fprintf(log, "warning: the results in %s were made with other inputs or settings (changed: %s); "+
			"`hato run` brings them up to date\n", folder, strings.Join(changed, ", "))
	}
}
