package network

import "slices"

// Degrees returns, for each holding, how many distinct holdings it receives from and sends to.
func Degrees(n *Network) (in, out []int32) {
	links := make([]uint64, len(n.Shipments))
	for i, s := range n.Shipments {
		links[i] = uint64(s.Origin)<<32 | uint64(s.Destination)
	}
	slices.Sort(links)
	in, out = make([]int32, len(n.Holdings)), make([]int32, len(n.Holdings))
	for _, link := range slices.Compact(links) {
		out[link>>32]++
		in[uint32(link)]++
	}
	return in, out
}
