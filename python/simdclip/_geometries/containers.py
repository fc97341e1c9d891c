"""What holds the geometries of a call, and how an answer goes back into the same kind of thing."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.arrays import Array
from .._base.callers import is_arrow, is_geopandas, is_instance


class Container:
    """Geometries alone: a shapely geometry, an array of them, or an Arrow array."""

    def __init__(self, features: Any, owner: Any) -> None:
        self.features = features
        self.owner = owner
        """It has a `crs`, which may be None, if it is of a kind that can have one."""
        self.names: list[Any] | None = None
        """Those of the columns, if it can take more of them."""

    def rebuilt(self, geometry: Any, source: Array | None = None) -> Any:
        """The rows `source`, or all, with other geometries."""
        return geometry

    def widened(self, geometry: Any, source: Array, columns: Mapping[Any, Any]) -> Any:
        """The same with more columns, each an array of NumPy, pandas or PyArrow."""
        raise NotImplementedError

    def fields(self) -> dict[Any, Any]:
        """The columns that hold no geometry."""
        return {}


class Pandas(Container):
    """A Series, GeoSeries or GeoDataFrame."""

    def __init__(self, features: Any, owner: Any) -> None:
        super().__init__(features, owner)
        if is_geopandas(owner):
            self.names = list(owner.columns) if owner.ndim == 2 else [owner.name or "geometry"]

    def rebuilt(self, geometry: Any, source: Array | None = None) -> Any:
        rows = self.owner if source is None else self.owner.take(source)
        if hasattr(array := rows.geometry.array if is_geopandas(rows) else rows.array, "crs"):
            geometry = type(array)(geometry, crs=array.crs)
        if rows.ndim == 1:
            series = type(rows)(geometry, index=rows.index, name=rows.name)
            series.attrs = rows.attrs
            return series
        frame = rows.copy(deep=source is None)
        frame[rows.geometry.name] = geometry
        return frame

    def widened(self, geometry: Any, source: Array, columns: Mapping[Any, Any]) -> Any:
        frame = self.rebuilt(geometry, source)
        if frame.ndim == 1:
            frame = frame.to_frame(frame.name or "geometry")
        for name, values in columns.items():
            is_chunked = is_instance(values, "pyarrow", "ChunkedArray")
            frame[name] = (
                values.to_pandas(integer_object_nulls=True).array if is_chunked else values
            )
        return frame

    def fields(self) -> dict[Any, Any]:
        columns = self.owner.items() if self.owner.ndim == 2 else []
        return {name: column.array for name, column in columns if not hasattr(column.array, "crs")}


class Arrow(Container):
    """A PyArrow table."""

    def __init__(self, features: Any, table: Any) -> None:
        super().__init__(features, features)
        self._table = table
        self.names = table.data.column_names

    def rebuilt(self, geometry: Any, source: Array | None = None) -> Any:
        return self._table.rebuilt(geometry, source, {})

    def widened(self, geometry: Any, source: Array, columns: Mapping[Any, Any]) -> Any:
        return self._table.rebuilt(geometry, source, columns)

    def fields(self) -> dict[Any, Any]:
        return dict(self._table.fields())


def container_of(layer: Any) -> Container:
    if is_arrow(layer):
        try:
            from .._arrow import tables
        except ImportError as error:
            raise ImportError("Arrow arrays need PyArrow: pip install pyarrow") from error
        features, table = tables.read(layer)
        return Container(features, features) if table is None else Arrow(features, table)
    if is_instance(layer, "dask.dataframe", "Series", "DataFrame"):
        raise TypeError("the layer is a Dask collection; use simdclip.dask for that")
    is_table = is_instance(layer, "pandas", "DataFrame") and not is_geopandas(layer)
    if is_table and not layer.dtypes.astype(str).isin(["object", "geometry"]).all():
        raise TypeError("the layer is a plain DataFrame; pass its column of geometries")

    from .._base.shapely_input import as_geometries
    from .._columns.shapely_column import Geometries

    if is_geopandas(layer):
        return Pandas(Geometries(np.asarray(layer.geometry.array), layer.crs), layer)
    kind = Pandas if is_instance(layer, "pandas", "Series") else Container
    return kind(Geometries(as_geometries(layer)), layer)
