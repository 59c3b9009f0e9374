"""Reading a maintenance log as it was exported, and saying how it was understood.

`reading.read_records` runs the steps in order:

    layout      which column has which role (`roles`, `contents`)
    events      which rows are failures and planned repairs (`words`)
    ages        each row's usage since new (`counting`, `meters`)
    windows     the span over which each asset was observed (`mid_life`, `timeline`)

Each step takes the user's `options` first, and then the evidence in the data. Where two readings remain, it refuses
and names the flag that settles the matter. `account` puts the result into words.
"""
