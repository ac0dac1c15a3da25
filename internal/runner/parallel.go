package runner

import (
	"context"

	"golang.org/x/sync/errgroup"
)

// InParallel calls do for each number below count, on so many workers, until one fails.
func InParallel(ctx context.Context, count, workers int, do func(context.Context, int) error) error {
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	for i := 0; i < count && inner.Err() == nil; i++ {
		group.Go(func() error { return do(inner, i) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
