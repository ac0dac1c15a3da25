package pipeline

import (
	"context"
	dbsql "database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hato-epi/hato/export"
	"github.com/hato-epi/hato/internal/atomicfile"
	"github.com/hato-epi/hato/internal/manifest"
	"github.com/hato-epi/hato/internal/runner"
	"github.com/hato-epi/hato/internal/words"
	"github.com/hato-epi/hato/sql"
)

// NetworkFiles are the paths to export the network to. An empty one is not written.
type NetworkFiles struct{ GraphML, Flows string }

// ExportNetwork writes the network for other programs.
func ExportNetwork(ctx context.Context, options Options, files NetworkFiles) error {
	if files == (NetworkFiles{}) {
		return nil
	}
	if filepath.Clean(files.GraphML) == filepath.Clean(files.Flows) {
		return errors.New("--graphml and --flows name the same file")
	}
	return withNetwork(ctx, options, func(s *session, graph export.Graph) error {
		if files.GraphML != "" {
			if err := s.writeGraphML(ctx, files.GraphML, graph); err != nil {
				return err
			}
		}
		if files.Flows != "" {
			return s.writeFlows(files.Flows, graph)
		}
		return nil
	})
}

// withNetwork brings the network up to date, unless that would remove the results of a scenario.
func withNetwork(ctx context.Context, options Options, use func(*session, export.Graph) error) (err error) {
	s, err := newSession(nil, options)
	if err != nil {
		return err
	}
	stage := registry["network"]
	if len(s.plan.of(stage)) == 0 {
		return fmt.Errorf("%s has no movements: it needs %s", options.Project, stage.needs)
	}
	if err := s.open(s.folder(), runner.Exclusive); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.store.Close()) }()
	staleScenario := func(record manifest.Step) bool { return record.Scenario != "" && s.plan.WithBasis(record.Basis) == nil }
	for _, step := range s.plan.upTo(stage) {
		if s.adopt(step) {
			continue
		}
		if slices.ContainsFunc(s.store.Manifest.Steps, staleScenario) {
			return fmt.Errorf("the network in %s is out of date, and building it again would remove the scenarios' results: "+
				"run `hato network` to do so, or give the --seed of that run, or another --output", s.store.Root)
		}
		if err := s.perform(ctx, step, step.run); err != nil {
			return err
		}
	}
	graph := export.Graph{Notes: s.plan.of(stage)[0].Labels()}
	if graph.Network, err = theNetwork.get(s); err != nil {
		return err
	}
	if graph.Population, err = thePopulation.get(s); err != nil {
		return err
	}
	if graph.Areas, err = theAreas.get(s); err != nil {
		return err
	}
	return use(s, graph)
}

// writeExport writes a file that the user named, unless it is one that the project rests on.
func (s *session) writeExport(path string, fill func(io.Writer) error) error {
	if target, err := os.Stat(path); err == nil {
		if !target.Mode().IsRegular() {
			return fmt.Errorf("%s is not an ordinary file: name a file to write", path)
		}
		kept := []string{s.options.Project, s.store.Locate(manifest.Name)}
		for _, input := range s.plan.Inputs {
			kept = append(kept, s.project.Resolve(input.Path))
		}
		for _, name := range kept {
			if info, err := os.Stat(name); err == nil && os.SameFile(info, target) {
				return fmt.Errorf("%s is one of the project's own files: choose another name", path)
			}
		}
	}
	return atomicfile.Write(path, fill)
}

func (s *session) writeFlows(path string, graph export.Graph) error {
	if graph.Population == nil {
		return errors.New("--flows needs to know where farms are: add a [register], or a [[census]] with [boundaries]")
	}
	var counts export.FlowCounts
	err := s.writeExport(path, func(w io.Writer) (err error) {
		counts, err = export.WriteFlows(w, graph.Network, graph.Population, graph.Areas)
		return err
	})
	if err != nil {
		return err
	}
	ends := "areas"
	if graph.Areas == nil {
		ends = "farms"
	}
	fmt.Fprintf(s.options.Results, "flows: %s (%s between %s)\n", path, words.Count(counts.Lines, "line", "lines"), ends)
	if counts.Within > 0 {
		fmt.Fprintf(s.options.Log, "flows: no line for %s within one area; the flows view has them\n", words.Count(counts.Within, "shipment", "shipments"))
	}
	if counts.Unplaced > 0 {
		fmt.Fprintf(s.options.Log, "warning: no line for %s with an end whose place is unknown\n", words.Count(counts.Unplaced, "shipment", "shipments"))
	}
	return nil
}

func (s *session) writeGraphML(ctx context.Context, path string, graph export.Graph) error {
	err := s.query(ctx, func(db *sql.DB) error {
		const columns = "SELECT column_name, column_type FROM (DESCRIBE centrality) WHERE column_name <> 'farm'"
		err := db.Each(ctx, columns, nil, func(rows *dbsql.Rows) error {
			var name, sqlType string
			err := rows.Scan(&name, &sqlType)
			graph.Measures = append(graph.Measures, export.GraphKey{Name: name, Type: graphType(sqlType)})
			return err
		})
		if err != nil {
			return err
		}
		graph.EachMeasured = func(use func(string, []string) error) error {
			values, targets := make([]string, 1+len(graph.Measures)), []any{}
			for i := range values {
				targets = append(targets, &values[i])
			}
			const asText = "SELECT farm, coalesce(COLUMNS(* EXCLUDE (farm))::VARCHAR, '') FROM centrality"
			return db.Each(ctx, asText, nil, func(rows *dbsql.Rows) error {
				if err := rows.Scan(targets...); err != nil {
					return err
				}
				return use(values[0], values[1:])
			})
		}
		return s.writeExport(path, graph.WriteGraphML)
	})
	if err == nil {
		fmt.Fprintf(s.options.Results, "graphml: %s\n", path)
	}
	return err
}

func graphType(sqlType string) string {
	switch {
	case sqlType == "BOOLEAN":
		return "boolean"
	case sqlType == "DOUBLE" || sqlType == "FLOAT":
		return "double"
	case strings.HasSuffix(sqlType, "INT") || strings.HasSuffix(sqlType, "INTEGER"):
		return "long"
	default:
		return "string"
	}
}
