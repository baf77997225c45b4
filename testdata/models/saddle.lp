\ The product outweighs the two squares, so the objective is not convex.
Minimize
 cost: [ 2 x ^ 2 + 2 y ^ 2 - 6 x * y + 2 z ^ 2 ] / 2
Subject To
 total: x + y + z <= 4
End
