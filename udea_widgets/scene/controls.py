"""The names of the explorer's controls, and messages put in those words in place of Python's."""

import re

LABELS = {
    "sheet": "Sheet",
    "where": "Period",
    "decimal": "Decimal mark",
    "delimiter": "Separator",
    "encoding": "Encoding",
    "row_names": "Column with no header",
    "transpose": "Units run across",
    "keep_totals": "Keep total rows",
    "drop_hidden": "Leave out hidden rows",
    "allow_negative": "Allow negative values",
    "widths": "Use the file's error bars",
}
DROP_INCOMPLETE = "Leave out the incomplete units"

VERB = r"\b(?:[Ss]et|[Uu]se|[Gg]ive|[Pp]ass) "
VALUE = r"""(?:"[^"]*"|'[^']*'|\{[^}]*\}|\[[^\]]*\]|\w+)?"""
PHRASES = {
    rf"{VERB}drop_incomplete=True": f"press “{DROP_INCOMPLETE}”",
    rf"{VERB}row_names=True": f"choose “The first” under “{LABELS['row_names']}”",
    rf"{VERB}row_names=False": f"choose “The last” under “{LABELS['row_names']}”",
    rf'{VERB}widths="file"': f"tick “{LABELS['widths']}”",
    **{rf"{VERB}{name}=True": f"tick “{label}”" for name, label in LABELS.items()},
    **{rf"{VERB}{name}={VALUE}": f"set “{label}”" for name, label in LABELS.items()},
    rf'{VERB}rts="vrs" with ': "choose variable returns on the Model tab, and use ",
    rf'{VERB}rts="vrs"': "choose variable returns on the Model tab",
    rf'{VERB}orientation="output"': "choose “Grow outputs” on the Model tab",
    rf'{VERB}orientation="input"': "choose “Shrink inputs” on the Model tab",
    rf"{VERB}names={VALUE}": "give the role “name” to the columns that tell them apart",
    r"with (?:sheet|encoding)=": "on the Data tab",
    r"with errors=": "by choosing “error of …” as a role",
}


def in_controls(message: str) -> str:
    for pattern, phrase in PHRASES.items():

        def in_place(match: re.Match[str], phrase: str = phrase) -> str:
            return phrase[0].upper() + phrase[1:] if match[0][0].isupper() else phrase

        message = re.sub(pattern, in_place, message)
    return message
