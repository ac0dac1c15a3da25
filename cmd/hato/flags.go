package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/pipeline"
)

const (
	maxWorkers    = 4096
	maxIterations = 100_000_000
	maxShards     = 10_000
)

// runFlags are those of every command that runs a project.
type runFlags struct {
	pipeline.Options
	command *cobra.Command
	seed    uint64
}

func addRunFlags(command *cobra.Command) *runFlags {
	r, flags := &runFlags{command: command}, command.Flags()
	flags.IntVar(&r.Workers, "workers", 0, "cores to use; results do not depend on it (default: all)")
	flags.Uint64Var(&r.seed, "seed", 0, "seed of the random numbers (default: the project's)")
	flags.StringVar(&r.Output, "output", "", "output folder (default: the project's)")
	return r
}

func (r *runFlags) addIterations() {
	r.command.Flags().IntVar(&r.Iterations, "iterations", 0, "iterations of every scenario (default: the project's)")
}

func (r *runFlags) addLanguage() {
	r.command.Flags().Var((*languageFlag)(&r.Language), "lang", "language of the report: en or es (default: the project's)")
	completeFlag(r.command, "lang", "en", "es")
}

func (r *runFlags) of(args []string) pipeline.Options {
	if r.command.Flags().Changed("seed") {
		r.Seed = &r.seed
	}
	r.Project, r.Results, r.Log = projectArgument(args), r.command.OutOrStdout(), r.command.ErrOrStderr()
	return r.Options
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

type languageFlag string

func (l *languageFlag) String() string { return string(*l) }

func (l *languageFlag) Type() string { return "language" }

func (l *languageFlag) Set(value string) error {
	if value != "en" && value != "es" {
		return errors.New("write en or es")
	}
	*l = languageFlag(value)
	return nil
}

type shardFlag runner.Shard

func (s *shardFlag) String() string {
	if s.Of == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Of)
}

func (s *shardFlag) Type() string { return "I/N" }

func (s *shardFlag) Set(value string) error {
	index, of, _ := strings.Cut(value, "/")
	i, indexErr := strconv.Atoi(index)
	n, ofErr := strconv.Atoi(of)
	if indexErr != nil || ofErr != nil || i < 1 || i > n || n > maxShards {
		return fmt.Errorf("write it as 3/10: shards count from 1, and there are at most %d", maxShards)
	}
	s.Index, s.Of = i, n
	return nil
}
