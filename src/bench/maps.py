"""`screen` on the real bin maps of WM-811K.

Usage: maps.py hidden-fails|all-maps DATA FOLDER, from the top of the checkout. It prints Markdown.
"""

import json
import shutil
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import ndimage
from screens import print_table, screen

LOT = 25
WAFERS_PER_FILE = 2000
LOSSES = [0.01, 0.02, 0.05]
SCRATCH_DIES = 10
AROUND = np.ones((3, 3))


def read_maps(data: Path) -> pd.DataFrame:
    """The file has no lots, so each 25 maps of a product, in a random order, count as one."""
    maps = pd.read_parquet(data / "maps/wm811k.parquet").sample(frac=1, random_state=1)
    maps["lot"] = maps["product"] + "-" + (maps.groupby("product").cumcount() // LOT).astype(str)
    return maps.sort_values("lot", kind="stable").reset_index(drop=True)


def grid(dies: str, width: int) -> np.ndarray:
    return np.frombuffer(dies.encode(), np.uint8).reshape(-1, width)


def dies_of(maps: pd.DataFrame) -> pd.DataFrame:
    """A row for each die. Its wafer is the map's number."""
    grids = [grid(dies, width) for dies, width in zip(maps.dies, maps.width, strict=True)]
    places = [np.nonzero(one != ord(".")) for one in grids]
    counts = [len(y) for y, _ in places]
    failed = np.concatenate([one[one != ord(".")] == ord("F") for one in grids])
    return pd.DataFrame(
        {
            "lot": pd.Categorical(maps.lot).repeat(counts),
            "wafer": np.repeat(maps.index, counts).astype(np.int32),
            "x": np.concatenate([x for _, x in places]).astype(np.int32),
            "y": np.concatenate([y for y, _ in places]).astype(np.int32),
            "hard_bin": np.where(failed, 7, 1).astype(np.int32),
        }
    )


def write(dies: pd.DataFrame, folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for number, some in dies.groupby(dies.wafer // WAFERS_PER_FILE):
        some.to_parquet(folder / f"{number}.parquet", index=False)
    return folder


def predictions(out: Path) -> pd.DataFrame:
    columns = ["wafer", "x", "y", "score", "prediction"]
    scored = pd.read_parquet(out / "predictions", columns=columns).astype({"wafer": np.int32})
    return scored.sort_values(["wafer", "y", "x"], ignore_index=True)


def found(scored: pd.DataFrame, hidden: np.ndarray, passed: np.ndarray, within: pd.Series) -> list:
    """The share of the hidden fails among the highest scores of each group. Ties fall at random."""
    order = np.random.default_rng(2).permutation(np.flatnonzero(passed))
    groups = scored.score.fillna(0).iloc[order].groupby(within.iloc[order], observed=True)
    ahead = groups.rank(method="first", ascending=False).to_numpy() - 1
    sizes = groups.transform("size").to_numpy()
    return [np.clip(loss * sizes - ahead, 0, 1)[hidden[order]].mean() for loss in LOSSES]


def hidden_fails(maps: pd.DataFrame, folder: Path) -> None:
    # The rule's coefficients were fitted on the maps of an even width.
    maps = maps[maps.width % 2 == 1]
    dies = dies_of(maps)
    hidden = (dies.hard_bin != 1).to_numpy() & (np.random.default_rng(1).random(len(dies)) < 0.1)
    dies.loc[hidden, "hard_bin"] = 1
    passed = (dies.hard_bin == 1).to_numpy()
    table = write(dies, folder / "hidden")
    scratched = maps[maps.pattern == "scratch"]
    scratches = write(dies_of(scratched), folder / "scratches")
    touching = np.concatenate(
        [touches(grid(*one)) for one in zip(scratched.dies, scratched.width, strict=True)]
    )
    figures = {}
    for rule in ["gdbn", "cluster"]:
        scored = predictions(screen(table, "--rules", rule, out=folder / "out"))
        flagged = (scored.prediction == 1).to_numpy()
        wide = screen(scratches, "--rules", rule, "--budget", "5%", out=folder / "out")
        figures[rule] = [
            *found(scored, hidden, passed, dies.wafer),
            found(scored, hidden, passed, dies.lot)[0],
            flagged[hidden].mean(),
            flagged[passed].mean(),
            (predictions(wide).prediction == 1)[touching].mean(),
        ]
    names = [
        *(f"Hidden fails found at a loss of {loss:.0%} on each wafer" for loss in LOSSES),
        "The same at 1% of each lot",
        "The same under the default budget",
        "The yield that this budget costs",
        "Good dies that touch a scratch, flagged under a budget of 5%",
    ]
    print_table(
        [f"{len(maps):,} maps, {hidden.sum():,} hidden fails", "`gdbn`", "`cluster`", "Ratio"],
        [
            [name, f"{old:.1%}", f"{new:.1%}", f"{new / old:.2f}"]
            for name, old, new in zip(names, *figures.values(), strict=True)
        ],
    )


def touches(dies: np.ndarray) -> np.ndarray:
    """For each die, whether it passed and touches the largest cluster, if that is no speck."""
    clusters, _ = ndimage.label(dies == ord("F"), AROUND)
    sizes = np.bincount(clusters.ravel())[1:]
    scratch = (clusters == 1 + sizes.argmax()) & (sizes.max() >= SCRATCH_DIES)
    return (ndimage.binary_dilation(scratch, AROUND) & (dies == ord("P")))[dies != ord(".")]


def all_maps(maps: pd.DataFrame, folder: Path) -> None:
    rows = []
    lots = pd.factorize(maps.lot)[0]
    for name, every in [("All", 1), ("Every second lot", 2), ("Every fourth lot", 4)]:
        table = write(dies_of(maps[lots % every == 0]), folder / "dies")
        start = time.monotonic()
        out = screen(table, "--driver-memory", "2g", out=folder / "out")
        seconds = time.monotonic() - start
        summary = json.loads((out / "summary.json").read_text())
        rows.append(
            [
                name,
                f"{summary['batch_count']:,}",
                f"{summary['dies']:,}",
                f"{seconds:.0f} s",
                f"{1e6 * seconds / summary['dies']:.1f} s",
            ]
        )
    print_table(["Maps", "Wafers", "Dies", "Time", "For a million dies"], rows)


if __name__ == "__main__":
    section = {"hidden-fails": hidden_fails, "all-maps": all_maps}[sys.argv[1]]
    section(read_maps(Path(sys.argv[2])), Path(sys.argv[3]) / "maps")
