"""A dataset is a file, or a folder of files that together hold one table."""

from __future__ import annotations

from urllib.parse import unquote


def is_data(name: str) -> bool:
    """`name` is a path within a dataset. Those from _ or . hold notes and checksums."""
    return not any(part.startswith(("_", ".")) for part in name.split("/"))


def partition_keys(name: str) -> dict[str, str | None]:
    """The fields that folders such as "state=Ohio" give to all the rows below them."""
    pairs = [part.split("=", 1) for part in name.split("/")[:-1] if "=" in part]
    return {unquote(k): None if v == "__HIVE_DEFAULT_PARTITION__" else unquote(v) for k, v in pairs}
