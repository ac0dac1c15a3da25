package main

import "testing"

func TestSummaryAgreesWithTheCosts(t *testing.T) {
	s := newDemo(t, testedScenarios)
	s.run("costs").want(t, exitOK)
	s.wantRows(`WITH means AS (SELECT measure, mean FROM summary WHERE scenario = 'base')
		SELECT round(sum(mean) FILTER (measure LIKE 'infections_by%'), 6),
			abs(sum(mean) FILTER (measure = 'total_cost') - (SELECT sum(amount) / 8 FROM costs WHERE scenario = 'base')) < 0.01,
			abs(sum(mean) FILTER (measure LIKE '%direct_cost') - sum(mean) FILTER (measure = 'total_cost')) < 0.01 FROM means`, "100,true,true")
}
