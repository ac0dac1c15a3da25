package pipeline_test

import (
	"bytes"
	"context"
	stdsql "database/sql"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/hato-epi/hato/data"
	"github.com/hato-epi/hato/pipeline"
	"github.com/hato-epi/hato/sql"
)

// writeDemo writes the made-up demo country, with a scenario of ten outbreaks, into a temporary folder.
func writeDemo() (folder string) {
	folder, err := os.MkdirTemp("", "hato-example-")
	check(err)
	files, err := data.Example("demo")
	check(err)
	for _, file := range files {
		if inputs, _, isProject := bytes.Cut(file.Content, []byte("\n[[scenario]]")); isProject {
			file.Content = append(inputs, "\n[[scenario]]\nname = 'baseline'\npreset = 'fmd-uk-2001'\niterations = 10\n"...)
		}
		check(os.WriteFile(filepath.Join(folder, file.Name), file.Content, 0o600))
	}
	return folder
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func ExampleRun() {
	ctx, folder := context.Background(), writeDemo()
	defer func() { check(os.RemoveAll(folder)) }()

	// Without a Stage it would go on to the maps and the report.
	check(pipeline.Run(ctx, pipeline.Options{Project: folder, Stage: "simulate", Iterations: 50}))

	db, err := sql.Open(ctx, filepath.Join(folder, "out"), sql.Limits{})
	check(err)
	defer func() { check(db.Close()) }()
	check(db.Each(ctx, "SELECT (SELECT count(*) FROM farms), count(*) FROM iterations", nil, func(row *stdsql.Rows) error {
		var farms, outbreaks int
		err := row.Scan(&farms, &outbreaks)
		fmt.Println(outbreaks, "outbreaks among", farms, "farms")
		return err
	}))
	// Output: 50 outbreaks among 12050 farms
}

func ExampleCheck() {
	ctx, folder := context.Background(), writeDemo()
	defer func() { check(os.RemoveAll(folder)) }()

	fmt.Println("problems:", pipeline.Check(ctx, pipeline.Options{Project: folder}))

	check(os.WriteFile(filepath.Join(folder, "census.csv"), []byte("code,cattle\n0101,many\n"), 0o600))
	err := pipeline.Check(ctx, pipeline.Options{Project: folder})
	fmt.Println("names the file:", strings.Contains(err.Error(), "census.csv"))
	// Output:
	// problems: <nil>
	// names the file: true
}
