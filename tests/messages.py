"""Every message that the product can show. `python -m tests.messages` brings the .po files up to date with them."""

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from overhaul.problems.files.as_tables import BESIDE_TABLES
from overhaul.problems.files.key_labels import column_context
from overhaul.problems.files.template import RECORDS
from overhaul.problems.schema.tables import TABLES
from overhaul.results.labels import HEADED
from overhaul.translation.catalogues import FILES
from tests.support import ROOT

_METHODS = [
    ("studies/standalone/**", "ignore"),
    ("**.py", "python"),
    ("results/**.html", "jinja2.ext:babel_extract"),
    ("service/page/**.js", "javascript"),
]
_KEYWORDS = dict.fromkeys(("tr", "translatable", "about", "TableKind", "t"), (1,))
_KEYWORDS |= dict.fromkeys(("trn", "tn"), (1, 2)) | dict.fromkeys(("tr_in", "translatable_in"), ((1, "c"), 2))
_OPTIONS = {"**.js": {"parse_template_string": True}, "**.html": {"silent": "false"}}


def messages():
    catalogue = Catalog()
    for file, _, message, _, context in extract_from_dir(ROOT / "overhaul", _METHODS, _OPTIONS, _KEYWORDS):
        if not message:
            continue
        catalogue.add(message, locations=[(file, None)], context=context)
    for table, kind in TABLES.items():
        for key in (*kind.row.model_fields, *BESIDE_TABLES):
            catalogue.add(key, context=column_context(table, key))
    for context, keys in (("table", [*TABLES, "records"]), ("column", RECORDS), ("heading", HEADED)):
        for key in keys:
            catalogue.add(key, context=context)
    return catalogue


def write(catalogue, path):
    for message in catalogue:
        message.flags.clear()  # Babel takes "5 % of" for a format of Python's.
    with path.open("wb") as file:
        write_po(file, catalogue, width=0, include_lineno=False, ignore_obsolete=True)


if __name__ == "__main__":
    for language, path in FILES.items():
        with path.open("rb") as file:
            translated = read_po(file, language)
        translated.update(messages(), no_fuzzy_matching=True, update_creation_date=False)
        write(translated, path)
