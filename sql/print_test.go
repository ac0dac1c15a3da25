package sql

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow/ipc"
)

func TestTextFormats(t *testing.T) {
	db := open(t, smallStudy(t))
	const query = `SELECT '=1+1' AS t, -2.50 AS d, sum(1234567) AS n, DATE '2024-02-29' AS day, NULL AS z, [1, 2] AS l; -- done`
	wantOutput(t, db, CSV, query, "t,d,n,day,z,l\n'=1+1,-2.5,1234567,2024-02-29,,\"[1,2]\"\n")
	wantOutput(t, db, JSON, query, "[\n"+`{"t":"=1+1","d":-2.5,"n":1234567,"day":"2024-02-29","z":null,"l":[1,2]}`+"\n]\n")
	wantOutput(t, db, JSON, "SELECT MAP {1: 2} AS m, {a: 1e9} AS s, 'nan'::DOUBLE AS x", "[\n"+`{"m":{"1":2},"s":{"a":1000000000},"x":"NaN"}`+"\n]\n")
	wantOutput(t, db, JSON, "FROM farms LIMIT 0", "[\n]\n")
	wantOutput(t, db, Table, "SELECT farm, animals FROM farms LIMIT 2", "farm  animals\n----  -------\na          10\nb          20\n")
}

func TestBinaryFormats(t *testing.T) {
	db := open(t, smallStudy(t))
	var out bytes.Buffer
	must(t, db.Print(t.Context(), &out, "FROM farms;", Parquet))
	path := filepath.Join(t.TempDir(), "result.parquet")
	must(t, os.WriteFile(path, out.Bytes(), 0o600))
	wantOutput(t, db, CSV, "SELECT sum(animals) AS head FROM "+quoteText(path), "head\n60\n")

	out.Reset()
	must(t, db.Print(t.Context(), &out, "SELECT animals, [farm] FROM farms", Arrow))
	stream, err := ipc.NewReader(&out)
	must(t, err)
	if !stream.Next() || stream.RecordBatch().Column(0).String() != "[10 20 30 0]" {
		t.Errorf("got %v, %v", stream.RecordBatch(), stream.Err())
	}
}

func TestPromptCarriesOnButAScriptStops(t *testing.T) {
	db := open(t, smallStudy(t))
	const input = "SELECT ';'\n AS a;\nFROM nowhere;\nSELECT 2 AS b"
	var out, console strings.Builder
	must(t, db.Prompt(t.Context(), strings.NewReader(input), &out, &console, CSV))
	if out.String() != "a\n;\nb\n2\n" || !strings.Contains(console.String(), "nowhere") {
		t.Errorf("got %q and %q", out.String(), console.String())
	}
	wantError(t, db.Prompt(t.Context(), strings.NewReader(input), &out, nil, CSV), "nowhere")
}
