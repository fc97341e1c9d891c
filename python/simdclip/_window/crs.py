"""Coordinate reference systems, always with x east and y north."""

from __future__ import annotations

import math
import re
import warnings
from typing import Any, Literal

import numpy as np

from .. import _native
from .._base.arrays import Array, Rings
from .._base.callers import is_instance, warn

# Web Mercator has many codes and names, but one definition.
_WEB_MERCATOR = "+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m "


def _pyproj() -> Any:
    try:
        import pyproj
    except ImportError as error:
        raise ImportError("reading a CRS needs pyproj: pip install pyproj") from error
    return pyproj


def read_crs(crs: Any) -> Any:
    """Also takes "srid:3857", as Parquet may spell an EPSG code."""
    if isinstance(crs, str):
        crs = re.sub(r"(?i)^srid:", "EPSG:", crs)
    return _pyproj().CRS.from_user_input(crs)


def _read(crs: Any) -> Any:
    """The part of a CRS that says what x and y are."""
    crs = read_crs(crs)
    return crs.sub_crs_list[0] if crs.is_compound else crs


def epoch_of(owner: Any) -> float | None:
    """The coordinate epoch: the year at which positions on a moving tectonic plate were true."""
    is_pandas = is_instance(owner, "pandas", "Series", "DataFrame")
    epoch = owner.attrs.get("epoch") if is_pandas else getattr(owner, "epoch", None)
    return float(epoch) if isinstance(epoch, int | float) else None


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


def is_in_degrees(crs: Any) -> bool:
    """False also if the CRS cannot be read, since it then only decides whether to warn."""
    try:
        return crs == "OGC:CRS84" or kind_of(crs) == "degrees"
    except (ImportError, RuntimeError):
        return False


def _check_datums(source: Any, target: Any, role: str) -> None:
    """Where PROJ knows no way between two datums, it takes them to be the same."""
    names = [getattr(crs.datum, "name", "unknown") for crs in (source, target)]
    if names[0] == names[1] or any(re.search("(?i)unknown|not.specified", n) for n in names):
        return
    pyproj = _pyproj()
    try:
        pyproj.Transformer.from_crs(source, target, allow_ballpark=False)
    except pyproj.exceptions.ProjError:
        between = " and ".join(names)
        warn(f"no shift is known between the datums {between}, so the {role} may lie far off")


def check_web_datum(crs: Any) -> None:
    """Web-map tiles are in WGS 84, but are laid over the layer's own longitudes and latitudes."""
    crs = _read(crs).geodetic_crs
    if crs is None or re.match("World Geodetic System 1984|WGS.?(19)?84", crs.datum.name):
        return
    pyproj = _pyproj()
    west, south, east, north = crs.area_of_use.bounds if crs.area_of_use else (0, 45, 0, 45)
    middle = (west + (east - west) % 360 / 2 + 180) % 360 - 180, (south + north) / 2
    try:
        transformer = pyproj.Transformer.from_crs(crs, 4326, always_xy=True)
    except pyproj.exceptions.ProjError:
        return  # It is a map of another planet.
    shift = pyproj.Geod(ellps="WGS84").inv(*middle, *transformer.transform(*middle))[2]
    # Datums of the satellite age share WGS 84's ellipsoid, and lie within about 2 m of it.
    if abs(crs.ellipsoid.semi_major_metre - 6378137) > 1 or shift > 3:
        how_far = f"about {shift:.0f} m" if shift > 3 else "an unknown distance"
        warn(
            f"the layer's datum is {crs.datum.name}, not WGS 84, so its tiles lie {how_far} from"
            " those of a web map; reproject it first"
        )


def check_epochs(source: float | None, target: float | None, role: str) -> None:
    if source is not None and target is not None and source != target:
        warn(
            f"the {role} has the coordinate epoch {source:g} and the layer {target:g};"
            " the ground's motion between them is not applied"
        )


def _check_timeless(transformer: Any, points: Array, role: str) -> None:
    """For a move that has no epoch to go by."""
    x, y = points[:: len(points) // 16 + 1].T
    early, late = (transformer.transform(x, y, tt=np.full(len(x), t))[:2] for t in (2000.0, 2030.0))
    if not np.array_equal(early, late, equal_nan=True):
        warn(
            f"the way from the CRS of the {role} to the layer's changes with time, but neither has"
            " a coordinate epoch, so it may be off by some centimetres for each year"
        )


def _proj_text(crs: Any) -> str:
    with warnings.catch_warnings(action="ignore"):  # That this form loses the datum.
        try:
            return crs.to_proj4() or ""
        except _pyproj().exceptions.CRSError:
            return ""


def reproject(
    rings: Rings, source: Any, target: Any, role: str, epoch: float | None = None
) -> tuple[Rings, Array]:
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
            times = None if epoch is None else np.full(len(x), epoch)
            return np.column_stack(steps[step].transform(x, y, tt=times)[:2]).reshape(-1)

        coordinates, ring_offsets, part_offsets = rings
        _check_datums(source, target, role)
        if epoch is None:
            _check_timeless(steps[0], coordinates, role)
        arrays = coordinates.reshape(-1), ring_offsets, part_offsets
        points, *offsets, origins = _native.reproject(
            transform, _units(source), _units(target), arrays
        )
    except (ValueError, pyproj.exceptions.ProjError) as error:
        raise ValueError(f"cannot move the {role} to the layer's CRS: {error}") from None
    ring_offsets, part_offsets = (np.frombuffer(level, np.int64) for level in offsets)
    coordinates = np.frombuffer(points).reshape(-1, 2)
    return (coordinates, ring_offsets, part_offsets), np.frombuffer(origins, np.intp)
