\ The mix of three assets with the least variance that returns 9 per cent.
Minimize
 variance: [ 2 bonds ^ 2 + 16 stocks ^ 2 + 40 ventures ^ 2 + 32 stocks * ventures ] / 2
Subject To
 budget: bonds + stocks + ventures = 1
 return: 4 bonds + 12 stocks + 14 ventures >= 9
End
