package sql

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hato-epi/hato/internal/spreadsheet"
)

func writeCSV(w *bufio.Writer, result *resultRows) error {
	out := csv.NewWriter(w)
	record := make([]string, len(result.names))
	for i, name := range result.names {
		record[i] = spreadsheet.Defuse(name)
	}
	if err := out.Write(record); err != nil {
		return err
	}
	err := result.each(func(values []any) error {
		for i, value := range values {
			if number, ok := value.(json.Number); ok {
				record[i] = string(number)
			} else {
				record[i] = spreadsheet.Defuse(asText(value))
			}
		}
		return out.Write(record)
	})
	if err != nil {
		return err
	}
	out.Flush()
	return out.Error()
}

func writeJSON(w *bufio.Writer, result *resultRows) error {
	keys := make([][]byte, len(result.names))
	for i, name := range result.names {
		keys[i], _ = json.Marshal(name) // text always has a JSON form
	}
	line, separator := []byte("["), "\n"
	err := result.each(func(values []any) error {
		line = append(line, separator+"{"...)
		for i, value := range values {
			encoded, err := json.Marshal(value)
			if err != nil {
				return err
			}
			if i > 0 {
				line = append(line, ',')
			}
			line = fmt.Appendf(line, "%s:%s", keys[i], encoded)
		}
		_, err := w.Write(append(line, '}'))
		line, separator = line[:0], ",\n"
		return err
	})
	if err != nil {
		return err
	}
	_, err = w.Write(append(line, "\n]\n"...))
	return err
}

// measuredRows is how many rows set the widths of a table's columns. The rest are streamed.
const measuredRows = 1000

type textTable struct {
	widths  []int
	numeric []bool
	header  []string
	held    [][]string
	started bool
}

func writeTable(w *bufio.Writer, result *resultRows) error {
	t := textTable{widths: make([]int, len(result.names)), numeric: make([]bool, len(result.names))}
	for i, name := range result.names {
		t.header = append(t.header, t.cell(i, name))
	}
	err := result.each(func(values []any) error {
		row := make([]string, len(values))
		for i, value := range values {
			row[i] = t.cell(i, value)
		}
		if t.held = append(t.held, row); len(t.held) < measuredRows {
			return nil
		}
		return t.flush(w)
	})
	if err != nil {
		return err
	}
	return t.flush(w)
}

func (t *textTable) cell(column int, value any) string {
	text := asText(value)
	if value == nil {
		text = "NULL"
	}
	if strings.ContainsFunc(text, unicode.IsControl) {
		text = strconv.Quote(text)
	}
	if _, isNumber := value.(json.Number); isNumber {
		t.numeric[column] = true
	}
	if !t.started {
		t.widths[column] = max(t.widths[column], utf8.RuneCountInString(text))
	}
	return text
}

func (t *textTable) flush(w *bufio.Writer) error {
	rows := t.held
	if !t.started {
		rule := make([]string, len(t.widths))
		for i, width := range t.widths {
			rule[i] = strings.Repeat("-", width)
		}
		rows = append([][]string{t.header, rule}, rows...)
	}
	t.started, t.held = true, nil
	for _, row := range rows {
		for i, width := range t.widths {
			if !t.numeric[i] {
				width = -width
			}
			row[i] = fmt.Sprintf("%*s", width, row[i])
		}
		if _, err := w.WriteString(strings.TrimRight(strings.Join(row, "  "), " ") + "\n"); err != nil {
			return err
		}
	}
	return nil
}
