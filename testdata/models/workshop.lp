\ A furniture workshop's week, with three planted mistakes. docs/tutorial.md finds them.
Maximize
 profit: 220 sell_tables + 60 sell_chairs + 9 sell_boards - 8 buy_boards
Subject To
 tables: sell_tables - make_tables <= 0
 chairs: sell_chairs - 10 make_chairs <= 0
 boards: 6 make_tables + 2 make_chairs + sell_boards - buy_boards <= 0
 labor: 40 make_tables + 1.5 make_chairs <= 240
 table_orders: sell_tables >= 20
 chair_orders: sell_chairs >= 40
End
