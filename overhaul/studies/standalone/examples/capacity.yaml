# How much will the depot's bays put out, when they may fail?   overhaul study capacity THIS_FILE
# The note is shown with the answer. Change it with the figures.
note: Method and figures are from a Ukrainian paper on the efficiency of railway depots' infrastructure. Our copy does not name its authors.
unit: h
at: [6, 12, 18, 24]   # The lengths of period to look at. A failed bay stays out until the end.
throughput: [2, 5]    # Output per unit of time with 1 bay working, with 2, and so on.

# Each row has a failure law. `count` repeats it, and `age` is how old the bay is at the start.
bays:
  - {name: Repair bay, count: 2, law: exponential, rate: 0.1}
