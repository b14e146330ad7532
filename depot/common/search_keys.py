"""One spelling for text that people type in either alphabet and any case."""

import re
import string
import unicodedata
from functools import lru_cache
from itertools import islice, product

_LOOK_ALIKES = str.maketrans("ABCEHKMOPTXYЁ", "АВСЕНКМОРТХУЕ")
_WORD = re.compile(r"[^\W_]+")
# Latin letters by their sound. Where they may stand for several things, the likeliest is first.
_SOUNDS = {
    **{
        latin: [russian]
        for latin, russian in zip("ABVGDZKLMNOPRSTUFHCW", "АБВГДЗКЛМНОПРСТУФХЦВ", strict=True)
    },
    "SHCH": ["Щ"],
    "SCH": ["Щ"],
    "ZH": ["Ж"],
    "KH": ["Х"],
    "CH": ["Ч"],
    "SH": ["Ш"],
    "TS": ["Ц", "ТС"],
    "YU": ["Ю"],
    "YA": ["Я"],
    "YO": ["Е"],
    "YE": ["Е", "ЬЕ"],
    "IU": ["Ю", "ИУ"],
    "IA": ["Я", "ИЯ", "ИА"],
    "YY": ["ЫЙ"],
    "E": ["Е", "Э"],
    "I": ["И", "Й"],
    "J": ["Й"],
    "Y": ["Ы", "Й", "ИЙ"],
    "X": ["КС"],
}
_SOUND = re.compile("|".join([*sorted(_SOUNDS, key=len, reverse=True), "."]))
_MOST_SPELLINGS = 6
_MOST_TRAIN_DIGITS = 5


def _upper(typed: str) -> str:
    # Unicode would spell the sign as a word, "No".
    return unicodedata.normalize("NFKC", typed.replace("№", " ")).upper()


def typed_words(typed: str) -> list[str]:
    return _WORD.findall(_upper(typed))


def search_words(typed: str) -> list[str]:
    """Upper-case words, with Latin look-alikes turned Cyrillic."""
    return _WORD.findall(_upper(typed).translate(_LOOK_ALIKES))


@lru_cache(maxsize=1024)
def _short_key(typed: str) -> str:
    return "".join(search_words(typed))


def search_key(typed: str) -> str:
    """`ВЛ80С`, `вл-80с` and `BЛ80C` have one key."""
    # Series and names are asked for again and again; a long text is not worth keeping.
    return _short_key(typed) if len(typed) < 40 else "".join(search_words(typed))


def spellings(word: str) -> list[str]:
    """The keys that one of `typed_words` may stand for: by its look, then by its sound, as in `VL80S`."""
    sounds = _SOUND.findall(word) if word.isascii() else []
    # Э follows a consonant only in the name of a series, such as 2ТЭ116.
    choices = [
        ["Е"] if sound == "E" and at and word.isalpha() else _SOUNDS.get(sound, [sound])
        for at, sound in enumerate(sounds)
    ]
    heard = ["".join(letters) for letters in islice(product(*choices), _MOST_SPELLINGS)]
    return list(dict.fromkeys(filter(None, [search_key(word), *heard])))


def train_key(number: str) -> str:
    """`016А` and `16а` have one key."""
    return search_key(number).lstrip("0")


def train_spellings(number: str) -> list[str]:
    """Every search key under which this train may have been written: with leading zeros, and without."""
    key = train_key(number)
    digits = len(key) - len(key.lstrip(string.digits))
    return ["0" * zeros + key for zeros in range(max(_MOST_TRAIN_DIGITS - digits, 0) + 1)]


def train_digits(number: str) -> str:
    """The number without its letters, which tell only what the train is like: 2502Т is train 2502."""
    return re.split("[^0-9]", number.lstrip("0"))[0]


def sort_key(name: str) -> list[int | str]:
    """Orders text as people do: ВЛ10-99 before ВЛ10-100, and Ёлкин among the Е."""
    parts = re.split("([0-9]{1,18})", name.casefold().replace("ё", "е"))
    return [int(part) if place % 2 else part for place, part in enumerate(parts)]
