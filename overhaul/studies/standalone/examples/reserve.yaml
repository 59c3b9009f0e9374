# What is a time reserve worth, and how long should it be?   overhaul study reserve THIS_FILE
# The note is shown with the answer. Change it with the figures.
note: Method and figures are from a Ukrainian paper on time reserves in locomotive equipment. Our copy does not name its authors.
unit: h
time_between_failures: 200          # The mean working time, repairs not included.

# Each of these two is a number, or a law. A law's mean may stand in for its scale.
repair: {law: rayleigh, mean: 10}
reserve: 5                          # Or, say, {law: exponential, mean: 5} or {law: uniform, low: 2, high: 8}

wanted_availability: 0.99           # Optional: find the reserve that gives it.

# Optional: the repair laws to compare, each scaled to the mean of `repair`.
# compare: [fixed, exponential, {law: weibull, shape: 3}]
