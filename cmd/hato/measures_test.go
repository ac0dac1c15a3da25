package main

import (
	"fmt"
	"testing"

	"github.com/hato-epi/hato/internal/testenv"
)

const transfersBlock = "[[movements]]\npath = %q\norigin = \"source\"\ndestination = \"destination\"\ndate = \"t\"\nanimals = \"n\"\n"

func TestCentralityEqualsIgraphAndEpiContactTrace(t *testing.T) {
	s := study{t, t.TempDir()}
	s.write("hato.toml", fmt.Sprintf(transfersBlock, testenv.Shared(t, "data/cattle-transfers/transfers.csv")))
	s.run("run").want(t, exitOK)
	// The expected values are rounded to nine significant digits.
	same := "true"
	for _, column := range []string{"in_degree", "out_degree", "betweenness", "in_closeness", "out_closeness", "ingoing_chain", "outgoing_chain"} {
		same += fmt.Sprintf(" AND coalesce(abs(c.%[1]s - e.%[1]s) <= 1e-8 * e.%[1]s, c.%[1]s IS NULL AND e.%[1]s IS NULL)", column)
	}
	s.wantRows(fmt.Sprintf("SELECT count(*), count(*) FILTER (%s) FROM centrality c FULL JOIN read_csv('%s') e ON c.farm = e.farm::TEXT",
		same, testenv.Shared(t, "data/cattle-transfers/expected-measures.csv")), "11904,11904")
	s.wantRows(`SELECT holdings, links, animals = (SELECT sum(animals) FROM movements), largest_weak_component, largest_strong_component,
		betweenness_method, closeness_method, chains_method FROM network_summary`, "11904,13898,true,8218,24,exact,exact,exact")
}

func TestChainWindowAndItsMistakes(t *testing.T) {
	s := study{t, t.TempDir()}
	s.write("m.csv", "source,destination,t,n\na,b,2024-01-01,1\nc,d,2024-01-05,1\nb,c,2024-01-05,1\nd,e,2024-01-06,1\n")
	project := fmt.Sprintf(transfersBlock, "m.csv") + "[network]\n"
	s.write("hato.toml", project+"chain_start = 2024-01-02\nchain_end = 2024-01-05\nmeasures = [\"chains\"]\n")
	s.run("run").want(t, exitOK)
	s.wantRows("SELECT string_agg(ingoing_chain || '/' || outgoing_chain, ' ' ORDER BY farm), count(betweenness) FROM centrality", "0/0 0/2 1/1 2/0 0/0,0")
	s.write("hato.toml", project+"measures = []\n")
	s.run("run").want(t, exitOK)
	s.wantRows("SELECT count(ingoing_chain), max(weak_component_size) FROM centrality", "0,5")
	for keys, want := range map[string]string{
		`measures = ["pagerank"]`:                          "choose among",
		`chain_end = "05/01/2024"`:                         "is not a date",
		"chain_start = 2024-02-01\nchain_end = 2024-01-01": "is after",
		"sample_size = 1":                                  "sample_size",
	} {
		s.write("hato.toml", project+keys+"\n")
		if o := s.run("run"); o.want(t, o.code, want).code == exitOK {
			t.Errorf("%s was accepted", keys)
		}
	}
}

func TestMeasuresChooseIndexCases(t *testing.T) {
	s := newDemo(t, quickScenario+"index = { where = \"betweenness > 100 AND outgoing_chain > 5\" }\n"+
		"[network]\nmeasures = [\"betweenness\", \"chains\"]\nsample_size = 50\n")
	s.run("run").want(t, exitOK, "Betweenness is an estimate, sampled from 50 of")
	s.wantRows("SELECT count(*) FILTER (betweenness > 100 AND outgoing_chain > 5 AND betweenness_se > 0) FROM events JOIN centrality USING (farm) WHERE cause = 'index'", "25")
	s.wantRows("SELECT count(*) FROM data_issues WHERE problem LIKE 'betweenness is sampled%'", "1")
	s.edit("betweenness > 100 AND outgoing_chain > 5", "in_degree + out_degree + betweenness + ingoing_chain + outgoing_chain = 0")
	s.run("run").want(t, exitOK)
	s.wantRows("SELECT count(*) FROM events ANTI JOIN centrality USING (farm) WHERE cause = 'index'", "25")
	s.edit("in_degree + out_degree", "coalesce(out_closeness, 0)")
	if o := s.run("run"); o.want(t, o.code, "out_closeness was not computed", "measures of [network]").code == exitOK {
		t.Error("a measure that was not computed chose farms")
	}
}
