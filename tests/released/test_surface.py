"""A program written against the release keeps working: additions pass, and removals fail."""

import inspect
import json
import pkgutil

import pytest

from tests.released.surface import PINNED, TOPICS
from tests.released.using import load_changed


def pinned(name):
    return (PINNED / f"{name}.txt").read_text("utf-8").splitlines()


@pytest.mark.parametrize("topic", TOPICS)
def test_it_is_all_still_there(topic, request):
    now = set(topic(request.getfixturevalue))
    assert [fact for fact in pinned(topic.__name__) if fact not in now] == []


def test_settings_have_the_same_defaults(tmp_path):
    defaults = dict(map(json.loads, pinned("defaults")))
    now = load_changed(tmp_path, {})
    assert {key: now[key] for key in defaults} == defaults


def test_settings_take_every_choice_and_the_ends_of_their_ranges(tmp_path):
    for case in map(json.loads, pinned("accepted")):
        assert case.items() <= load_changed(tmp_path, case).items(), case


def takes_every_call(function, signature):
    """Whether calls that fit the signature, by position or by name, reach the same parameters."""
    old = inspect.signature(eval(f"lambda {signature}: None")).parameters.values()
    by_position = [p.name for p in old if p.kind is p.POSITIONAL_OR_KEYWORD]
    new = inspect.signature(function)
    try:
        new.bind(**{p.name: None for p in old})
        new.bind(**{p.name: None for p in old if p.default is p.empty})
        return list(new.bind_partial(*by_position).arguments) == by_position
    except TypeError:
        return False


def test_python_names_take_the_same_calls():
    broken = []
    for line in pinned("python"):
        name, is_callable, signature = line.removesuffix(")").partition("(")
        value = pkgutil.resolve_name(name)
        if is_callable and not takes_every_call(value, signature):
            broken.append(f"{line} is now {inspect.signature(value)}")
    assert broken == []


@pytest.mark.parametrize(
    ("function", "fits"),
    [
        (lambda a, b=1, new=2, *, c=3, newer=4: None, True),
        (lambda a=0, b=1, c=3: None, True),
        (lambda a, new=2, b=1, *, c=3: None, False),
        (lambda a, *, b=1, c=3: None, False),
        (lambda a, b, *, c=3: None, False),
        (lambda a, b=1, *, c=3, new: None, False),
        (lambda a, b=1: None, False),
        (lambda renamed, b=1, *, c=3: None, False),
    ],
)
def test_which_changes_of_a_signature_count_as_breaks(function, fits):
    assert takes_every_call(function, "a, b=..., *, c=...") == fits
