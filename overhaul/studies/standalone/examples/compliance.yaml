# Are repairs done as often as the norms ask, and does it show in the failures?   overhaul study compliance THIS_FILE
note: The Prydniprovska railway and the DE1's norms, from T. Hryshechkina's dissertation (Dnipro, 2021), table 4.1.
unit: km

# The usage between repairs of each level, in the table's unit. List the higher levels too, even those with no
# column below: each of their repairs takes the place of a lower one.
norms: {TO-3: 15000, PR-1: 30000, PR-2: 200000, PR-3: 400000, KR-1: 800000, KR-2: 2400000}

# A row for each period or depot, named in the first column; repairs done, by level; and usage (or km, or hours).
# `unplanned` and `index` are optional, and compliance is correlated with each.
# Paste a table here, with commas, semicolons or tabs between its cells; or name a spreadsheet: `rows: repairs.xlsx`.
rows: |
  year,TO-3,PR-1,PR-2,PR-3,unplanned,km
  2006,1700,1858,125,50,705,50865801
  2007,1740,1898,108,53,679,52635659
  2008,1637,1748,93,70,767,53116343
  2009,1494,1639,138,59,676,45923913
  2010,1521,1697,140,55,836,47500000
  2011,1544,1782,121,78,1156,49720430
  2012,1410,1670,111,62,3013,48456095
  2013,1306,1569,131,63,2796,46070193
