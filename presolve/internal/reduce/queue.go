package reduce

// A queue is a first-in first-out set of lines.
type queue struct {
	ring        []int32
	queued      []bool
	head, count int
}

func fullQueue(n int) queue {
	q := queue{ring: make([]int32, n), queued: make([]bool, n), count: n}
	for k := range q.ring {
		q.ring[k], q.queued[k] = int32(k), true
	}
	return q
}

func (q *queue) push(k int32) {
	if q.queued[k] {
		return
	}
	at := q.head + q.count
	if at >= len(q.ring) {
		at -= len(q.ring)
	}
	q.ring[at], q.queued[k] = k, true
	q.count++
}

func (q *queue) pop() int32 {
	k := q.ring[q.head]
	q.queued[k] = false
	q.count--
	if q.head++; q.head == len(q.ring) {
		q.head = 0
	}
	return k
}
