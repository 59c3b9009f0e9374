# Which assets need attention first?   overhaul study criticality THIS_FILE
note: The scores are illustrative.   # Shown with the answer. Change it with the figures.
combine: product                     # How the severity scores make one: product, sum or maximum.

# Scores run from 1 (slight, or rare) to 5 (grave, or frequent). Every asset needs the same ones.
# One `severity` may stand in for the five. Add `detection` (5: hardest to notice) to multiply by that too.
# A spreadsheet with these columns will do as well: name it here, or give it as the file.
assets:
  - {name: Compressor, safety: 2, environment: 1, production: 3, equipment: 1, cost: 1, likelihood: 4}
  - {name: Brake valve, safety: 5, environment: 1, production: 1, equipment: 1, cost: 1, likelihood: 1}
  - {name: Traction motor, safety: 1, environment: 1, production: 4, equipment: 2, cost: 2, likelihood: 3}
  - {name: Cab heater, safety: 1, environment: 1, production: 1, equipment: 1, cost: 2, likelihood: 4}
