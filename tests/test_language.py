"""Every text has its Spanish, and translation never changes a figure or the user's words."""

import itertools
import re
import sys

import pytest
from cauce.engine import notes
from cauce.engine.language import to_english, tr
from cauce.engine.language.current import catalogue
from cauce.engine.language.phrasebook import SLOT, Phrasebook
from cauce.engine.steps.tools import TOOLS
from synthetic import rows, table

SPANISH = catalogue("es")
TRANSLATED = {english: spanish for english, spanish in SPANISH.items() if spanish}
CURE = "run scripts/translations.py"


@pytest.fixture(scope="module")
def extractor(root):
    sys.path.append(str(root / "scripts"))
    import translations

    return translations


@pytest.fixture(scope="module")
def texts(extractor):
    return extractor.texts()


def test_no_text_is_untranslated(extractor, texts):
    lacking = [t for t in texts if t not in SPANISH and extractor.needs_translation(t)]
    assert not lacking, f"{CURE} missing es"


def test_no_translation_is_unused(texts):
    assert not SPANISH.keys() - texts.keys(), f"{CURE} tidy es"


def test_a_new_message_would_be_noticed(extractor):
    assert all(map(extractor.needs_translation, ("The pipe {0} is too short.", "Ditches")))
    assert not any(map(extractor.needs_translation, ("q_m3s", "{0}_max", "LineString")))
    code = ('<w:jc w:val="right"/>', "max({0}, {1})", "q_m3s span_m:2 inlet material")
    assert not any(map(extractor.needs_translation, code))


def figures(text):
    return sorted(re.findall(r"\d+(?:\.\d+)?", SLOT.sub("", text)))


def test_translations_keep_every_value_and_figure():
    for english, spanish in TRANSLATED.items():
        slots = [sorted(number for number, _ in SLOT.findall(t)) for t in (english, spanish)]
        assert slots[0] == slots[1], english
        assert figures(english) == figures(spanish), english


def filled(template):
    return SLOT.sub(lambda slot: f"{int(slot[1]) + 1}7.25", template)


def test_each_message_finds_its_own_translation():
    wrong = [
        english for english, es in TRANSLATED.items() if tr(filled(english), "es") != filled(es)
    ]
    assert not wrong


def test_a_stored_message_reads_back_with_its_figures_in_place():
    for english, spanish in TRANSLATED.items():
        if english.endswith(".") and SLOT.search(english):
            back = to_english(filled(spanish), "es")
            assert re.findall(r"\d+7\.25", back) == re.findall(r"\d+7\.25", filled(english)), (
                english
            )
            assert back != filled(spanish) or filled(english) == back, english


def test_the_users_words_are_copied():
    book = Phrasebook(
        [("Road {0} has no {1}.", "La vía {0} no tiene {1!t}."), ("Span", "Luz"), ("Bed", "Lecho")]
    )
    assert book.translate("Road Span has no bed.") == "La vía Span no tiene lecho."
    assert book.translate("Road {1}, Bed has no span.") == "La vía {1}, Bed no tiene luz."
    assert book.translate("“Span, Bed”") == "“Span, Bed”"


def test_a_text_is_split_where_most_of_it_is_known():
    book = Phrasebook([("{0} {1}: mend it.", "{0} {1!t}: corríjalo."), ("is dry", "está seca")])
    assert book.translate("Río Seco 2 is dry: mend it.") == "Río Seco 2 está seca: corríjalo."


def test_a_label_keeps_its_translation_before_a_value_that_has_one():
    assert tr("Default: subcritical.", "es") == "Por defecto: subcritical."


def test_a_conjunction_does_not_cut_a_known_label_in_two():
    said = tr("General or contraction scour, Laursen, live bed, design flood", "es")
    assert said == "Socavación general o por contracción, Laursen, lecho móvil, avenida de diseño"


def test_notes_follow_the_language_of_each_run_and_keep_the_users_own():
    given = table(q_m3s=[2.0, None], notes=["Bed", None])
    english = TOOLS["size"].run({"INPUT": given})["OUTPUT"]
    spanish = TOOLS["size"].run({"INPUT": given}, language="es")["OUTPUT"]
    assert rows(spanish)[0]["notes"].startswith("Bed\n[size] aviso: ")
    assert rows(spanish)[1]["notes"].startswith("[size] fallo: q_m3s está vacío")
    assert [row["status"] for row in rows(spanish)] == ["warning", "error"]
    for ours, theirs in zip(rows(english), rows(spanish), strict=True):
        assert notes.parse(ours["notes"]) == notes.parse(theirs["notes"])
    for layer, (language, same) in itertools.product(
        (english, spanish), (("en", english), ("es", spanish))
    ):
        again = TOOLS["size"].run({"INPUT": layer}, language=language)["OUTPUT"]
        assert rows(again) == rows(same)
