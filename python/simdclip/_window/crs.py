"""Coordinate reference systems, always with x east and y north."""

from __future__ import annotations

import math
import warnings
from typing import Any, Literal

import numpy as np

from .. import _native
from .._base.arrays import Array, Rings

# Web Mercator has many codes and names, but one definition.
_WEB_MERCATOR = "+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m "


def _pyproj() -> Any:
    try:
        import pyproj
    except ImportError as error:
        raise ImportError("reading a CRS needs pyproj: pip install pyproj") from error
    return pyproj


def _read(crs: Any) -> Any:
    """The part of a CRS that says what x and y are."""
    crs = _pyproj().CRS.from_user_input(crs)
    return crs.sub_crs_list[0] if crs.is_compound else crs


def is_same(a: Any, b: Any) -> bool:
    return bool(a == b or _read(a).equals(_read(b), ignore_axis_order=True))


def _units(crs: Any) -> tuple[bool, float]:
    return crs.is_geographic, crs.axis_info[0].unit_conversion_factor


def kind_of(crs: Any) -> Literal["degrees", "web-mercator", "other"]:
    """Degrees are longitude and latitude from Greenwich."""
    crs = _read(crs)
    are_angles, size = _units(crs)
    if are_angles and crs.prime_meridian.longitude == 0 and math.isclose(size, math.pi / 180):
        return "degrees"
    text = _proj_text(crs) if crs.is_projected else ""
    return "web-mercator" if text.startswith(_WEB_MERCATOR) else "other"


def _proj_text(crs: Any) -> str:
    with warnings.catch_warnings(action="ignore"):  # That this form loses the datum.
        try:
            return crs.to_proj4() or ""
        except _pyproj().exceptions.CRSError:
            return ""


def reproject(rings: Rings, source: Any, target: Any, role: str) -> tuple[Rings, Array]:
    """Moves coordinates, ring offsets and part offsets so that they cover the same ground.

    A part may become several, so this also gives the part that each new one comes from.
    """
    pyproj = _pyproj()
    source, target = _read(source), _read(target)
    try:
        radius = target.ellipsoid.semi_major_metre if target.ellipsoid else 6378137
        globe = pyproj.CRS(f"+proj=longlat +R={radius:.0f}")
        # In the order of geo_step.
        ends = (source, target), (source, globe), (globe, source), (target, globe), (globe, target)
        steps = [pyproj.Transformer.from_crs(*pair, always_xy=True) for pair in ends]

        def transform(step: int, points: bytes) -> Array:
            x, y = np.frombuffer(points).reshape(-1, 2).T
            return np.column_stack(steps[step].transform(x, y)).reshape(-1)

        coordinates, ring_offsets, part_offsets = rings
        arrays = coordinates.reshape(-1), ring_offsets, part_offsets
        points, *offsets, origins = _native.reproject(
            transform, _units(source), _units(target), arrays
        )
    except (ValueError, pyproj.exceptions.ProjError) as error:
        raise ValueError(f"cannot move the {role} to the layer's CRS: {error}") from None
    ring_offsets, part_offsets = (np.frombuffer(level, np.int64) for level in offsets)
    coordinates = np.frombuffer(points).reshape(-1, 2)
    return (coordinates, ring_offsets, part_offsets), np.frombuffer(origins, np.intp)
