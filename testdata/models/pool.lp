\ Two crudes, a and b, mix in one pool, whose sulphur content is s. The pool and
\ a third crude, c, are blended into the products x and y.
Maximize
 profit: 9 px + 9 cx + 15 py + 15 cy - 6 a - 16 b - 10 c
Subject To
 pool: a + b - px - py = 0
 direct: c - cx - cy = 0
 sulphur: 3 a + b + [ - s * px - s * py ] = 0
 sales_x: px + cx <= 100
 sales_y: py + cy <= 200
 limit_x: - 2.5 px - 0.5 cx + [ s * px ] <= 0
 limit_y: - 1.5 py + 0.5 cy + [ s * py ] <= 0
Bounds
 1 <= s <= 3
End
