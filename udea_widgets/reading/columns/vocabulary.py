"""Words that headers use. They are used only for guesses, and the user is told of each guess."""

import re


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b({'|'.join(words.split())})(e?s)?\b", re.IGNORECASE)


INPUT_WORDS = (
    "staff cost labou?r capital bed nurse doctor employee worker teacher expense expenditure "
    r"budget rent area land energy fuel material hour wage asset input [xi]\d*"
)
OUTPUT_WORDS = (
    "visit test discharge patient treatment admission sale revenue profit income turnover "
    r"graduate publication customer passenger loan yield production output [yo]\d*"
)
MEASURES, OUTPUTS = _any_of(f"{INPUT_WORDS} {OUTPUT_WORDS}"), _any_of(OUTPUT_WORDS)

KINDS_OF_UNIT = _any_of(
    "clinic hospital ward school university department bank branch firm company shop store farm "
    "plant site country state region city town airport port library team plan"
)
PERIODS = re.compile(
    r"^(fiscal |financial |academic |survey |time )?(year|yr|fy|period|quarter|qtr|month|week|wave"
    r"|season|date|datum|jahr|jaar|année|annee|año|ano|anno|rok|år|periode|período|t)$"
    r"|^(年|年度|年份)$|\b(year|date)$|^(year|date) ",
    re.IGNORECASE,
)
CODES = re.compile(r"\b(id|code|no|nr|zip|postcode|plz)\b|^#$", re.IGNORECASE)
IDS = re.compile(r"(\w+ )?(id|code)|(id|code) \w+|dmu( no| nr| number)?|unit( no| nr| number)?")
