package density

import (
	"runtime"
	"sync"
)

// onEveryCore calls work once for each core, all at the same time, and waits.
func onEveryCore(work func(worker, workers int)) {
	workers := runtime.GOMAXPROCS(0)
	var group sync.WaitGroup
	for worker := range workers {
		group.Go(func() { work(worker, workers) })
	}
	group.Wait()
}
