package sql

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

// A parsing is what DuckDB's own parser makes of some text, which it does not run.
type parsing struct {
	// queries is 0 if any statement is not a plain SELECT.
	queries     int
	syntaxError error
}

func (db *DB) parse(ctx context.Context, text string) (p parsing, err error) {
	if strings.ContainsRune(text, 0) { // DuckDB would run only what comes before it
		return parsing{syntaxError: errors.New("it holds a NUL character")}, nil
	}
	const query = `SELECT coalesce(json_array_length(tree, 'statements'), 0)::INTEGER,
		coalesce(tree ->> 'error_type', ''), coalesce(tree ->> 'error_message', '')
		FROM (SELECT json_serialize_sql($1::VARCHAR) AS tree)`
	var kind, message string
	err = db.conn.QueryRowContext(ctx, query, text).Scan(&p.queries, &kind, &message)
	if kind == "parser" {
		p.syntaxError = errors.New("Parser Error: " + message)
	}
	return p, err
}

// OneQuery returns text without its semicolon, fit to stand in brackets, or says why it is not one whole query.
func (db *DB) OneQuery(ctx context.Context, text string) (string, error) {
	parsed, err := db.parse(ctx, text)
	statements := allStatements(text)
	switch {
	case err != nil:
		return "", err
	case parsed.syntaxError != nil:
		return "", parsed.syntaxError
	case len(statements) != 1 || parsed.queries > 1:
		return "", fmt.Errorf("it must hold one query, and has %d", max(len(statements), parsed.queries))
	}
	return statements[0], nil
}

// checkOneCondition refuses text that would reach beyond the brackets that it is put in.
// Text that is whole by itself closes no bracket, quote or comment but its own.
func (db *DB) checkOneCondition(ctx context.Context, condition string) error {
	const refusal = "it must be one condition, with its quotes and brackets closed"
	bracketed, errBracketed := db.parse(ctx, "SELECT (\n"+condition+"\n)")
	expression, errExpression := db.parse(ctx, "SELECT\n"+condition)
	subquery, errSubquery := db.parse(ctx, condition)
	switch err := errors.Join(errBracketed, errExpression, errSubquery); {
	case err != nil:
		return err
	case bracketed.syntaxError != nil:
		return fmt.Errorf("%s: %w", refusal, bracketed.syntaxError)
	case bracketed.queries != 1 || expression.queries != 1 && subquery.queries != 1:
		return errors.New(refusal)
	}
	return nil
}
