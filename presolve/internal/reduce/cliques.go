package reduce

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Merging cliques may take cliqueWorkPerEntry for each entry of the model, plus
// cliqueWorkFloor, and earns cliqueReward with each row that it drops.
const cliqueWorkPerEntry, cliqueWorkFloor, cliqueReward = 20, 200_000, 2000

// A literal is a binary at a value: 2j says that column j is 0, and 2j+1 that it is 1.
type literal int32

// A clique is a row which says that at most one of some literals is true.
type clique struct {
	members []literal
	row     int32
	sign    float64 // of the entries of the literals that say 1
	equal   bool    // one must be true as well
}

// A merger makes cliques larger, where they then imply others.
type merger struct {
	*reducer
	cliques    []clique
	containing [][]int32 // by literal: its cliques, among them some that have gone
	seen       []int     // by literal: the last stamp
	shared     []int32   // by clique; zero between uses
	stamp      int
}

// mergeCliques replaces rows such as x + y ≤ 1, y + z ≤ 1 and x + z ≤ 1 by x + y + z ≤ 1,
// which is both smaller and tighter.
func (z *reducer) mergeCliques() {
	if z.log.Skip[CliqueMerging] {
		return
	}
	m := merger{reducer: z}
	for i := range int32(len(z.rows)) {
		if c, ok := z.asClique(i); ok {
			m.cliques = append(m.cliques, c)
		}
	}
	if len(m.cliques) < 2 {
		return
	}
	slices.SortStableFunc(m.cliques, func(a, b clique) int { return cmp.Compare(len(b.members), len(a.members)) })
	m.containing, m.seen, m.shared = make([][]int32, 2*len(z.columns)), make([]int, 2*len(z.columns)), make([]int32, len(m.cliques))
	for k, c := range m.cliques {
		for _, l := range c.members {
			m.containing[l] = append(m.containing[l], int32(k))
		}
	}
	stop, rows := z.work+cliqueWorkFloor+cliqueWorkPerEntry*z.size.entries, z.size.rows
	for k := range m.cliques {
		if !z.running() || z.work > min(stop+cliqueReward*(rows-z.size.rows), (z.work+z.workLimit)/2) {
			return
		}
		if !z.rows[m.cliques[k].row].gone {
			m.merge(int32(k))
		}
	}
}

func (z *reducer) asClique(i int32) (clique, bool) {
	r := &z.rows[i]
	isUnit := func(e entry) bool { return math.Abs(e.value) == 1 && z.columns[e.at].isBinary() }
	if len(r.entries) < 2 || slices.ContainsFunc(r.entries, func(e entry) bool { return !isUnit(e) }) {
		return clique{}, false
	}
	for _, s := range bothSides {
		c, limit := clique{row: i, sign: s.sign(), equal: r.limit.isPoint()}, s.sign()*r.limit[s]
		for _, e := range r.entries {
			if c.sign*e.value < 0 {
				limit++
			}
		}
		if limit != 1 || finite(r.limit[s.other()]) && !c.equal {
			continue
		}
		for _, e := range r.entries {
			c.members = append(c.members, literal(2*e.at)+literal(max(0, c.sign*e.value)))
		}
		return c, true
	}
	return clique{}, false
}

func (m *merger) merge(k int32) {
	c := &m.cliques[k]
	members := c.members
	if !c.equal {
		members = m.extend(slices.Clip(members))
	}
	implied := m.within(members, k)
	if len(implied) == 0 || !m.admit(CliqueMerging, func() string {
		return fmt.Sprintf("%s takes in %d binaries that exclude all of its own, and then implies %d rows: dropped",
			m.rowName(c.row), len(members)-len(c.members), len(implied))
	}) {
		return
	}
	for _, l := range members[len(c.members):] {
		m.containing[l] = append(m.containing[l], k)
		m.addToEntry(c.row, int32(l>>1), c.sign*float64(2*(l&1)-1))
		m.shiftRow(c.row, -c.sign*float64(1-l&1))
	}
	c.members = members
	for _, other := range implied {
		m.dropRow(m.cliques[other].row)
	}
}

// extend appends literals that exclude all the members and each other, with no column twice.
func (m *merger) extend(members []literal) []literal {
	rarest := slices.MinFunc(members, func(a, b literal) int { return cmp.Compare(len(m.containing[a]), len(m.containing[b])) })
	if len(m.containing[rarest]) == 1 {
		return members
	}
	m.stamp++
	for _, l := range members {
		m.seen[l], m.seen[l^1] = m.stamp, m.stamp
	}
	candidates := m.markNeighbours(rarest, []literal{})
	for next := 0; len(candidates) > 0; next++ {
		if next == len(members) {
			members = append(members, candidates[0])
		}
		m.stamp++
		m.markNeighbours(members[next], nil)
		candidates = slices.DeleteFunc(candidates, func(l literal) bool { return m.seen[l] != m.stamp || l>>1 == members[next]>>1 })
	}
	return members
}

// markNeighbours stamps the literals that share a clique with one. Unless the list is nil,
// it appends those that had no stamp.
func (m *merger) markNeighbours(of literal, list []literal) []literal {
	for _, k := range m.containing[of] {
		c := &m.cliques[k]
		if m.work++; m.rows[c.row].gone {
			continue
		}
		for _, l := range c.members {
			if list != nil && m.seen[l] != m.stamp {
				list = append(list, l)
			}
			m.seen[l] = m.stamp
		}
		m.work += len(c.members)
	}
	return list
}

// within returns the inequalities, besides one, whose literals are all among some members.
func (m *merger) within(members []literal, except int32) (found []int32) {
	for _, l := range members {
		for _, k := range m.containing[l] {
			c := &m.cliques[k]
			if m.shared[k]++; int(m.shared[k]) == len(c.members) && k != except && !c.equal && !m.rows[c.row].gone {
				found = append(found, k)
			}
		}
		m.work += 2 * len(m.containing[l])
	}
	for _, l := range members {
		for _, k := range m.containing[l] {
			m.shared[k] = 0
		}
	}
	return found
}
