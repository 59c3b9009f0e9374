# How do checks from design to operation raise reliability, and which programme is best?   overhaul study stages THIS_FILE
# The note is shown with the answer. Change it with the figures.
note: Method and figures are from D. Mykolaienko and M. Shportak, collected works of the Ukrainian State University of Railway Transport, issue 211, 2025.
initial_reliability: 0.5   # Before the first stage.
rework_price: 1            # The unit cost of rework in design,
price_growth: 10           # and how many times dearer it is in each later phase.

# The phases are design, test, manufacture and operation. Each may have several rows, and `count` repeats a row.
# removal: the share of defects that the stage removes. defect_free: the chance that it adds none.
stages:
  - {programme: Basic, phase: design, removal: 0.5, defect_free: 0.9}
  - {programme: Basic, phase: test, removal: 0.5, defect_free: 0.9}
  - {programme: Basic, phase: manufacture, removal: 0.5, defect_free: 0.9}
  - {programme: Basic, phase: operation, removal: 0.5, defect_free: 0.9}
  - {programme: Thorough, phase: design, removal: 0.9, defect_free: 0.9}
  - {programme: Thorough, phase: test, removal: 0.9, defect_free: 0.9}
  - {programme: Thorough, phase: manufacture, removal: 0.9, defect_free: 0.9}
  - {programme: Thorough, phase: operation, removal: 0.9, defect_free: 0.9}
