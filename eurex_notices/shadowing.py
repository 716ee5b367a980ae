"""The product's inner packages have plain names, which a user's own modules can hide."""

from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from pathlib import Path

_INNER_PACKAGES = ("engine", "extract", "normalize")


def refuse_if_hidden() -> None:
    for name in _INNER_PACKAGES:
        spec = find_spec(name)
        if spec and spec.origin and not _is_ours(spec):
            raise ImportError(
                f"eurex_notices needs its own package “{name}”, but Python finds {spec.origin} first. "
                "Rename that file or folder, or move your script to a folder without it.",
                name=name,
                path=spec.origin,
            )


def _is_ours(spec: ModuleSpec) -> bool:
    """Ours lies beside this package."""
    return Path(spec.origin or "").resolve().parents[1:2] == Path(__file__).resolve().parents[1:2] and bool(
        spec.submodule_search_locations
    )
