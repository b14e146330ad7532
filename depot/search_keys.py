"""One spelling for text that people type in either alphabet and any case."""

import re
import unicodedata

_LOOK_ALIKES = str.maketrans("ABCEHKMOPTXYЁ", "АВСЕНКМОРТХУЕ")
_WORD = re.compile(r"[^\W_]+")


def search_words(typed: str) -> list[str]:
    """Upper-case words, with Latin look-alikes turned Cyrillic."""
    return _WORD.findall(unicodedata.normalize("NFKC", typed).upper().translate(_LOOK_ALIKES))


def search_key(typed: str) -> str:
    """`ВЛ80С`, `вл-80с` and `BЛ80C` have one key."""
    return "".join(search_words(typed))
