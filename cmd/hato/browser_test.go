package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// A browser is headless Chromium on one page. The test fails on any console message, or request for another file.
type browser struct {
	t   *testing.T
	ctx context.Context
}

func openPage(t *testing.T, path string) browser {
	t.Helper()
	program, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on the PATH; `make test` installs it")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.WindowSize(1200, 900),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true))
	ctx, giveUp := context.WithTimeout(context.Background(), 3*time.Minute)
	ctx, stop := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	var noting sync.Mutex
	var faults []string
	address := "file://" + path
	err = chromedp.Listen(ctx, func(event any) {
		noting.Lock()
		defer noting.Unlock()
		switch event := event.(type) {
		case *runtime.EventExceptionThrown:
			faults = append(faults, fmt.Sprint(event.ExceptionDetails.Text, event.ExceptionDetails.Exception))
		case *runtime.EventConsoleAPICalled:
			faults = append(faults, fmt.Sprint("console.", event.Type))
		case *log.EventEntryAdded:
			faults = append(faults, event.Entry.Text)
		case *network.EventRequestWillBeSent:
			if url := event.Request.URL; url != address && !strings.HasPrefix(url, "data:") {
				faults = append(faults, "request for "+url)
			}
		}
	})
	t.Cleanup(func() {
		closeTab()
		stop()
		giveUp()
		noting.Lock()
		defer noting.Unlock()
		if len(faults) > 0 {
			t.Errorf("in the browser: %q", faults)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	b := browser{t, ctx}
	b.do(chromedp.Navigate(address))
	return b
}

func (b browser) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, actions...); err != nil {
		b.t.Fatal(err)
	}
}

// text evaluates an expression once the page has been drawn again.
func (b browser) text(expression string) string {
	b.t.Helper()
	script := `(async () => { for (let i = 0; i < 4; i++) await new Promise(requestAnimationFrame); return String(` + expression + `) })()`
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](script, chromedp.EvalAwaitPromise))
	if err != nil {
		b.t.Fatal(err)
	}
	return value
}

func (b browser) choose(id string, option int) {
	b.text(fmt.Sprintf(`(byId(%q).selectedIndex = %d, byId(%[1]q).dispatchEvent(new Event("change")))`, id, option))
}
