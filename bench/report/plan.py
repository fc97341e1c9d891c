"""Chooses the rows that a report needs, and groups them into runs of the benchmark."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from .data import SAMPLE, SIZES, SMALL_SAMPLE

SEGMENT_JOBS = "(rect|infinite|convex|pyramid|frustum)"


@dataclass
class Group:
    """Rows for one process. Shuffling the repetitions of rows that share an input spreads the
    machine's slow spells over both sides of a ratio."""

    names: list[str]
    repetitions: int = 5
    shuffled: bool = True


def further_patterns(isa: str) -> Iterator[str]:
    """What the tables need beyond the benchmark's everyday rows."""
    named, light_peer = "(?!exact)[^/]+", "(textbook|branchless|agg|sdl|opencv)"
    yield r"rect/(survey|crossing|short|lattice)/f../(geos|exact:(?!scalar)\w+)"
    yield "rect/survey/f../[^/]+:[^/]+"
    yield f"rect/survey/f../(limit|exact:{isa}|{light_peer})/n=[0-9]+"
    yield f"rect/survey/f../([^/]+:{isa}|{light_peer})/accuracy"
    yield f"(rect/crossing/f..|polygon/landmass/f64|zones/countries/f64)/exact:{isa}/threads=2"
    yield f"(infinite|pyramid|convex|polygon|fill)/[^/]+/f32/{named}:(scalar|avx2|{isa})"
    yield f"rect/screen/f32/[^/]+:(scalar|{isa})/both=[0-9]+"
    yield "prepare/[^/]+/f64/exact/n=[0-9]+"


# The everyday rows that no table shows.
UNREAD = re.compile(
    "(infinite|convex|pyramid|frustum|box)/[^/]+/(f64/.*|.*/interleaved)"
    "|(prepared?/[^/]+/f32|fill/[^/]+/f64|rect/mesh/f64)/.*"
    "|rect/(crossing|lattice)/(i32/.*|.*/single)"
    "|rect/[^/]+/i32/(sdl|opencv|[^/]+/.*)"
    "|.*/limit/interleaved"
)


def sample_of(name: str) -> str:
    """The variant that stands in for a row too slow to repeat at full size, or nothing."""
    if re.fullmatch("rect/[^/]+/[^/]+/geos|convex/ngon-(64|1024)/f32/(?!exact)[^/]+:[^/]+", name):
        return f"/{SMALL_SAMPLE}"
    slow = "textbook|agg|sdl|opencv|[^/]+:scalar|(?!exact)[^/]+:sse4"
    return f"/{SAMPLE}" if re.fullmatch(f"{SEGMENT_JOBS}/[^/]+/[^/]+/({slow})", name) else ""


def choose(everyday: list[str], every: list[str], isa: str, sampled: bool) -> list[str]:
    further = re.compile("|".join(further_patterns(isa)))
    names = [name for name in everyday if not UNREAD.fullmatch(name)]
    names += filter(further.fullmatch, every)
    known = set(every)
    if sampled:
        names = [
            name + sample_of(name) if name + sample_of(name) in known else name for name in names
        ]
    return list(dict.fromkeys(names))


def may_be_slow(name: str) -> bool:
    """Whether to time the row once before deciding to repeat it."""
    contender = name.split("/")[3]
    return (
        contender.startswith("geos") and contender != "geos-boxed" and not name.endswith(SIZES[1:])
    )


def groups(names: list[str]) -> list[Group]:
    by_input = defaultdict(list)
    for name in names:
        job, workload, number_type, *_ = name.split("/")
        if name.endswith("/accuracy") or workload.startswith("case-") or job == "prepare":
            by_input["accuracy" if name.endswith("/accuracy") else "in order"].append(name)
        else:
            # Every convex window gets the same segments.
            by_input[f"{job}/{'' if job == 'convex' else workload}/{number_type}"].append(name)
    settings = {"accuracy": (1, False), "in order": (3, False), "convex//f32": (3, True)}
    return [Group(rows, *settings.get(key, (5, True))) for key, rows in by_input.items()]
