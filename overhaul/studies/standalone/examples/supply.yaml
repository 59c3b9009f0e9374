# What share of orders do the stores fill?   overhaul study supply THIS_FILE
# The note is shown with the answer. Change it with the figures.
note: Method and figures are from a Ukrainian paper on the efficiency of railway depots' infrastructure. Our copy does not name its authors.

# Orders come evenly between these hours. Write 6.5 or "06:30". From 22 to 6 passes midnight.
demand_from: 6
demand_to: 24

# availability: the chance that the store works when it should be open.
# fill_chance: the chance that a working store can fill an order.
stores:
  - {name: Main store, opens: 6, closes: 17, availability: 0.95, fill_chance: 0.85}
  - {name: Evening store, opens: 13, closes: 24, availability: 0.95, fill_chance: 0.85}
