package cuts

import (
	"github.com/lpkit-go/lpkit/solve/internal/mip/implied"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

// impliedBounds offers each column's most violated variable bounds.
type impliedBounds struct{}

func (impliedBounds) Separate(r *Round) {
	for j := range int32(r.in.Columns()) {
		offerWorstBound(r, j, r.table.Lower[j], -1)
		offerWorstBound(r, j, r.table.Upper[j], 1)
	}
}

func offerWorstBound(r *Round, j int32, bounds []implied.Bound, sign float64) {
	var worst *implied.Bound
	most := instance.Feasibility
	for k := range bounds {
		if violation := sign * (r.x[j] - bounds[k].At(r.x)); violation > most {
			worst, most = &bounds[k], violation
		}
	}
	r.work += int64(len(bounds))
	if worst != nil {
		r.draft.begin(sign * worst.Constant)
		r.draft.add(j, sign)
		r.draft.add(worst.By, -sign*worst.Slope)
		r.offer()
	}
}
