import re

import pytest

from forms.translations import catalogue_of, features, known_translations, messages_in


def placeholders(message):
    return sorted(re.findall(r"%(?:\(\w+\)s|%)?", message))


@pytest.mark.parametrize("feature", features())
def test_a_catalogue_holds_exactly_its_features_messages_in_russian(feature):
    translated = {message.id: message.string for message in catalogue_of(feature) if message.id}
    assert set(translated) == messages_in(feature), "run: python -m forms.translations"
    assert [english for english, russian in translated.items() if not russian] == []
    assert [
        english for english, russian in translated.items() if placeholders(english) != placeholders(russian)
    ] == []


def test_one_message_has_one_translation():
    known = known_translations()
    messages = [message for feature in features() for message in catalogue_of(feature) if message.id]
    assert [message.id for message in messages if known[message.id] != message.string] == []
