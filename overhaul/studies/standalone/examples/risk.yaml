# When does the risk of a failure outweigh a repair, and when is it time to replace?   overhaul study risk THIS_FILE
# The note is shown with the answer. Change it with the figures.
note: A pantograph, with the method and figures of Baran (2024), who follows Dinmohammadi, Alkali and Shafiee (2016).
unit: h

# Independent causes of failure. The other three kinds are shown with illustrative figures.
causes:
  - {name: Any fault, law: exponential, rate: 0.00395377128954}   # 65 failures in 16,440 h.
  # - {name: Overload, load: {law: normal, mean: 60, sd: 10}, strength: {law: normal, mean: 120, sd: 8}, strength_loss: 0.1}
  # - {name: Fatigue, crack: {law: weibull, shape: 3, scale: 400}, growth: {law: exponential, mean: 100}}
  # - {name: Ice, hazard: {law: exponential, rate: 0.0002}}

# What one failure costs: its repair, harm to people, and its share of the penalties.
unplanned_cost: 5770
safety_cost: 0
recorded_failures: 65   # The penalties below were counted over this many failures.
penalties:
  - {name: Minutes of delay, count: 2523, price: 50}
  - {name: Cancellations, count: 123, price: 1000}
  - {name: Partial cancellations, count: 71, price: 500}

planned_cost: 5770      # A repair is due when risk reaches this,
# threshold: 4000       # or this, if it is given.
inflation: 0.03
usage_per_year: 8760

# restoration: 0.9      # Below 1, intervals shrink,
# min_interval: 100     # and when one would be under this, the answer is to replace.
# wait: {law: uniform, low: 0, high: 24}   # For parts and crew: a number or any law.

# fixed_interval: 400       # Compare with this, by simulation.
# replacement_cost: 20000   # The simulation needs it if restoration is below 1.
# horizon: 16440

# life: 2000            # Also optimise a whole schedule of repairs within this usage.
# remaining: 0.1        # The share of a cause's probability that a repair leaves. A cause may have its own.
# max_risk: 8000        # The most risk at any repair.
