package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"
)

func zipped(members map[string]string) string {
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for name, text := range members {
		member, _ := archive.CreateHeader(&zip.FileHeader{Name: name})
		_, _ = member.Write([]byte(text))
	}
	_ = archive.Close()
	return content.String()
}

func xlsxOf(sheet, texts string) string {
	return zipped(map[string]string{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="S" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Target="/xl/s.xml"/></Relationships>`,
		"xl/s.xml":                   "<worksheet>" + sheet + "</worksheet>",
		"xl/sharedStrings.xml":       "<sst>" + texts + "</sst>",
	})
}

func odsOf(rows string) string {
	return zipped(map[string]string{"content.xml": `<d><table:table table:name="S">` + rows + `</table:table></d>`})
}

// Each format holds the same table: a merged id and count, an error, and a formula with no saved value.
const (
	xlsxTexts  = `<si><r><t>i</t></r><r><t>_x0064_</t></r><rPh><t>no</t></rPh></si><si><t>head</t></si>`
	xlsxHeader = `<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="inlineStr"><is><t>k</t></is></c></row>`
	xlsxSheet  = `<sheetData>` + xlsxHeader + `<row><c><v>5.1000123E7</v></c><c><v>7.0</v></c></row>
		<row><c r="C3"><v>1</v></c></row><row r="5"><c t="e"><v>#REF!</v></c><c><f>A1</f><v/></c></row>
		</sheetData><mergeCells><mergeCell ref="A2:A3"/><mergeCell ref="B2:B3"/></mergeCells>`
	odsHeader = `<table-row><table-cell><annotation><p>no</p></annotation><p>i<span>d</span></p></table-cell>
		<table-cell><p>head</p></table-cell><table-cell t:number-columns-repeated="16000"/></table-row>`
	odsSheet = odsHeader + `<table-row><table-cell t:number-rows-spanned="2" o:value="51000123.0"><p>5e7</p></table-cell>
		<table-cell t:number-rows-spanned="2" o:value="7"/></table-row>
		<table-row><covered-table-cell t:number-columns-repeated="2"/><table-cell o:value="1"/></table-row><table-row/>
		<table-row><table-cell o:value="0" c:value-type="error"><p>?</p></table-cell><table-cell t:formula="=A1"/></table-row>
		<table-row t:number-rows-repeated="1048000"><table-cell t:number-columns-repeated="16384"/></table-row>`
	htmlSheet = `<html><style>td {}</style><table><tr><th>id<th>head<th>k<tr><td rowspan=2> 51000123<td rowspan=2><b>7</b>
		<tr><td>1<tr><tr><td>#&iexcl;VALOR!</td><td>#N/D</td></tr></table>`
	xmlSheet = `<?xml version="1.0"?><Workbook xmlns="x"><Worksheet ss:Name="S"><Table><Row><Cell><Data>id</Data></Cell>
		<Cell><Data>head</Data></Cell></Row><Row><Cell ss:MergeDown="1"><Data ss:Type="Number">5.1000123E7</Data></Cell>
		<Cell ss:MergeDown="1"><Data>7</Data></Cell></Row><Row><Cell ss:Index="3"><Data>1</Data></Cell></Row>
		<Row ss:Index="5"><Cell><Data>#REF!</Data></Cell><Cell ss:Formula="=A1"/></Row></Table></Worksheet></Workbook>`
)

var idAndHead = Options{Want: []string{"id", "head"}}

func idWithHead(t *Table, head Column) (string, error) {
	id, _ := t.Column("id")
	if t.Mark(head) == Withheld {
		return t.Text(id) + ":missing", nil
	}
	n, err := t.Count(head)
	return fmt.Sprint(t.Text(id), ":", n), err
}

func TestEveryWorkbookHasTheSameRules(t *testing.T) {
	for name, content := range map[string]string{
		"t.xlsx": xlsxOf(xlsxSheet, xlsxTexts), "zip.xls": xlsxOf(xlsxSheet, xlsxTexts), "t.ods": odsOf(odsSheet),
		"t.xls": compoundFile(xlsStream()), "page.xls": htmlSheet, "xml.xls": xmlSheet,
	} {
		path := write(t, name, content)
		expect(t, name, readAll(path, idAndHead, idWithHead), "2=51000123:7 3=51000123:0 5=:missing.")
		grids, err := Peek(path, 2)
		expect(t, name, fmt.Sprint(grids, err), "[51000123 7]] [1 2]}] <nil>")
	}
}

func TestDamagedWorkbooksAreRefused(t *testing.T) {
	const row = `<row><c><v>1</v></c><c><v>2</v></c></row>`
	repeated := func(rows, columns int) string {
		return odsOf(odsHeader + fmt.Sprintf(`<table-row number-rows-repeated="%d">`+
			`<table-cell number-columns-repeated="%d" value="3"/></table-row>`, rows, columns))
	}
	for _, c := range []struct{ name, content, want string }{
		{"t.xlsx", xlsxOf(xlsxHeader+row+`<row><c><v>1</c></row>`+row, xlsxTexts), "row 3: this is not a readable xlsx"},
		{"t.xlsx", xlsxOf(xlsxHeader+row, xlsxTexts+`<si><t>a</si>`), "not a readable xlsx"},
		{"t.xlsx", xlsxOf(xlsxHeader+`<row><c t="s"><v>2</v></c></row>`, xlsxTexts), "text that the workbook lacks"},
		{"t.xlsx", strings.Replace(xlsxOf(xlsxHeader+row, xlsxTexts), "<v>2<", "<v>3<", 1), "checksum"},
		{"t.ods", odsOf(odsHeader + "<table-row>"), "not a readable ods"},
		{"t.ods", repeated(1e6, 1e4), "20 million cells"},
		{"t.ods", repeated(1, 2e4), "16,384 cells"},
		{"t.ods", repeated(2, 2), "2=3:3 3=3:3."},
		{"t.xls", strings.TrimSuffix(htmlSheet, "</table>"), "ends inside a table"},
		{"t.xls", "<html>Not found</html>", "no table"},
		{"t.xls", compoundFile(xlsStream()[:200]), "cut short"},
		{"t.xls", compoundFile(biff(recordBOF, uint16(biff8)) + biff(recordFilePass)), "password"},
		{"t.xls", compoundFile(biff(recordBOF, uint16(0x500))), "Excel 97 or later"},
	} {
		expect(t, c.want, readAll(write(t, c.name, c.content), idAndHead, idWithHead), c.want)
	}
}

func TestNamesUnderAMergedHeader(t *testing.T) {
	path := write(t, "t.html", "<table><tr><td colspan=2>area<td>n<tr><td>North<td><td>3<tr><td><td>Alder<td>3</table>")
	label := func(t *Table, c Column) (string, error) { return fmt.Sprint(t.Indent(c), t.Label(c)), nil }
	expect(t, "name", readAll(path, Options{Want: []string{"area"}}, label), "2=0North 3=1Alder.")
	expect(t, "letter", readAll(path, Options{Want: []string{"n", "$B"}}, label), "2=0 3=0Alder.")
}

// readWhole fails on rows that no later stage could use.
func readWhole(t *testing.T, name, content string) {
	table, err := Open(write(t, name, content), Options{})
	if err != nil {
		return
	}
	defer func() { _ = table.Close() }()
	for rows := 0; rows < 1000 && table.Next(); rows++ {
		for c := range Column(3) {
			if n, err := table.Count(c); err == nil && n < 0 || isErrorCell(table.Text(c)) || table.Indent(c) < 0 {
				t.Errorf("%q gave %d and %q", table.Written(c), n, table.Label(c))
			}
		}
	}
}

func FuzzZippedSheets(f *testing.F) {
	f.Add(xlsxSheet)
	f.Add(odsSheet)
	f.Fuzz(func(t *testing.T, sheet string) {
		readWhole(t, "t.xlsx", xlsxOf(sheet, xlsxTexts))
		readWhole(t, "t.ods", odsOf(sheet))
	})
}

func FuzzTextFormats(f *testing.F) {
	for _, seed := range []string{htmlSheet, xmlSheet, `{"d":[{"a":1,"b":{"c":[2]}}]}`, "[[1],[2]]", "a,b\\t\t1\nx,y\t: c"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) { readWhole(t, "t.xls", content) })
}
