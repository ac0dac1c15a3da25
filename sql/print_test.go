package sql

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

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

func TestCSVHoldsNoFormula(t *testing.T) {
	wantOutput(t, open(t, smallStudy(t)), CSV,
		`SELECT '+51' AS "=a", '-inf' AS b, ' @x' AS c, 'x;=1' AS d, 'a-b' AS e, -1e-9 AS f, -3 AS g`,
		"'=a,b,c,d,e,f,g\n'+51,'-inf,' @x,x;'=1,a-b,-1e-09,-3\n")
}

func TestPromptCarriesOnButAScriptStops(t *testing.T) {
	const input = "SELECT ';'\n AS a;\nFROM nowhere;\n.run farm_history 'farm=no such'\nSELECT 2 AS b"
	var out, messages strings.Builder
	session := Session{DB: open(t, smallStudy(t, "x")), Format: CSV, Out: &out}
	must(t, session.run(t.Context(), &terminal{plain: bufio.NewReader(strings.NewReader(input)), messages: &messages}))
	if said := messages.String(); out.String() != "a\n;\nb\n2\n" || !strings.Contains(said, "nowhere") || !strings.Contains(said, `"no such"`) {
		t.Errorf("got %q and %q", out.String(), said)
	}
	wantError(t, session.RunScript(t.Context(), strings.NewReader(input)), "nowhere")
}

func TestInterruptCancelsOnlyTheQuery(t *testing.T) {
	db := open(t, smallStudy(t))
	var messages strings.Builder
	prompt := terminal{messages: &messages, interrupts: make(chan os.Signal)}
	must(t, prompt.attempt(t.Context(), func(ctx context.Context) error {
		time.AfterFunc(20*time.Millisecond, func() { prompt.interrupts <- os.Interrupt })
		return db.Print(ctx, io.Discard, "SELECT sum(hash(range)) FROM range(1000000000000)", CSV)
	}))
	if !strings.Contains(messages.String(), "Cancelled") {
		t.Errorf("got %q", messages.String())
	}
	wantOutput(t, db, CSV, "SELECT count(*) AS n FROM farms", "n\n4\n")
}

func TestHistoryEntriesAreOneLine(t *testing.T) {
	if got := withoutComments("SELECT '--  a' -- why\n\tFROM farms;\n"); got != "SELECT '--  a' FROM farms;" {
		t.Errorf("got %q", got)
	}
}
