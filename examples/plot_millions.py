"""Plots a corner of a curve of four million points, and the part of it within a star.

Only what shows is handed to matplotlib. The picture is saved as plot_millions.png.

It prints:
  the view holds 5% of 4000000 points
"""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

import simdclip

# A curve that wanders for long without repeating itself.
t = np.linspace(0, 1200, 4_000_000)
x = 60 * np.sin(1.01 * t) + 35 * np.cos(2.718 * t)
y = 60 * np.cos(0.99 * t) + 35 * np.sin(3.141 * t)

figure = Figure(figsize=(8, 6), layout="constrained")
axes = figure.add_subplot(xlim=(10, 50), ylim=(5, 35), aspect="equal")
unit_star = Path.unit_regular_star(5)
star = Path(13 * unit_star.vertices + (30, 19), unit_star.codes)

# A Bbox or a Path is a window. Gaps in the answer are NaN, which `plot` leaves open.
seen = simdclip.clip_xy(x, y, axes.viewLim)
axes.plot(*simdclip.clip_xy(*seen, star, keep="outside"), color="silver", linewidth=0.6)
axes.plot(*simdclip.clip_xy(*seen, star), color="crimson", linewidth=0.9)
axes.add_patch(PathPatch(star, fill=False, linewidth=0.5))
figure.savefig("plot_millions.png")

print(f"the view holds {len(seen[0]) / len(x):.0%} of {len(x)} points")
