package gis

import (
	"archive/zip"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const mostUnpackedBytes = 1 << 30

var errUnpacksTooLarge = errors.New("the file unpacks to over 1 GiB, the limit; unpack it and name the file inside")

// innerExtension looks through gzip, for the formats that are text.
func innerExtension(path string) string {
	inner := extension(stem(path))
	if extension(path) == ".gz" && slices.Contains([]string{".geojson", ".json", ".topojson", ".kml"}, inner) {
		return inner
	}
	return extension(path)
}

// withContent gives use a file's bytes, unpacked if they are in gzip.
func withContent(path string, use func(content io.Reader, isPacked bool) error) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	if unpacked, err := gzip.NewReader(f); err == nil {
		return use(unpacked, true)
	}
	if _, err := f.Seek(0, io.SeekStart); err != nil {
		return err
	}
	return use(f, false)
}

func readHead(path string, most int64) (head []byte, err error) {
	err = withContent(path, func(content io.Reader, _ bool) error {
		head, err = io.ReadAll(io.LimitReader(content, most))
		return err
	})
	return head, err
}

// readUnpacked measures a gzip file first, so that one over the limit takes no memory.
func readUnpacked(path string) ([]byte, error) {
	size := int64(-1)
	err := withContent(path, func(content io.Reader, isPacked bool) (err error) {
		if isPacked {
			if size, err = io.Copy(io.Discard, io.LimitReader(content, mostUnpackedBytes+1)); err != nil {
				return errDamaged
			}
		}
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case size < 0:
		return os.ReadFile(path)
	case size > mostUnpackedBytes:
		return nil, errUnpacksTooLarge
	}
	return readHead(path, size)
}

// readZip reads a zipped Shapefile, or else KML.
func (r *reader) readZip(path string) error {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return errDamaged
	}
	defer func() { _ = archive.Close() }()
	var layers []string
	var documents []*zip.File
	for _, f := range archive.File {
		switch name := filepath.Base(f.Name); {
		case strings.HasPrefix(name, "._"):
		case extension(name) == ".shp":
			layers = append(layers, stem(f.Name))
		case extension(name) == ".kml":
			documents = append(documents, f)
		}
	}
	if len(layers) == 0 && len(documents) > 0 {
		contents, err := unzip(documents)
		if err != nil {
			return err
		}
		return r.parseKML(contents...)
	}
	if len(layers) == 0 {
		return errors.New("the zip holds no Shapefile or KML; unpack it and name the file inside")
	}
	layer, err := r.chooseLayer(layers)
	if err != nil {
		return err
	}
	members := slices.DeleteFunc(slices.Clone(archive.File), func(f *zip.File) bool {
		return !strings.EqualFold(stem(f.Name), layer) || !slices.Contains(shapefileParts, extension(f.Name))
	})
	contents, err := unzip(members)
	if err != nil {
		return err
	}
	files := map[string][]byte{}
	for i, f := range members {
		files[extension(f.Name)] = contents[i]
	}
	return r.parseShapefile(files)
}

func unzip(members []*zip.File) ([][]byte, error) {
	contents := make([][]byte, len(members))
	room := uint64(mostUnpackedBytes)
	for i, f := range members {
		// archive/zip fails on a member that is longer than it declares.
		if f.UncompressedSize64 > room {
			return nil, errUnpacksTooLarge
		}
		room -= f.UncompressedSize64
		member, err := f.Open()
		if err == nil {
			contents[i], err = io.ReadAll(member)
		}
		if err != nil {
			return nil, errDamaged
		}
	}
	return contents, nil
}
