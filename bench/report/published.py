"""Figures as the papers print them."""

# Matthes and Drakopoulos, "Line Clipping in 2D: Overview, Techniques and Algorithms".
# Table 2, average seconds for ten million lines against a rectangle, drawing included.
SURVEY_RECTANGLE = {
    "cohen-sutherland": 1.883,
    "cyrus-beck": 2.097,
    "liang-barsky": 1.866,
    "midpoint": 2.181,
    "nicholl-lee-nicholl": 1.860,
    "skala-2005": 1.978,
    "s-clip": 2.146,
    "kwc": 1.815,
    "matthes-drakopoulos": 1.773,
}

# Table 4, the same against convex polygons of 5 to 10 edges.
SURVEY_CONVEX = {
    "cyrus-beck": [2.443, 2.657, 2.743, 2.860, 2.938, 3.139],
    "skala-2005": [2.443, 2.655, 2.682, 2.859, 2.826, 3.104],
    "s-clip": [2.425, 2.564, 2.648, 2.686, 2.820, 2.949],
    "matthes-drakopoulos": [2.358, 2.501, 2.590, 2.632, 2.774, 2.884],
}

# Zubieta and Cortes, "Challenge #2 - Line Clipping Algorithms".
# Average milliseconds to split that many lines into inside and outside pieces, drawing included.
SLIDES_LINES = [100, 1000, 10_000, 100_000]
SLIDES = {
    "cohen-sutherland": [1.571, 9.571, 94.57, 916.1],
    "liang-barsky": [1.714, 8.714, 84.14, 790.6],
}

# Skala and Bui, "Two New Algorithms for Line Clipping in E2 and Their Comparison".
# Table 1, Liang-Barsky's time over each algorithm's, for the cases p1 to p7 and p8 to p12.
OBLIQUE_LINES = {
    "lsa": [1.63, 1.55, 1.65, 1.30, 1.42, 1.81, 1.37],
    "msf": [1.87, 1.59, 1.74, 1.53, 1.49, 1.87, 1.49],
    "msf-1": [2.16, 1.70, 1.87, 1.68, 1.72, 2.16, 1.72],
}
AXIS_PARALLEL_LINES = {
    "lsa": [2.62, 1.16, 1.26, 2.19, 2.17],
    "msf": [2.62, 1.16, 1.26, 2.20, 2.19],
    "msf-1": [1.52, 0.75, 0.94, 1.55, 1.75],
}

# Skala and Bui, "A New Algorithm for Pyramidal Clipping of Line Segments in E3".
# Table 1, each algorithm's time over that of pyramidal clipping, for the cases s1 to s21.
# fmt: off
PYRAMID = {
    "cohen-sutherland": [1.01, 1.29, 1.51, 1.52, 1.25, 1.31, 1.57, 1.18, 1.55, 1.53, 1.54,
                         1.17, 1.25, 1.18, 2.08, 1.38, 1.50, 1.63, 1.18, 1.49, 1.32],
    "liang-barsky": [2.54, 2.83, 1.85, 1.84, 1.74, 1.35, 1.26, 1.78, 1.64, 1.56, 1.22,
                     1.68, 1.28, 1.69, 1.53, 1.44, 1.23, 1.09, 1.25, 1.23, 1.30],
    "cyrus-beck": [2.40, 2.69, 1.75, 1.75, 1.63, 1.25, 1.17, 1.63, 1.51, 1.46, 1.14,
                   1.58, 1.19, 1.57, 1.74, 1.62, 1.13, 1.00, 1.15, 1.12, 1.22],
}
# fmt: on
