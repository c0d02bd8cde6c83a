"""The diagram of the architecture: a die's way through the packages."""

import matplotlib.pyplot as plt
from canvas import AMBER, BLUE, GREY, figure
from matplotlib.figure import Figure

# By name: the middle of a box, and the packages in it.
BOXES = {
    "Read": (1, 2, "files, read"),
    "Prepare": (3, 2, "prepare, split"),
    "Screen": (5, 2.65, "outlier, pattern"),
    "Learn and score": (5, 1.35, "learn, model, score,\ncutoff, metrics"),
    "Check": (7, 2, "check"),
    "Write": (9, 2, "result, report,\nink, store"),
}
ARROWS = [
    ("Read", "Prepare"),
    ("Prepare", "Screen"),
    ("Prepare", "Learn and score"),
    ("Screen", "Check"),
    ("Learn and score", "Check"),
    ("Check", "Write"),
]
BANDS = {
    3.8: ("Ways in", "cli and command   ·   ml   ·   io and source"),
    0.2: ("Passes", "engine feeds blocks of dies to small summaries that merge (kernel, stats)"),
    -0.6: ("Words", "die   ·   program   ·   message   ·   text"),
}


@figure
def architecture() -> Figure:
    drawn, axes = plt.subplots(figsize=(9, 4))
    for name, (x, y, packages) in BOXES.items():
        axes.add_patch(plt.Rectangle((x - 0.8, y - 0.55), 1.6, 1.1, color=BLUE, alpha=0.15, lw=0))
        axes.text(x, y + 0.28, name, ha="center", va="center", weight="bold")
        axes.text(x, y - 0.18, packages, ha="center", va="center", size=9)
    for start, end in ARROWS:
        (x, y, _), (to_x, to_y, _) = BOXES[start], BOXES[end]
        arrow = {"arrowstyle": "->", "color": GREY}
        axes.annotate("", (to_x - 0.8, to_y), (x + 0.8, y), arrowprops=arrow)
    for y, (name, packages) in BANDS.items():
        axes.add_patch(plt.Rectangle((0.2, y - 0.3), 9.6, 0.6, color=AMBER, alpha=0.15, lw=0))
        axes.text(0.4, y, name, va="center", weight="bold")
        axes.text(5.4, y, packages, ha="center", va="center", size=9)
    axes.set(xlim=(0, 10), ylim=(-1, 4.2))
    axes.axis("off")
    return drawn
