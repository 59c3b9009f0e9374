"""One reader for every table and document that users give, and the writers of tables.

A file becomes `Sheet`s of raw cells (`sources`); a sheet and some `Column`s become a `TypedTable` (`reading`):

    COLUMNS = [
        Column("age", "number", synonyms=("mileage", "пробіг"), required=True),
        Column("event", choices={"failure": ("1", "F", "failed"), "running": ("0", "S")}),
    ]
    table = read_table(source, COLUMNS, ReadOptions(), name="records", synonyms=("failures",))
    table["event"]                       # a value for each row; None where the cell is empty or at fault
    table.numbers("age")                 # the same as an array, with NaN for None
    "event" in table                     # whether the file has that column; see also .headers and .units
    table.records()                      # a dict for each row, without the empty cells
    table.fault("too old.", 3, "age")    # a Fault that names the file, sheet, row and cell of table["age"][3]
    table.check(*more_faults)            # raises InputError with table.faults and these, if there are any

`source` is a path (workbook, CSV, folder of CSV files, JSON, YAML or TOML), a `Sheet`, a list of mappings or a
DataFrame. `name` and `synonyms` choose among several sheets. Unknown columns are passed over with a warning, unless
`others="number"` (or any other kind) keeps them under their own headers, listed in `table.others`.

    columns.Column, columns.columns_of(Model, synonyms)    what to look for; the columns of a pydantic model
    sources.is_document(path), sources.read_sheets(path, options), sources.find_sheet(sheets, names)
    reading.read_table, reading.read_settings(sheet, columns, options)    the latter for `setting` and `value` rows
    documents.read_document(path, options), documents.parse_document(text, suffix)    JSON, YAML or TOML as plain data
    validation.validate(Model, data, file=..., tables={"stores": table}, faults=...)    a model, or located faults
    validation.faults_of(error, Model, file=...)    the same faults from a pydantic ValidationError
"""
