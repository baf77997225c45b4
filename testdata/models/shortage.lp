\ Two depots hold less than three shops need, and the reserve is more than can be spared.
Minimize
 cost: 4 a1 + 6 a2 + 9 a3 + 5 b1 + 3 b2 + 7 b3 + spare
Subject To
 stock(a): a1 + a2 + a3 <= 400
 stock(b): b1 + b2 + b3 <= 500
 need(1): a1 + b1 >= 300
 need(2): a2 + b2 >= 350
 need(3): a3 + b3 >= 300
 reserve: spare >= 30
Bounds
 spare <= 25
End
