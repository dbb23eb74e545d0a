"""The role of a line, from the names that PAGE, Transkribus, eScriptorium and SegmOnto have for it."""

import re

from ocrd_tfskew import labels

# Without case and punctuation.
_OTHER_NAMES = {
    labels.PARAGRAPH: "main mainzone text maintext body",
    labels.HEADING: "title headingline rubric",
    labels.MARGINALIA: "margintextzone margin marginal commentary gloss",
    labels.INTERLINEAR: "interlinearline correction",
    labels.FOOTNOTE: "footnotecontinued endnote",
    labels.HEADER: "runningtitlezone runningtitle",
    labels.PAGE_NUMBER: "numberingzone numbering",
    labels.CATCH_WORD: "",
    labels.SIGNATURE_MARK: "signature",
    labels.DROP_CAPITAL: "dropcapitalzone dropcapitalline initial",
}
_ROLES = {name: role for role, names in _OTHER_NAMES.items() for name in (role.replace("-", ""), *names.split())}
_QUIRE_MARKS = ("quiremark", "quiremarkszone")
_SIGNATURE = re.compile(r"\W*([A-Z]( ?[a-z])?\W*[\dijĳv]*|[a-z]\W+[\dijĳv]+|\d+)\W*")


def role_named(name: str | None, text: str = "") -> str | None:
    """None for a name that is not known. The line's text tells a signature mark from a catchword."""
    plain = re.sub("[^a-z]", "", re.split("[:#]", name or "")[0].lower())
    if plain in _QUIRE_MARKS:
        return labels.SIGNATURE_MARK if _SIGNATURE.fullmatch(text) else labels.CATCH_WORD
    return _ROLES.get(plain)


def type_of_role(role: str | None) -> str | None:
    """PAGE's type of region for lines of this role."""
    return labels.MARGINALIA if role == labels.INTERLINEAR else role
