package export

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/hato-epi/hato/ingest"
	"github.com/hato-epi/hato/network"
)

func writeRandomCertificates(path string, rows, farms int) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	var dates []string
	for day := range 365 {
		dates = append(dates, time.Date(2023, 1, 1+day, 0, 0, 0, 0, time.UTC).Format(time.DateOnly))
	}
	w, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2))
	fmt.Fprintln(w, "from,to,date,head,species")
	for range rows {
		fmt.Fprintf(w, "F%07d,F%07d,%s,%d,cattle\n", random.IntN(farms), random.IntN(farms), dates[random.IntN(365)], 1+random.IntN(40))
	}
	return errors.Join(w.Flush(), file.Close())
}

// BenchmarkTenMillionCertificates reads, stores and builds. Partners are drawn evenly, the worst case for caches.
func BenchmarkTenMillionCertificates(b *testing.B) {
	path := filepath.Join(b.TempDir(), "moves.csv")
	if err := writeRandomCertificates(path, 10_000_000, 1_000_000); err != nil {
		b.Fatal(err)
	}
	project := &ingest.Project{Movements: []ingest.MovementsSpec{
		{Path: path, Origin: "from", Destination: "to", Date: "date", Animals: "head", Species: "species"},
	}}
	for b.Loop() {
		records, _, err := ingest.ReadCertificates(project, nil, nil)
		if err != nil {
			b.Fatal(err)
		}
		n, _, err := network.Build(network.Inputs{Certificates: records})
		if err != nil {
			b.Fatal(err)
		}
		f := Folder{Root: b.TempDir()}
		if err := errors.Join(f.WriteCertificates(records), f.WriteNetwork(n, nil)); err != nil {
			b.Fatal(err)
		}
	}
}
