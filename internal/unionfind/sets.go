// Package unionfind keeps track of sets that merge.
package unionfind

// Sets is a union-find forest with path halving. Members are numbered from 0. The zero value has none.
type Sets struct {
	parent []int32
	count  int
}

// New puts each of so many members in a set of its own.
func New(members int) *Sets {
	s := &Sets{parent: make([]int32, members), count: members}
	for i := range s.parent {
		s.parent[i] = int32(i)
	}
	return s
}

// Reset removes every member.
func (s *Sets) Reset() { s.parent, s.count = s.parent[:0], 0 }

// Count returns the number of sets.
func (s *Sets) Count() int { return s.count }

// Add returns a new member, in a set of its own.
func (s *Sets) Add() int32 {
	member := int32(len(s.parent))
	s.parent = append(s.parent, member)
	s.count++
	return member
}

// Find returns the leader of a member's set, which is its lowest member.
func (s *Sets) Find(member int32) int32 {
	parent := s.parent
	for parent[member] != member {
		parent[member] = parent[parent[member]]
		member = parent[member]
	}
	return member
}

// Merge makes the sets of two members one.
func (s *Sets) Merge(a, b int32) {
	if a, b = s.Find(a), s.Find(b); a != b {
		s.parent[max(a, b)] = min(a, b)
		s.count--
	}
}

// TakeLeaders returns each member's leader, and leaves the sets without members.
func (s *Sets) TakeLeaders() []int32 {
	leaders := s.parent
	// A parent is never above its child, so it already points at its leader.
	for member, parent := range leaders {
		leaders[member] = leaders[parent]
	}
	*s = Sets{}
	return leaders
}
