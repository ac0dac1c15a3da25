// Hato turns a livestock census and movement certificates into farms, simulated epidemics and risk maps.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/hato-epi/hato/internal/scratch"
)

// orderlyStop is how long a step may take to notice a signal. An output folder survives an exit at any moment.
const orderlyStop = time.Second

func main() {
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	code := untilStopped(signals, func(ctx context.Context) int {
		return execute(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	})
	scratch.RemoveAll()
	os.Exit(code)
}

// untilStopped returns work's exit code. The first signal asks for an orderly stop; a second does not wait for it.
func untilStopped(signals <-chan os.Signal, work func(context.Context) int) int {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	ended := make(chan int, 1)
	go func() { ended <- work(ctx) }()
	select {
	case code := <-ended:
		return code
	case <-signals:
		stop()
	}
	select {
	case code := <-ended:
		return code
	case <-signals:
	case <-time.After(orderlyStop):
	}
	fmt.Fprintln(os.Stderr, "\n"+interrupted)
	return exitFailure
}
