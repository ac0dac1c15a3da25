package gis

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
)

// codePageOfLanguage is by the language byte of a .dbf. Windows-1252 is left out, as it is assumed anyway.
var codePageOfLanguage = func() map[byte]string {
	pages := map[byte]string{}
	for page, languages := range map[string][]byte{
		"437": {1, 9, 11, 13, 15, 17, 21, 24, 25, 27}, "850": {2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55},
		"852": {31, 34, 35, 64, 100, 135}, "860": {36}, "863": {28, 108}, "865": {8, 23, 102}, "866": {38, 101},
		"874": {80, 124}, "932": {19, 123}, "936": {77, 122}, "949": {78, 121}, "950": {79, 120},
		"1250": {200}, "1251": {201}, "1253": {203}, "1254": {202}, "1255": {125}, "1256": {126}, "1257": {204},
		"10000": {4}, "10007": {150}, "737": {106, 134}, "857": {107, 136}, "861": {103},
	} {
		for _, language := range languages {
			pages[language] = page
		}
	}
	return pages
}()

// codePageNames has the Windows numbers that are not part of an encoding's name.
var codePageNames = map[string]string{
	"65001": "utf-8", "932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "54936": "gb18030",
	"10000": "macintosh", "10007": "x-mac-cyrillic", "20127": "ascii", "20866": "koi8-r", "21866": "koi8-u",
	"28603": "iso885913", "28605": "iso885915", "858": "ibm00858", "sjis": "shift_jis", "utf 8": "utf-8",
}

var codePagePrefix = regexp.MustCompile(`^(ansi|oem|cp|windows|iso)[ _-]*`)

func findEncoding(name string) encoding.Encoding {
	if found, err := htmlindex.Get(name); err == nil {
		return found
	}
	page := codePagePrefix.ReplaceAllString(strings.ToLower(name), "")
	if part, isISO := strings.CutPrefix(page, "2859"); isISO {
		page = "8859" + part
	}
	for _, name := range []string{cmp.Or(codePageNames[page], page), "windows-" + page, "iso" + page, "ibm" + page} {
		if found, err := htmlindex.Get(name); err == nil {
			return found
		}
		if found, _ := ianaindex.IANA.Encoding(name); found != nil {
			return found
		}
	}
	return nil
}

func (r *reader) decode(data []byte, declared string) ([]byte, error) {
	if name := cmp.Or(r.options.Encoding, declared); name != "" {
		if name != r.encodingName {
			r.encodingName, r.encoding = name, findEncoding(name)
		}
		if r.encoding == nil {
			return nil, fmt.Errorf(`the encoding %.40q is not known; give one such as encoding = "windows-1252"`, name)
		}
		return r.encoding.NewDecoder().Bytes(data)
	}
	if utf8.Valid(data) {
		return data, nil
	}
	r.note("the text is not UTF-8", "read as Windows-1252 (Western European)")
	return charmap.Windows1252.NewDecoder().Bytes(data)
}

var withExponent = regexp.MustCompile(`^-?\d{1,30}(\.\d{0,30})?[eE]\+?0*[12]?\d$`)

// plainInteger spells a whole number in digits alone: a field of real numbers holds the id 101 as 101.000 or 1.01e2.
func plainInteger(number string) string {
	if whole, decimals, ok := strings.Cut(number, "."); ok && strings.Trim(decimals, "0") == "" {
		return cmp.Or(whole, "0")
	}
	if strings.ContainsAny(number, "eE") && withExponent.MatchString(number) {
		if exact, ok := new(big.Rat).SetString(number); ok && exact.IsInt() {
			return exact.Num().String()
		}
	}
	return number
}
