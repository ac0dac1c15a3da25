package main

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

const hostileName = `<script>alert(1)</script>`

func TestReportWorksInABrowser(t *testing.T) {
	s := newDemo(t, quickScenario+"\n[[scenario]]\nname = '"+hostileName+"'\npreset = 'fmd-peru'\niterations = 9\nindex.count = 5\nstop.max_infected = 20\n")
	boundaries := s.read("districts.geojson")
	s.write("districts.geojson", strings.ReplaceAll(boundaries, `,"name":"`, `,"name":"`+hostileName))
	s.run("report").want(t, exitOK, "report.html")
	page := openPage(t, s.path("out/report.html"))

	chance := strings.Fields(s.sql("SELECT round(100 * avg((infected_farms = 1)::INTEGER))::INTEGER AS m FROM iterations WHERE scenario = 'base'").stdout)[1]
	if got := page.text(`document.querySelector(".tiles strong").innerText`); got != chance+"%" {
		t.Errorf("the report says that %s die out, and SQL gives %s%%", got, chance)
	}
	if got := page.text(`document.scripts.length + byId("answer").innerText`); !strings.HasPrefix(got, "1The") || !strings.Contains(got, hostileName) {
		t.Errorf("names did not stay text: %s", got)
	}
	const picture = `document.querySelector("#map canvas").toDataURL()`
	seen := map[string]string{page.text(picture): "the start"}
	changes := func(control string) {
		t.Helper()
		now := page.text(picture)
		if earlier, repeated := seen[now]; repeated {
			t.Errorf("after %s the map is as after %s", control, earlier)
		}
		seen[now] = control
	}
	for _, name := range []string{"reproduction", "reproduction_alert", "per_farm by province"} {
		index, _ := strconv.Atoi(page.text(fmt.Sprintf(`atlas.scenarios[0].layers.findIndex(l => l.name === %q)`, name)))
		if index < 0 {
			t.Fatalf("the map has no layer %s", name)
		}
		page.choose("layer", index)
		changes(name)
	}
	page.choose("layer", 1)
	changes("another layer")
	if got := page.text(`byId("map-note").innerText`); !strings.Contains(got, "two halves of the iterations agree") {
		t.Errorf("the layer's note is %q", got)
	}
	page.choose("scenario", 1)
	changes("another scenario")
	if got := page.text(`byId("answer").innerText`); !strings.Contains(got, "were still going") || !strings.Contains(got, "simulated: 9.") {
		t.Errorf("the second scenario's answer: %s", got)
	}
	page.do(chromedp.Click(chromedp.CSS("#map .in")))
	changes("zooming")

	middle := strings.Fields(page.text(`(c => (c.scrollIntoView({block: "center"}), c = c.getBoundingClientRect(), c.x + c.width/2 + " " + (c.y + c.height/2)))(document.querySelector("#map canvas"))`))
	x, _ := strconv.ParseFloat(middle[0], 64)
	y, _ := strconv.ParseFloat(middle[1], 64)
	page.do(chromedp.MouseEvent(chromedp.MouseMoved, x, y))
	if got := page.text(`document.querySelector("#map .tip").innerText`); !strings.HasPrefix(got, hostileName) || !strings.Contains(got, "Of 1,000 farms") {
		t.Errorf("the tooltip says %q", got)
	}
	page.do(chromedp.MouseEvent(chromedp.MousePressed, x, y, chromedp.ButtonLeft), chromedp.MouseEvent(chromedp.MouseMoved, x+60, y, chromedp.ButtonLeft),
		chromedp.MouseEvent(chromedp.MouseReleased, x+60, y, chromedp.ButtonLeft))
	changes("dragging")

	page.choose("scenario", 0)
	page.choose("outbreak", 1)
	var iteration, farms, days int
	caption := page.text(`byId("replay-caption").innerText.replaceAll(",", "")`)
	if _, err := fmt.Sscanf(caption, "Iteration %d: %d farms in %d days", &iteration, &farms, &days); err != nil {
		t.Fatal(caption, err)
	}
	// In daily, a farm changes state on the day after it is infected or culled.
	last := page.text(`(([hidden, found, over]) => [hidden + found, hidden + found + over])(atlas.scenarios[0].replays[1].counts.at(-1))`)
	s.wantRows(fmt.Sprint(`SELECT infected_farms, duration_days, latent + subclinical + clinical + new_infected - new_culled, infections
		FROM iterations JOIN daily USING (scenario, iteration) WHERE scenario = 'base' AND day = duration_days AND iteration = `, iteration),
		fmt.Sprintf("%d,%d,%s", farms, days, last))
	page.do(chromedp.Click(chromedp.CSS("#play")))
	if _, err := chromedp.Run(page.ctx, chromedp.Poll[bool](fmt.Sprintf(`byId("day").value > 0 && byId("day").value < %d`, days))); err != nil {
		t.Errorf("the replay did not play: %v", err)
	}

	page.do(chromedp.EmulateViewport(360, 700))
	if got := page.text(`document.documentElement.scrollWidth`); got != "360" && got != "345" {
		t.Errorf("a phone's screen of 360 pixels gets a page of %s", got)
	}
}

func TestReportInSpanish(t *testing.T) {
	s := newDemo(t, quickScenario)
	s.run("report", "--lang", "es").want(t, exitOK)
	page := s.read("out/report.html")
	for text, want := range map[string]bool{
		`lang="es"`: true, "cuánto cuesta": true, "difusión local": true, "Los datos son ficticios": true, "Parámetros fmd-peru: los precios": true,
		"Los predios son sintéticos": true, "modelo de gravedad": true, "Dies out": false, "Se extingue": true, "Frente a la historia": true, "Preset fmd-peru": false, "%!": false,
	} {
		if strings.Contains(page, text) != want {
			t.Errorf("has %q: %v", text, !want)
		}
	}
	s.run("report", "--lang", "fr").want(t, exitUsage, "en or es")
}
