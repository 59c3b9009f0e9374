"""Text for people, in their language. English is written in the code, and each other language is one .po file here."""

from overhaul.translation.catalogues import ENGLISH, LANGUAGES, language_code, translations_in
from overhaul.translation.choice import (
    adopt_language,
    choose_language,
    chosen_language,
    current_language,
    in_language,
    in_problems_language,
)
from overhaul.translation.messages import (
    day_pattern,
    day_text,
    month_names,
    number_text,
    tr,
    tr_in,
    translatable,
    translatable_in,
    translation_notice,
    trn,
)
