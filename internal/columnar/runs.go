package columnar

import "encoding/binary"

// Parquet packs bits in groups of eight values.
const groupSize = 8

// appendRuns appends values of the given width in bits, in Parquet's hybrid of runs and packed groups.
func appendRuns(out []byte, values []uint32, width int) []byte {
	// Shorter runs save less than the compressor does, and are slower to read.
	const shortestRun = 4 * groupSize
	for len(values) > 0 {
		packed, run := 0, 0
		for ; packed < len(values); packed += groupSize {
			if run = runLength(values[packed:]); run >= shortestRun {
				break
			}
		}
		if packed >= len(values) {
			return appendPacked(out, values, width)
		}
		if packed > 0 {
			out = appendPacked(out, values[:packed], width)
		}
		out = appendRun(out, values[packed], run, width)
		values = values[packed+run:]
	}
	return out
}

func runLength(values []uint32) int {
	for i, value := range values {
		if value != values[0] {
			return i
		}
	}
	return len(values)
}

func appendRun(out []byte, value uint32, length, width int) []byte {
	out = binary.AppendUvarint(out, uint64(length)<<1)
	return binary.LittleEndian.AppendUint32(out, value)[:len(out)+(width+7)/8]
}

func appendPackedHeader(out []byte, groups int) []byte {
	return binary.AppendUvarint(out, uint64(groups)<<1|1)
}

// appendPacked fills the last group with zeros.
func appendPacked(out []byte, values []uint32, width int) []byte {
	groups := (len(values) + groupSize - 1) / groupSize
	out = appendPackedHeader(out, groups)
	end := len(out) + groups*width
	var waiting uint64
	filled := 0
	for _, value := range values {
		waiting |= uint64(value) << (filled & 31)
		if filled += width; filled >= 32 {
			out = binary.LittleEndian.AppendUint32(out, uint32(waiting))
			waiting, filled = waiting>>32, filled-32
		}
	}
	for ; len(out) < end; waiting >>= 8 {
		out = append(out, byte(waiting))
	}
	return out
}

// appendPrefixed appends text or bytes after their length.
func appendPrefixed[V string | []byte](out []byte, value V) []byte {
	return append(binary.LittleEndian.AppendUint32(out, uint32(len(value))), value...)
}
