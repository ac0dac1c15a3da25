package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/data"
	"github.com/hato-epi/hato/ingest/draft"
	"github.com/hato-epi/hato/internal/atomicfile"
	"github.com/hato-epi/hato/internal/page"
)

func newInit() *cobra.Command {
	var example string
	var fromFiles bool
	command := &cobra.Command{
		Use:     "init [--example NAME | --from FILE...] DIR",
		Short:   "Draft a project from your own files, or write an example",
		Example: "  hato init demo\n  hato init --example colombia study\n  hato init --from census.xlsx districts.zip study",
		Args: func(command *cobra.Command, args []string) error {
			if !fromFiles {
				return cobra.ExactArgs(1)(command, args)
			}
			if len(args) < 2 {
				return errNoFolder
			}
			if info, err := os.Stat(args[len(args)-1]); err == nil && !info.IsDir() {
				return errNoFolder
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error {
			if fromFiles {
				return failed(writeDraft(command, args[:len(args)-1], args[len(args)-1]))
			}
			paths, err := writeExample(example, args[0])
			if err != nil {
				return failed(err)
			}
			fmt.Fprintln(command.OutOrStdout(), strings.Join(paths, "\n"))
			fmt.Fprintf(command.ErrOrStderr(), "Next, read %s, which says what the project needs, and run `hato run` in its folder.\n", defaultProject)
			return nil
		},
	}
	command.Flags().StringVar(&example, "example", "demo", "which example: "+strings.Join(data.Examples(), ", "))
	command.Flags().BoolVar(&fromFiles, "from", false, "draft the project from the files or folders named before DIR")
	command.MarkFlagsMutuallyExclusive("example", "from")
	completeFlag(command, "example", data.Examples()...)
	return command
}

func writeExample(example, folder string) ([]string, error) {
	files, err := data.Example(example)
	if err != nil {
		return nil, err
	}
	return writeNew(files, folder)
}

var errNoFolder = errors.New("name your files and then the project's folder, as in: hato init --from census.xlsx districts.zip study")

func writeDraft(command *cobra.Command, inputs []string, folder string) error {
	text, findings, err := draft.Project(inputs, folder)
	if err != nil {
		return err
	}
	paths, err := writeNew([]data.File{{Name: defaultProject, Content: []byte(text)}}, folder)
	if err != nil {
		return err
	}
	fmt.Fprintln(command.OutOrStdout(), paths[0])
	for _, finding := range findings {
		fmt.Fprintln(command.ErrOrStderr(), page.Printable(finding))
	}
	fmt.Fprintf(command.ErrOrStderr(), "Next, read the guesses in %s, answer any QUESTION, and run `hato check` in its folder.\n", defaultProject)
	return nil
}

// writeNew puts files in a folder and returns their paths. If any of them exists, it writes none.
func writeNew(files []data.File, folder string) ([]string, error) {
	paths := make([]string, len(files))
	for i, file := range files {
		paths[i] = filepath.Join(folder, filepath.FromSlash(file.Name))
		if _, err := os.Lstat(paths[i]); err == nil {
			return nil, fmt.Errorf("%s already exists, so nothing was written: choose another folder", paths[i])
		}
	}
	for i, file := range files {
		err := atomicfile.Write(paths[i], func(w io.Writer) error {
			_, err := w.Write(file.Content)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}
