package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/data"
	"github.com/hato-epi/hato/internal/atomicfile"
)

func newInit() *cobra.Command {
	var example string
	command := &cobra.Command{
		Use:     "init [--example NAME] DIR",
		Short:   "Write an example project; by default a made-up country",
		Example: "  hato init demo\n  hato init --example colombia study",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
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
	completeFlag(command, "example", data.Examples()...)
	return command
}

// writeExample puts an example's files in a folder and returns their paths. If any of them exists, it writes none.
func writeExample(example, folder string) ([]string, error) {
	files, err := data.Example(example)
	if err != nil {
		return nil, err
	}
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
