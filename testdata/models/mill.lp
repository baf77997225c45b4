\ A feed mill's plan, with the slack that generated models tend to have.
Minimize
 cost: 3 corn + 5 soy + 6 meal + 2 bran + 4 hire
Subject To
 energy: 4 corn + 3 soy + 3 meal + bran >= 60
 protein: corn + 4 soy + 4 meal + 2 bran >= 45
 double_check: 2 corn + 8 soy + 8 meal + 4 bran >= 80
 recipe: corn - 2 bran = 0
 silo: corn <= 12
 crew: hire = 1
End
