"""What the figures share: running Waferscreen, simulated wafers, and one look."""

import functools
import subprocess
from collections.abc import Callable
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

HERE = Path(__file__).parent
WORK = Path("target/figures")
SAMPLE = "data-samples/lot"

# Okabe and Ito's colours, as in the report.
BLUE, RED, AMBER, GREEN = "#0072b2", "#d55e00", "#e69f00", "#009e73"
LIGHT, GREY = "#d3dae1", "#6b7683"

FIGURES: dict[str, Callable[[], None]] = {}

plt.rcParams.update(
    {
        "font.size": 10,
        "axes.titlesize": 10,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.frameon": False,
        "figure.constrained_layout.use": True,
        "svg.fonttype": "none",
        "svg.hashsalt": "waferscreen",
    }
)


def figure(draw: Callable[[], Figure]) -> Callable[[], Figure]:
    """Registers a function that draws the SVG file of its own name."""
    name = draw.__name__.replace("_", "-")

    def save() -> None:
        drawn = draw()
        drawn.savefig(HERE / f"{name}.svg", dpi=130, metadata={"Date": None, "Creator": None})
        plt.close(drawn)

    FIGURES[name] = save
    return draw


@functools.cache
def result(name: str, *words: str) -> Path:
    """The folder that a command writes."""
    out = WORK / name
    command = ["submit/waferscreen", *words, "--out", str(out), "--overwrite"]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return out


def saved(name: str, dies: pd.DataFrame) -> str:
    path = WORK / f"{name}.parquet"
    dies.to_parquet(path, index=False)
    return str(path)


def predicted(dies: pd.DataFrame, out: Path) -> pd.DataFrame:
    """The dies with their subset, score and prediction."""
    key = ["wafer", "x", "y"]
    predictions = pd.read_parquet(out / "predictions").astype(dict.fromkeys(key, int))
    added = [name for name in ["part", "score", "prediction"] if name in predictions]
    return dies.merge(predictions[key + added], on=key, validate="one_to_one")


def round_wafers(count: int, radius: int) -> pd.DataFrame:
    """A lot of passing dies without tests. The centre of each wafer is at 0, 0."""
    along = range(-radius, radius + 1)
    places = [(x, y) for y in along for x in along if np.hypot(x, y) <= radius + 0.3]
    rows = [("SIM", wafer + 1, x, y, 1) for wafer in range(count) for x, y in places]
    return pd.DataFrame(rows, columns=["lot", "wafer", "x", "y", "hard_bin"])


def wafer_map(axes: Axes, dies: pd.DataFrame, values: pd.Series, **style: object) -> None:
    grid = dies.assign(value=values).pivot(index="y", columns="x", values="value")
    extent = (dies.x.min() - 0.5, dies.x.max() + 0.5, dies.y.max() + 0.5, dies.y.min() - 0.5)
    axes.imshow(grid.astype(float), extent=extent, interpolation="none", **style)
    axes.axis("off")


def class_map(axes: Axes, dies: pd.DataFrame, classes: pd.Series, colours: list[str]) -> None:
    """A map whose values are indexes into some colours."""
    wafer_map(axes, dies, classes, cmap=ListedColormap(colours), vmin=0, vmax=len(colours) - 1)


def legend(drawn: Figure, colours: dict[str, str]) -> None:
    patches = [Patch(color=colour, label=label) for label, colour in colours.items()]
    drawn.legend(handles=patches, loc="outside lower center", ncols=len(patches))


def scatter(axes: Axes, x: pd.Series, y: pd.Series, colour: str, size: float = 14) -> None:
    # Thousands of points as vectors would make a large file.
    axes.scatter(x, y, s=size, color=colour, linewidths=0, rasterized=len(x) > 200)
