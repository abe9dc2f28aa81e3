"""Names the methods of a study by what tells them apart."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from gpu_aco.methods.settings import PARAMETERS, changes, value_of
from gpu_aco.model.errors import InputError
from gpu_aco.study.series import Series

_IN_THE_KEY = ("method", "mode", "weight", "update")


class Labels:
    """`short` has a name to show for each full label. `shared` lists the parameters that were
    changed alike for every method that has them.
    """

    def __init__(self, series: Iterable[Series]) -> None:
        distinct = list({each.label: each for each in series}.values())
        words = {each.label: [each.key["method"]] for each in distinct}
        one_method = len({each.key["method"] for each in distinct}) == 1 < len(distinct)
        if len({each.key["update"] for each in distinct} - {None}) > 1:
            for each in (each for each in distinct if each.key["update"]):
                words[each.label].append("update=" * one_method + each.key["update"])
        self.shared: list[str] = []
        ours = [each for each in distinct if each.has_settings]
        changed = {name: v for each in ours for name, v in changes(each.settings).items()}
        for name in (name for name in PARAMETERS if name in changed and name not in _IN_THE_KEY):
            users = [each for each in ours if _takes(each, name, changed[name])]
            if len({getattr(each.settings, name) for each in users}) == 1:
                self.shared.append(f"{name}={changed[name]}")
                continue
            varied = {each.settings.method for each in users if name in changes(each.settings)}
            for each in (each for each in users if each.settings.method in varied):
                words[each.label].append(f"{name}={value_of(each.settings, name)}")
        self.short = {label: " ".join(own[one_method:]) for label, own in words.items()}
        if len(set(self.short.values()) - {""}) < len(distinct):
            self.short = keys_of(distinct)


def _takes(series: Series, name: str, value: Any) -> bool:
    """`Settings` drops a parameter that its method does not have."""
    try:
        return name in changes(series.settings) | changes(replace(series.settings, **{name: value}))
    except InputError:
        return False


def keys_of(series: Sequence[Series]) -> dict[str, str]:
    """The methods' columns in JSON and CSV: each label without the words that all share."""
    labels = {each.label: each.label.split() for each in series}
    shared = set.intersection(*map(set, labels.values()))
    short = {
        label: [word for word in words if word not in shared] for label, words in labels.items()
    }
    named = not all(short.values())
    return {
        label: " ".join([labels[label][0]] * (named and labels[label][0] in shared) + words)
        for label, words in short.items()
    }
