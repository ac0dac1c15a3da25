package main

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"strings"
	"testing"
)

const tracedProject = "[[movements]]\npath = 'moves.csv'\norigin = 'from'\ndestination = 'to'\ndate = 'day'\nanimals = 'n'\n"

func newTracedStudy(t *testing.T) study {
	s := study{t, t.TempDir()}
	s.write("hato.toml", tracedProject)
	s.write("moves.csv", `from,to,day,n
007,B,2024-01-09,1
=1+1,007,2024-01-10,2
007,B,2024-01-10,3
B,<C&>,2024-01-20,4
<C&>,D,2024-01-19,5
<C&>,D,2024-03-01,6
`)
	return s
}

func (s study) trace(args ...string) outcome {
	return hato(s.t, append([]string{"trace", "-p", s.path("hato.toml")}, args...)...)
}

func TestTraceListsChainsInTheWindow(t *testing.T) {
	s := newTracedStudy(t)
	const want = `direction,steps,date,origin,destination,species,animals,vehicle,basis
in,1,2024-01-10,007,B,,3,,recorded
in,2,2024-01-10,'=1+1,007,,2,,recorded
out,1,2024-01-20,B,<C&>,,4,,recorded
`
	if got := s.trace("B", "--end", "2024-01-20", "--days", "10", "--format", "csv").want(t, exitOK).stdout; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	s.trace("B", "--end", "2024-03-02", "--days", "60").want(t, exitOK, "(out): 2 holdings, by 2 shipments", "reaches beyond")
	s.trace("B", "--end", "2024-02-02", "--days", "0", "--format", "json").want(t, exitOK, "(in): 0 holdings", "[\n]")
	s.trace("7", "--end", "2024-01-20", "--days", "1").want(t, exitFailure, `no farm or holding has the id "7"`)
	s.trace("B", "--end", "2023-01-20", "--days", "1").want(t, exitFailure, "run from 2024-01-09 to 2024-03-01")
	s.trace("B", "--end", "2024-02-30", "--days", "1").want(t, exitUsage, "is not a date")
	s.trace("B", "--end", "2024-01-20", "--days", "-1").want(t, exitUsage, "--days must be")
	s.trace("B", "--end", "2024-01-20").want(t, exitUsage, "both --end and --days")
	s.wantRows("SELECT month, shipments, animals FROM movements_monthly", "2024-01-01,5,15\n2024-02-01,0,0\n2024-03-01,1,6")
	s.run("network", "--flows", s.path("flows.geojson")).want(t, exitFailure, "needs to know where farms are")
	s.run("network", "--graphml", s.path("moves.csv")).want(t, exitFailure, "the project's own files")
}

type graphMLItem struct {
	ID     string `xml:"id,attr"`
	Name   string `xml:"attr.name,attr"`
	Source string `xml:"source,attr"`
	Target string `xml:"target,attr"`
	Data   []struct {
		Key   string `xml:"key,attr"`
		Value string `xml:",chardata"`
	} `xml:"data"`
}

func TestNetworkFilesOfARegister(t *testing.T) {
	s := newTracedStudy(t)
	s.write("hato.toml", tracedProject+"[register]\npath = 'farms.csv'\n")
	s.write("farms.csv", "id,type,animals,lon,lat\n007,cattle,50,10,0\nB,cattle,50,11,0\n<C&>,cattle,50,11,0.1\nD,cattle,50,10,0.1\n")
	s.run("network", "--graphml", s.path("n.graphml"), "--flows", s.path("n.geojson")).want(t, exitOK, "3 lines between farms", "no line for 1 shipment")
	// A degree of the equator is 111.32 km.
	s.wantRows("SELECT round(km, 1) FROM distances WHERE animals IN (1, 2) ORDER BY animals", "111.3")
	s.sql("FROM flows").want(t, exitFailure, "no [boundaries]")

	var file struct {
		Keys  []graphMLItem `xml:"key"`
		Nodes []graphMLItem `xml:"graph>node"`
		Edges []graphMLItem `xml:"graph>edge"`
	}
	if err := xml.Unmarshal([]byte(s.read("n.graphml")), &file); err != nil || len(file.Nodes) != 5 || len(file.Edges) != 4 {
		t.Fatalf("%d nodes, %d edges, %v", len(file.Nodes), len(file.Edges), err)
	}
	names, values := map[string]string{}, map[string]string{}
	for _, key := range file.Keys {
		names[key.ID] = key.Name
	}
	for _, item := range append(file.Nodes, file.Edges...) {
		for _, data := range item.Data {
			values[item.ID+item.Source+item.Target+" "+names[data.Key]] = data.Value
		}
	}
	for key, want := range map[string]string{
		"007B shipments": "2", "007B animals": "4", "<C&> lat": "0.1", "<C&> role": "farm", "=1+1 lat": "", "=1+1 out_degree": "1", "D in_degree": "1",
	} {
		if values[key] != want {
			t.Errorf("%s is %q, want %q", key, values[key], want)
		}
	}
}

func TestGeneratedFlowsAndTraces(t *testing.T) {
	s := newDemo(t, quickScenario)
	s.edit("shipments_per_year = 12000", "shipments_per_year = 400")
	s.run("simulate", "--iterations", "1").want(t, exitOK)
	s.run("network", "--flows", s.path("flows.geojson"), "--seed", "99", "--output", s.path("other")).want(t, exitOK, "between areas")
	var lines struct {
		Features []struct{ Properties struct{ Animals int } }
	}
	if err := json.Unmarshal([]byte(s.read("flows.geojson")), &lines); err != nil {
		t.Fatal(err)
	}
	animals := 0
	for _, line := range lines.Features {
		animals += line.Properties.Animals
	}
	hato(t, "sql", "--output", s.path("other"), "--format", "csv", "SELECT count(*), sum(animals) FROM flows WHERE origin <> destination").
		want(t, exitOK, fmt.Sprintf("\n%d,%d\n", len(lines.Features), animals))
	s.wantRows("SELECT sum(animals) = (SELECT sum(animals) FROM movements) FROM flows", "true")

	rows := strings.Fields(s.sql("SELECT origin, date FROM movements LIMIT 1").want(t, exitOK).stdout)
	farm, date, _ := strings.Cut(rows[1], ",")
	s.trace(farm, "--end", date, "--days", "0").want(t, exitOK, "generated (not real)", "Do not act on them")
	s.trace(farm, "--end", date, "--days", "0", "--seed", "99").want(t, exitFailure, "would remove the scenarios' results")
	s.wantRows("SELECT count(*) FROM iterations", "1")
}
