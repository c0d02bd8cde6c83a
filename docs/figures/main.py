"""Draws the figures that are named, or all. Run it through docs/figures/draw."""

import sys

import layers
import learning
import reports
import screening
from canvas import FIGURES

if __name__ == "__main__":
    # Importing a module registers its figures.
    assert all([learning, layers, reports, screening])
    unknown = set(sys.argv[1:]) - set(FIGURES)
    if unknown:
        sys.exit(f"Cannot draw {', '.join(unknown)}: the figures are {', '.join(FIGURES)}.")
    for name in sys.argv[1:] or FIGURES:
        print(name, flush=True)
        FIGURES[name]()
