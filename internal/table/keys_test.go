package table

import (
	"fmt"
	"testing"
)

func TestKeys(t *testing.T) {
	for _, c := range []struct {
		content, want string
		options       Options
	}{
		{"a\xa4o\n1\n", "2=1.", Options{Encoding: "cp850"}},
		{"año\n1\n", "there is no encoding", Options{Encoding: "morse"}},
		{"k:año\na:1\n", "2=1.", Options{Separator: ":"}},
		{"año\n1\n", "must be one character", Options{Separator: "ab"}},
		{"k;año\na;1.000\n", "2=1000.", Options{Decimal: ","}},
		{"k;año\na;2.0\n", "decimal key states", Options{Decimal: ","}},
		{"año\n1\n", "decimal key must be", Options{Decimal: ";"}},
		{"año\nx\naño\n1\n", "4=1.", Options{HeaderRow: 3}},
		{"k,año\n,head\na,1\n", "3=1.", Options{HeaderRows: 2}},
	} {
		c.options.Want = []string{"año"}
		expect(t, c.content, readAll(write(t, "t.csv", c.content), c.options, (*Table).Count), c.want)
	}
}

func TestMarksAndLabels(t *testing.T) {
	describe := func(t *Table, c Column) (string, error) {
		return fmt.Sprintf("%s:%d:%t:%d", t.Label(0), t.Indent(0), t.IsTotal(0), t.Mark(c)), nil
	}
	got := readAll(write(t, "t.csv", "k,v\nSubtotal,5\n  Lima 1/,-\nTotora,n.d.\nIca,\n"), Options{Want: []string{"v"}}, describe)
	expect(t, "rows", got, fmt.Sprintf("2=Subtotal:0:true:%d 3=Lima:2:false:%d 4=Totora:0:false:%d 5=Ica:0:false:%d.", NoMark, Zero, Withheld, Empty))
}
