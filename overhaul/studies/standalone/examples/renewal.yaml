# How many failures should be expected by a given usage?   overhaul study renewal THIS_FILE
note: The figures are illustrative.   # Shown with the answer. Change it with the figures.
unit: years
at: [0.5, 1, 2]

# A part that is replaced by a new one at each failure.
law: weibull
shape: 2
scale: 1
# age: 0.5   # The age of the part that is fitted now.

# Or, or as well, a part that each mended failure harms:
# after n failures, its failure rate at usage t is rate + slope·t + per_failure·n.
# harm: {rate: 0.1, slope: 0.02, per_failure: 0.15}

# In place of `harm`, mean failures per unit since new, to fit those three to.
# observed:
#   - {at: 1, failures: 0.12}
#   - {at: 2, failures: 0.28}
#   - {at: 3, failures: 0.48}
#   - {at: 5, failures: 1.07}
