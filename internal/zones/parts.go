package zones

// parts is a union-find forest of the zone's parts.
type parts struct {
	parent []int32
	count  int
}

func (p *parts) reset() { p.parent, p.count = p.parent[:0], 0 }

func (p *parts) create() int32 {
	part := int32(len(p.parent))
	p.parent = append(p.parent, part)
	p.count++
	return part
}

func (p *parts) find(part int32) int32 {
	for p.parent[part] != part {
		p.parent[part] = p.parent[p.parent[part]]
		part = p.parent[part]
	}
	return part
}

// merge makes two parts one, under the older number.
func (p *parts) merge(a, b int32) {
	if a, b = p.find(a), p.find(b); a != b {
		p.parent[max(a, b)] = min(a, b)
		p.count--
	}
}
