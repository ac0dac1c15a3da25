package sql

import (
	"context"
	"database/sql"
	"fmt"
	"strings"
)

// outsideNetwork is each measure of a farm with no movements. Its closeness and its components' numbers are NULL.
var outsideNetwork = map[string]int{
	"in_degree": 0, "out_degree": 0, "betweenness": 0, "betweenness_se": 0, "ingoing_chain": 0, "outgoing_chain": 0,
	"weak_component_size": 1, "strong_component_size": 1,
}

const noCentrality = `SELECT '' AS farm, 0 AS in_degree, 0 AS out_degree, 0::DOUBLE AS betweenness, 0::DOUBLE AS betweenness_se,
	0::DOUBLE AS in_closeness, 0::DOUBLE AS out_closeness, 0 AS ingoing_chain, 0 AS outgoing_chain,
	0 AS weak_component, 0 AS weak_component_size, 0 AS strong_component, 0 AS strong_component_size LIMIT 0`

// A missingMeasure is a column of centrality that was not computed.
type missingMeasure struct{ column, reason string }

// copyCentrality leaves out the measures that were not computed, so that no condition can take them for 0 or for none.
func (db *DB) copyCentrality(ctx context.Context) (missing []missingMeasure, err error) {
	if db.unavailable["centrality"] != nil {
		return nil, db.exec(ctx, "CREATE TEMP TABLE centrality AS "+noCentrality)
	}
	const query = `SELECT unnest(names), method FROM network_summary, LATERAL (VALUES
		(['betweenness', 'betweenness_se'], betweenness_method), (['in_closeness', 'out_closeness'], closeness_method),
		(['ingoing_chain', 'outgoing_chain'], chains_method)) AS measures(names, method)
		WHERE method LIKE 'not computed%' ORDER BY 1`
	var excluded []string
	err = db.Each(ctx, query, nil, func(rows *sql.Rows) error {
		var m missingMeasure
		err := rows.Scan(&m.column, &m.reason)
		missing, excluded = append(missing, m), append(excluded, m.column)
		return err
	})
	if err != nil {
		return nil, err
	}
	columns := "*"
	if len(excluded) > 0 {
		columns += " EXCLUDE (" + strings.Join(excluded, ", ") + ")"
	}
	return missing, db.exec(ctx, "CREATE TEMP TABLE centrality AS SELECT "+columns+" FROM centrality")
}

// explainMissing replaces DuckDB's complaint about a measure that copyCentrality left out.
func explainMissing(err error, missing []missingMeasure) error {
	complaint, _, _ := strings.Cut(strings.ToLower(err.Error()), "\n")
	for _, m := range missing {
		if strings.Contains(complaint, `"`+m.column+`"`) {
			return fmt.Errorf("%s was %s", m.column, m.reason)
		}
	}
	return err
}

func namesMeasure(condition string) bool {
	for _, word := range []string{"degree", "betweenness", "closeness", "_chain", "_component"} {
		if strings.Contains(strings.ToLower(condition), word) {
			return true
		}
	}
	return false
}
