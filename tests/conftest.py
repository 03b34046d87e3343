import os

import pytest
from hypothesis import HealthCheck, settings

from stressdoc import phrases

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _own_cache_folder(tmp_path_factory):
    os.environ["STRESSDOC_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(autouse=True)
def _every_phrase_has_japanese(monkeypatch):
    """Fail any test in which the product says something that has no Japanese translation."""
    missing = set()
    translate = phrases.translate

    def checked(template, language, packages):
        has_words = any(
            letter.isascii() and letter.isalpha() for letter in phrases.SLOT.sub("", template)
        )
        if has_words and packages[0].startswith("stressdoc"):
            known = any(template in phrases.catalog(package, "ja") for package in packages)
            missing.update([] if known else [f"{packages[0]}: {template}"])
        return translate(template, language, packages)

    monkeypatch.setattr(phrases, "translate", checked)
    yield
    assert not missing, "add to ja.toml:\n" + "\n".join(sorted(missing))


def pytest_configure(config):
    # Evaluating raises the recursion limit, to leave room for the deepest formula.
    config.addinivalue_line("filterwarnings", "ignore:The recursion limit will not be reset")
