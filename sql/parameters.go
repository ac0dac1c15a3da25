package sql

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

var (
	// -- parameter NAME TYPE = DEFAULT: TEXT, where the default and the text may be left out.
	parameterLine = regexp.MustCompile(`(?m)^-- parameter (\w+) ([\w|]+)(?: = (.*?))?(?::(?: (.*))?)? *$`)
	parameterName = regexp.MustCompile(`^[A-Za-z_]\w*`)
)

const noValue = "NULL"

type parameter struct {
	name, kind, description string
	fallback                string // empty if a value is required
}

// parameters lists those that the query uses, the declared first. One that is not declared is required text.
func (q savedQuery) parameters() []parameter {
	var used []string
	words := tokens(q.text)
	for i := 1; i < len(words); i++ {
		name := strings.ToLower(parameterName.FindString(words[i]))
		if words[i-1] == "$" && name != "" && !slices.Contains(used, name) {
			used = append(used, name)
		}
	}
	var all []parameter
	for _, match := range parameterLine.FindAllStringSubmatch(q.text, -1) {
		if i := slices.Index(used, strings.ToLower(match[1])); i >= 0 {
			all = append(all, parameter{name: used[i], kind: match[2], fallback: match[3], description: match[4]})
			used = slices.Delete(used, i, i+1)
		}
	}
	for _, name := range used {
		all = append(all, parameter{name: name, kind: "text"})
	}
	return all
}

func (q savedQuery) usage() string {
	words := []string{"hato sql", q.name}
	for _, p := range q.parameters() {
		word := p.name + "=" + strings.ToUpper(p.name)
		if p.fallback != "" {
			word = "[" + word + "]"
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

// bind turns arguments into values for DuckDB. They never become part of the query's text.
func (db *DB) bind(ctx context.Context, query savedQuery, arguments []string) ([]any, error) {
	parameters, given := query.parameters(), map[string]string{}
	for _, argument := range arguments {
		name, text, hasValue := strings.Cut(argument, "=")
		if !hasValue || !slices.ContainsFunc(parameters, func(p parameter) bool { return p.name == name }) {
			return nil, fmt.Errorf("%q does not set one of its parameters; use: %s", argument, query.usage())
		}
		if _, twice := given[name]; twice {
			return nil, fmt.Errorf("%s is given twice", name)
		}
		given[name] = text
	}
	var values []any
	for _, p := range parameters {
		text, isGiven := given[p.name]
		switch {
		case !isGiven && p.fallback == "":
			return nil, fmt.Errorf("it needs %s; use: %s", p.name, query.usage())
		case !isGiven && p.fallback == noValue:
			values = append(values, sql.Named(p.name, nil))
			continue
		case !isGiven:
			text = p.fallback
		}
		value, err := db.parseValue(ctx, p.kind, text, given["scenario"])
		if err != nil {
			return nil, fmt.Errorf("%s=%q: %w", p.name, text, err)
		}
		values = append(values, sql.Named(p.name, value))
	}
	return values, nil
}

// parseValue refuses a scenario, farm or iteration that is not in the results, since no rows would pass for an answer.
func (db *DB) parseValue(ctx context.Context, kind, text, scenario string) (any, error) {
	switch kind {
	case "text":
		return text, nil
	case "integer":
		whole, err := strconv.ParseInt(text, 10, 64)
		return whole, unless(err == nil, "it must be a whole number")
	case "number":
		number, err := strconv.ParseFloat(text, 64)
		return number, unless(err == nil && !math.IsNaN(number), "it must be a number, such as 2.5")
	case "date":
		date, err := time.Parse(time.DateOnly, text)
		return date, unless(err == nil, "it must be a date, such as 2024-12-31")
	case "scenario":
		return text, db.check(ctx, `SELECT 'the scenarios are ' || string_agg(DISTINCT scenario, ', ' ORDER BY scenario)
			FROM iterations HAVING NOT bool_or(scenario = $1)`, text)
	case "farm":
		return text, db.check(ctx, "SELECT 'no farm has that id' WHERE NOT EXISTS (FROM farms WHERE farm = $1)", text)
	case "iteration":
		whole, err := strconv.ParseInt(text, 10, 64)
		if err != nil {
			return nil, errors.New("it must be a whole number")
		}
		return whole, db.check(ctx, `SELECT format('the iterations run from {} to {}', min(iteration), max(iteration))
			FROM iterations WHERE $2 IN (scenario, '') HAVING NOT bool_or(iteration = $1)`, whole, scenario)
	}
	if choices := strings.Split(kind, "|"); len(choices) > 1 {
		return text, unless(slices.Contains(choices, text), "it must be one of "+strings.Join(choices, ", "))
	}
	return nil, fmt.Errorf("its type %s is unknown: declare text, integer, number, date, scenario, farm, iteration, or choices as a|b", kind)
}

func unless(ok bool, problem string) error {
	if ok {
		return nil
	}
	return errors.New(problem)
}

// check runs a query whose row, if there is one, states a problem.
func (db *DB) check(ctx context.Context, query string, args ...any) error {
	return db.Each(ctx, query, args, func(rows *sql.Rows) error {
		var problem string
		if err := rows.Scan(&problem); err != nil {
			return err
		}
		return errors.New(problem)
	})
}
