package sql

import (
	"database/sql"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/duckdb/duckdb-go/v2"
)

// resultRows gives each row as values that JSON can hold: nil, bool, string, json.Number, and lists and maps of them.
type resultRows struct {
	rows    *sql.Rows
	names   []string
	types   []string
	values  []any
	targets []any
}

func newResult(rows *sql.Rows) (*resultRows, error) {
	columns, err := rows.ColumnTypes()
	if err != nil {
		return nil, err
	}
	r := &resultRows{rows: rows, values: make([]any, len(columns))}
	for i, column := range columns {
		r.names = append(r.names, column.Name())
		r.types = append(r.types, column.DatabaseTypeName())
		r.targets = append(r.targets, &r.values[i])
	}
	return r, nil
}

// each calls use for every row. The slice is reused.
func (r *resultRows) each(use func([]any) error) error {
	for r.rows.Next() {
		if err := r.rows.Scan(r.targets...); err != nil {
			return err
		}
		for i, value := range r.values {
			r.values[i] = plain(value, r.types[i])
		}
		if err := use(r.values); err != nil {
			return err
		}
	}
	return r.rows.Err()
}

func plain(value any, sqlType string) any {
	switch v := value.(type) {
	case nil, bool, string:
		return v
	case int8, int16, int32, int64, uint8, uint16, uint32, uint64, *big.Int:
		return json.Number(fmt.Sprint(v))
	case float32:
		return plainFloat(float64(v), 32)
	case float64:
		return plainFloat(v, 64)
	case duckdb.Decimal:
		return json.Number(v.String())
	case time.Time:
		return plainTime(v, sqlType)
	case duckdb.Interval:
		return fmt.Sprintf("%d months %d days %s", v.Months, v.Days, time.Duration(v.Micros)*time.Microsecond)
	case []byte:
		if sqlType == "UUID" && len(v) == 16 {
			return fmt.Sprintf("%x-%x-%x-%x-%x", v[:4], v[4:6], v[6:8], v[8:10], v[10:])
		}
		return fmt.Sprintf("%x", v)
	default:
		return plainNested(value, sqlType)
	}
}

func plainNested(value any, sqlType string) any {
	fields := map[string]any{}
	switch v := value.(type) {
	case []any:
		for i := range v {
			v[i] = plain(v[i], strings.TrimSuffix(sqlType, "[]"))
		}
		return v
	case map[string]any:
		for key, field := range v {
			fields[key] = plain(field, "")
		}
	case duckdb.OrderedMap:
		values := v.Values()
		for i, key := range v.Keys() {
			fields[asText(plain(key, ""))] = plain(values[i], "")
		}
	case duckdb.Union:
		return plain(v.Value, "")
	default:
		return fmt.Sprint(v)
	}
	return fields
}

func plainFloat(value float64, bits int) any {
	size := math.Abs(value)
	switch {
	case math.IsNaN(value) || math.IsInf(value, 0):
		return fmt.Sprint(value) // JSON has no such numbers
	case size != 0 && (size < 1e-6 || size >= 1e21):
		return json.Number(strconv.FormatFloat(value, 'e', -1, bits))
	default:
		return json.Number(strconv.FormatFloat(value, 'f', -1, bits))
	}
}

func plainTime(value time.Time, sqlType string) string {
	switch sqlType {
	case "DATE":
		return value.Format(time.DateOnly)
	case "TIME":
		return value.Format("15:04:05.999999")
	case "TIMESTAMPTZ":
		return value.Format("2006-01-02 15:04:05.999999Z07:00")
	default:
		return value.Format("2006-01-02 15:04:05.999999999")
	}
}

// asText spells a plain value for a table or CSV.
func asText(value any) string {
	switch v := value.(type) {
	case nil:
		return ""
	case string:
		return v
	case json.Number:
		return string(v)
	default:
		text, _ := json.Marshal(v) // a plain value always has a JSON form
		return string(text)
	}
}
