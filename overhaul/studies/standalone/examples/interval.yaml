# How often should this one part be repaired?   overhaul study interval THIS_FILE
note: The figures are illustrative.   # Shown with the answer. Change it with the figures.
unit: h

# The part's failure law. `overhaul fit` finds it from failure records.
law: weibull
shape: 2.5
scale: 1000

planned_cost: 1      # One planned repair, which makes the part as good as new.
unplanned_cost: 5    # One failure in all, its repair included.

# What follows a failure: `renewal` (a new part) or `minimal` (mended, no younger). Left out, both are shown.
# on_failure: renewal

fixed_interval: 500  # Optional: an interval to compare with, such as today's.
