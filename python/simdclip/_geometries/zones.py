"""The zones of `split`: their polygons in the coordinates of a layer, and their fields."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._base.arrays import Array
from .._base.named_columns import as_utf8
from .._window.shapes import Zones
from .containers import Pandas, container_of
from .masks import moved_rings


class Split(NamedTuple):
    """The answer of `split` for an array: one row for each input and zone, in that order."""

    geometry: Any
    source: NDArray[np.intp]
    zone: NDArray[np.int64]
    """The zone's position."""
    fields: dict[Any, Any]
    """Each field of the zones, as an array with an item for each row."""


class ZoneLayer(NamedTuple):
    window: Zones
    labels: Any
    """The zones' pandas index, if they have one of a single level."""
    fields: dict[Any, Any]

    def for_arrow(self) -> "ZoneLayer":
        """With fields whose types do not depend on the rows that are taken."""
        from .._arrow.tables import as_arrow

        fields = {name: as_arrow(values) for name, values in self.fields.items()}
        return ZoneLayer(self.window, None, fields)

    def fields_of(self, zone: Array) -> dict[Any, Any]:
        return {name: _take(values, zone) for name, values in self.fields.items()}

    def columns_of(self, zone: Array, column: str, taken: Iterable[Any]) -> dict[Any, Any]:
        """The columns to add to a table. A field whose name is taken becomes NAME_2."""
        own = list(taken)
        if column in own:
            raise ValueError(f"the layer has a column {column!r}; choose another with column=")
        columns = {column: zone if self.labels is None else self.labels.take(zone)}
        names = list(map(as_utf8, [*own, column, *self.fields]))
        for index, (name, values) in enumerate(self.fields_of(zone).items(), len(own) + 1):
            given, names[index] = names[index], _native.joined_name(names, index)
            columns[name if names[index] == given else names[index].decode()] = values
        return columns


def _take(values: Any, rows: Array) -> Any:
    if not hasattr(values, "num_chunks"):
        return values.take(rows)
    from .._arrow.take import take

    return take(values, rows)


def as_zones(zones: Any, layer: Any, fields: Sequence[Any] | None) -> ZoneLayer:
    """`layer` is as for `as_window`."""
    if isinstance(zones, Zones):
        return ZoneLayer(zones, None, _chosen({}, fields))
    given = container_of(zones)
    rings, offsets = moved_rings(given.features.to_shapely(), given.owner, layer, "zone")
    labels = zones.index.array if isinstance(given, Pandas) and zones.index.nlevels == 1 else None
    return ZoneLayer(Zones(*rings, offsets), labels, _chosen(given.fields(), fields))


def _chosen(columns: dict[Any, Any], names: Sequence[Any] | None) -> dict[Any, Any]:
    if names is None:
        return columns
    names = [names] if isinstance(names, str) else names
    if unknown := [name for name in names if name not in columns]:
        raise ValueError(f"the zones have no field {unknown[0]!r}; they have {list(columns)}")
    return {name: columns[name] for name in names}
