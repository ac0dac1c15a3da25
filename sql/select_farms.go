package sql

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hato-epi/hato/internal/manifest"
)

// conditionTimeLimit is a variable so that tests need not wait for it.
var conditionTimeLimit = 30 * time.Second

// SelectFarms returns the farms with animals that meet a condition, as ascending indexes into the population.
// The condition is SQL over the columns of farms, of their areas and of centrality. It cannot read or write files,
// and has 30 seconds.
//
// Deprecated: its steps are of an internal type, so only Hato itself can call it.
func SelectFarms(ctx context.Context, folder string, steps []manifest.Step, condition string) (farms []int32, err error) {
	// One thread and a fixed seed, so that a condition that calls random() picks the same farms every time.
	db, err := OpenSteps(ctx, folder, steps, Limits{Threads: 1, MemoryMB: conditionMemoryMB(steps)})
	if err != nil {
		return nil, err
	}
	hasNetwork := db.unavailable["centrality"] == nil
	missing, err := db.confineToCandidates(ctx, folder)
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	farms, err = withinTimeLimit(ctx, func(ctx context.Context) ([]int32, error) {
		found, err := db.farmsThatMeet(ctx, condition)
		return found, errors.Join(err, db.Close())
	})
	if err != nil {
		return nil, explainMissing(err, missing)
	}
	if len(farms) == 0 {
		err = errors.New("no farm with animals meets it")
		if !hasNetwork && namesMeasure(condition) {
			err = fmt.Errorf("%w: the project has no movements, so every degree is 0, and so are betweenness and chains", err)
		}
	}
	return farms, err
}

// withinTimeLimit leaves a selection to end by itself if it is inside a function that DuckDB cannot interrupt.
func withinTimeLimit(ctx context.Context, selection func(context.Context) ([]int32, error)) ([]int32, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, conditionTimeLimit, fmt.Errorf(
		"it ran for over %g seconds, the limit for a condition: make it simpler, or put its answer in a column of the inputs",
		conditionTimeLimit.Seconds()))
	defer cancel()
	var farms []int32
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		farms, err = selection(ctx)
	}()
	select {
	case <-done:
		if ctx.Err() == nil {
			return farms, err
		}
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(time.Second):
		}
	}
	return nil, context.Cause(ctx)
}

// confineToCandidates copies what a condition may read, and shuts it off from all else.
func (db *DB) confineToCandidates(ctx context.Context, folder string) ([]missingMeasure, error) {
	missing, err := db.copyCentrality(ctx)
	if err != nil {
		return nil, err
	}
	if err := db.loadCandidates(ctx, folder); err != nil {
		return nil, err
	}
	err = db.exec(ctx, "DROP VIEW IF EXISTS network_summary", "SELECT setseed(0)",
		"SET temp_directory = ''", "SET enable_external_access = false", "SET lock_configuration = true")
	for _, name := range slices.AppendSeq(slices.Collect(maps.Keys(views())), maps.Keys(db.sources[0].tables)) {
		db.unavailable[name] = fmt.Errorf("a condition can read only farms, areas and centrality, not %s or any other "+
			"result: find the farms with `hato sql`, and name them, as in farm IN ('a', 'b')", name)
	}
	return missing, err
}

func (db *DB) farmsThatMeet(ctx context.Context, condition string) (farms []int32, err error) {
	if err := db.checkOneCondition(ctx, condition); err != nil {
		return nil, err
	}
	// The condition is a column, not a WHERE clause, so that one that is not true or false is refused, not cast.
	query := "SELECT farm_index, animals > 0, (\n" + condition + "\n) FROM candidates AS farms ORDER BY farm_index"
	next := int32(0)
	err = db.Each(ctx, query, nil, func(rows *sql.Rows) error {
		var index int32
		var stocked bool
		var result any
		if err := rows.Scan(&index, &stocked, &result); err != nil {
			return err
		}
		matches, isBool := result.(bool)
		if !isBool && result != nil || index != next {
			return errors.New("it must be true or false for each farm, such as animals > 100")
		}
		if next++; matches && stocked {
			farms = append(farms, index)
		}
		return nil
	})
	return farms, err
}

// conditionMemoryMB leaves room for the copies of the tables, which take several times their files.
func conditionMemoryMB(steps []manifest.Step) int {
	bytes := int64(1 << 30)
	for _, step := range steps {
		for _, file := range step.Files {
			if file.Table == "farms" || file.Table == "centrality" || file.Table == "areas" {
				bytes += 20 * file.Bytes
			}
		}
	}
	return int(bytes >> 20)
}

// loadCandidates copies what a condition may use into memory. The copies hide the views of the same names.
func (db *DB) loadCandidates(ctx context.Context, folder string) error {
	path, err := filepath.Abs(filepath.Join(folder, "farms.parquet"))
	if err != nil {
		return err
	}
	areas := "FROM areas"
	if db.unavailable["areas"] != nil {
		areas = "SELECT '' AS area LIMIT 0"
	}
	err = db.exec(ctx,
		"CREATE TEMP TABLE farms AS SELECT file_row_number AS farm_index, * EXCLUDE (geometry, file_row_number) FROM read_parquet("+
			quoteText(globEscaper.Replace(path))+", file_row_number = true, hive_partitioning = false)",
		"CREATE TEMP TABLE areas AS "+areas)
	if err != nil {
		return err
	}
	columns, err := db.candidateColumns(ctx)
	if err != nil {
		return err
	}
	return db.exec(ctx, "CREATE TEMP VIEW candidates AS SELECT "+strings.Join(columns, ", ")+
		" FROM farms LEFT JOIN centrality ON centrality.farm = farms.farm LEFT JOIN areas ON areas.area = farms.area")
}

// candidateColumns gives an area's column the prefix "area_" when a farm has a column of its name.
func (db *DB) candidateColumns(ctx context.Context) ([]string, error) {
	var columns []string
	taken := map[string]bool{}
	for _, source := range []struct{ table, key string }{{"farms", ""}, {"centrality", "farm"}, {"areas", "area"}} {
		err := db.Each(ctx, "SELECT column_name FROM (DESCRIBE "+source.table+")", nil, func(rows *sql.Rows) error {
			var name string
			if err := rows.Scan(&name); err != nil || name == source.key {
				return err
			}
			value := source.table + "." + quoteName(name)
			if outside, ok := outsideNetwork[name]; ok && source.table == "centrality" {
				value = fmt.Sprintf("CASE WHEN centrality.farm IS NULL THEN %d ELSE %s END", outside, value)
			}
			for taken[strings.ToLower(name)] {
				name = "area_" + name
			}
			taken[strings.ToLower(name)] = true
			columns = append(columns, value+" AS "+quoteName(name))
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return columns, nil
}
