package main

import (
	"strings"
	"testing"
)

const certificateKeys = "[[movements]]\npath = 'm.csv'\norigin = 'origin'\ndestination = 'destination'\n" +
	"date = 'date'\nanimals = 'animals'\n"

func newTraders(t *testing.T, certificates, keys string) study {
	s := study{t, t.TempDir()}
	s.write("farms.csv", "id,type,head,lon,lat,state,days_left,synthetic\n007,cattle,1200,-75.123456789,6,latent,3,true\n"+
		"101,pigs,NA,-75.1,6,dead,,false\n102,cattle,5,-75.2,6,,,false\n")
	s.write("m.csv", "origin,destination,date,animals\n"+certificates)
	s.write("hato.toml", "[register]\npath = 'farms.csv'\nmean_herd = 40\n"+certificateKeys+keys)
	return s
}

func TestCheckSaysWhatWasRead(t *testing.T) {
	s := newTraders(t, strings.Repeat("7,101.0,2024-01-01,5\n", 6)+"102,x,2024-01-02,1\n102,102,2024-01-02,3400\n102,,2024-01-02,2\n",
		"bad_rows = 'drop'\n")
	s.run("check").want(t, exitOK, "3 farms, 1,245 head", "cattle: 2 farms, 1,205 head", "1 farm starts infected: 007",
		`guessed id = "id"`, "6 of 7 shipments (85%) join known farms", "5 warnings of one kind",
		"2 rows dropped (3,402 head), 1 value assumed")
	s.run("network").want(t, exitOK, "Only 6 of 7 shipments", "assumed to be 40 head", "marks farms as synthetic")
}

func TestIDsMatchOnlyWhereItIsSafe(t *testing.T) {
	s := newTraders(t, "7,101.0,2024-01-01,5\n007,0102,2024-01-02,5\n", "")
	s.run("network").want(t, exitOK)
	s.wantRows("SELECT string_agg(origin || '>' || destination, ' ' ORDER BY date) FROM movements", "7>101 007>102")
}

func TestExportsReadBack(t *testing.T) {
	const (
		farms = "SELECT farm, type, animals, lon, lat, synthetic FROM farms ORDER BY farm"
		all   = "SELECT * FROM farms LEFT JOIN initial_states USING (farm) ORDER BY farm"
		moves = "FROM movements ORDER BY ALL"
	)
	s := newTraders(t, "007,101,2024-01-01,5\n101,102,2024-02-03,1250\n", "")
	s.run("ingest").want(t, exitOK) // so that the next stage reads the stored register
	s.run("network").want(t, exitOK)
	s.wantRows("SELECT farm FROM farms WHERE synthetic", "007")
	for _, c := range []struct{ file, content, query string }{
		{"f.csv", s.sql(all).stdout, all},
		{"f.parquet", s.read("out/farms.parquet"), farms},
	} {
		back := study{t, t.TempDir()}
		back.write(c.file, c.content)
		back.write("m.csv", s.sql(moves).stdout)
		back.write("hato.toml", "[register]\npath = '"+c.file+"'\n"+certificateKeys)
		back.run("network").want(t, exitOK)
		for _, query := range []string{c.query, moves} {
			if got, want := back.sql(query).stdout, s.sql(query).stdout; got != want || want == "" {
				t.Errorf("%s: got\n%swant\n%s", c.file, got, want)
			}
		}
	}
	s.write("m.csv", "origin,destination,date,animals,generated\n007,101,2024-01-01,5,true\n")
	s.run("network").want(t, exitOK, "1 shipment is marked as generated")
}
