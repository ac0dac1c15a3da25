package movements

import (
	"fmt"
	"maps"
	"strings"

	"github.com/hato-epi/hato/internal/problem"
)

// withoutDecimals turns 101.0 and 101,00 into 101. Any other id is left as it is.
func withoutDecimals(id string) string {
	whole := strings.TrimRight(id, "0")
	if n := len(whole) - 1; n > 0 && len(whole) < len(id) && (whole[n] == '.' || whole[n] == ',') && isDigits(whole[:n]) {
		// 101.000 may be 101000, with a mark for thousands.
		if len(id)-len(whole) != 3 || n > 3 {
			return whole[:n]
		}
	}
	return id
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// numberIn is what is left of a numeric id after a spreadsheet has had it. It is empty for other ids.
func numberIn(id string) string {
	if id = withoutDecimals(id); !isDigits(id) {
		return ""
	}
	return "0" + strings.TrimLeft(id, "0")
}

// matchIDs gives the register's spelling to holdings that differ from one farm only by ".0" or by leading zeros.
func (r *certificateReader) matchIDs(register *Register) {
	if register == nil {
		return
	}
	spellings := r.otherSpellings(register)
	if len(spellings) == 0 {
		return
	}
	r.keepDistinct(spellings)
	old, newIndex := r.holdings.names, make([]int32, len(r.holdings.names))
	r.holdings = idList{}
	for i, name := range old {
		if area, found := r.areaHoldings[name]; found && int(area) == i {
			newIndex[i] = r.holdings.addUnlisted(name)
		} else if id, found := spellings[int32(i)]; found {
			newIndex[i] = r.holdings.index(id)
		} else {
			newIndex[i] = r.holdings.index(name)
		}
	}
	for code, i := range r.areaHoldings {
		r.areaHoldings[code] = newIndex[i]
	}
	matched := problem.Tally{What: "ids spelt otherwise than in the register", Action: "read as that farm"}
	for i := range r.list {
		c := &r.list[i]
		for _, end := range [2]*int32{&c.Origin, &c.Destination} {
			if id, found := spellings[*end]; found {
				matched.Add(r.files.names[c.File], int(c.Row), 0, func() string {
					return fmt.Sprintf("holding %q is the same number as the register's %q", old[*end], id)
				})
				delete(spellings, *end)
			}
			*end = newIndex[*end]
		}
	}
	r.issues = append(r.issues, matched.Issues()...)
}

// otherSpellings maps each holding that is no farm to the id of the one farm that has its number.
func (r *certificateReader) otherSpellings(register *Register) map[int32]string {
	settled := make([]bool, len(r.holdings.names))
	for _, i := range r.areaHoldings {
		settled[i] = true
	}
	lists := [][]string{register.IDs}
	for _, t := range r.tables {
		lists = append(lists, t.spec.Markets, t.spec.Slaughterhouses)
	}
	for _, ids := range lists {
		for _, id := range ids {
			if i, found := r.holdings.find(id); found {
				settled[i] = true
			}
		}
	}
	farmsOf := map[string][]string{}
	for i, name := range r.holdings.names {
		if !settled[i] && numberIn(name) != "" {
			farmsOf[numberIn(name)] = nil
		}
	}
	if len(farmsOf) == 0 {
		return nil
	}
	for _, id := range register.IDs {
		if farms, sought := farmsOf[numberIn(id)]; sought {
			farmsOf[numberIn(id)] = append(farms, id)
		}
	}
	spellings := map[int32]string{}
	for i, name := range r.holdings.names {
		if farms := farmsOf[numberIn(name)]; !settled[i] && len(farms) == 1 {
			spellings[int32(i)] = farms[0]
		}
	}
	return spellings
}

// keepDistinct gives up a match where one column has both 7 and 007: it kept its zeros, so these are two holdings.
func (r *certificateReader) keepDistinct(spellings map[int32]string) {
	type use struct {
		file   uint16
		end    int
		number string
	}
	numbers := make([]string, len(r.holdings.names))
	for i, id := range spellings {
		numbers[i] = numberIn(id)
		if exact, found := r.holdings.find(id); found {
			numbers[exact] = numbers[i]
		}
	}
	spelt, distinct := map[use]string{}, map[string]bool{}
	for _, c := range r.list {
		for end, i := range [2]int32{c.Origin, c.Destination} {
			if numbers[i] == "" {
				continue
			}
			key, name := use{c.File, end, numbers[i]}, withoutDecimals(r.holdings.names[i])
			if earlier, found := spelt[key]; found && earlier != name {
				distinct[numbers[i]] = true
			}
			spelt[key] = name
		}
	}
	maps.DeleteFunc(spellings, func(i int32, id string) bool {
		return distinct[numbers[i]] && withoutDecimals(r.holdings.names[i]) != withoutDecimals(id)
	})
}
