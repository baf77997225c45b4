\ A trader who can buy at 3 and sell at 5 without limit.
Maximize
 profit: 5 sell - 3 buy - 2 grow
Subject To
 balance: sell - buy - grow <= 0
 land: grow <= 100
End
