"""What `screen` catches of defects that are planted in real lots.

Usage: planted.py DATA FOLDER, from the top of the checkout. It prints Markdown.
"""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from screens import LOSS, peers, print_table, screen

COPIES = 20
KEYS = ["wafer", "x", "y", "site"]

# Changes one die, which it is given by its row. It gives False where the lot does not suit it.
Defect = Callable[[pd.DataFrame, pd.DataFrame, int, np.random.Generator], bool]


def passing_parts(stdf: Path, folder: Path) -> pd.DataFrame:
    table = folder / stdf.name
    command = ["submit/waferscreen", "import", str(stdf), "--out", str(table)]
    subprocess.run(command, check=True, stdout=sys.stderr)
    parts = pd.concat(map(pd.read_parquet, sorted(table.glob("lot=*/*.parquet"))))
    tests = parts[parts["hard_bin"] == 1].filter(regex=r"^\d").dropna(how="all")
    return parts[KEYS].join(tests.astype(float), how="inner").dropna(axis=1, how="all")


def real_lots(data: Path, folder: Path) -> dict[str, pd.DataFrame]:
    names = ["lot2", "lot3", "a595", "final-test-4-sites"]
    lots = {name: passing_parts(data / f"stdf/{name}.stdf.gz", folder) for name in names}
    lots["htp"] = pd.read_csv(data / "tables/htp.csv.gz").query("label == 0").drop(columns="label")
    wafer = pd.read_csv(data / "tables/wfmap-wafer.csv.gz")
    wafer = wafer.rename(columns={"MAP_COL": "x", "MAP_ROW": "y"})
    band = wafer.query("DEFECT == 'OK' and 260 <= y < 280")
    return lots | {"wfmap-wafer": band[["x", "y", "MR", "HR", "HDI", "MR2"]]}


def fine(tests: pd.DataFrame, die: int) -> pd.DataFrame:
    """The tests that the die and nearly all others have, with more than 30 values."""
    suits = (tests.notna().mean() > 0.9) & (tests.nunique() > 30) & tests.loc[die].notna()
    return tests.loc[:, suits]


def sigma(values: pd.Series) -> float:
    return (values.quantile(0.75) - values.quantile(0.25)) / 1.35


def far(tests: pd.DataFrame, keys: pd.DataFrame, die: int, random: np.random.Generator) -> bool:
    values = tests[random.choice(fine(tests, die).columns)]
    way = 1.5 * (values.quantile(0.99) - values.quantile(0.01))
    tests.loc[die, values.name] = random.choice([values.min() - way, values.max() + way])
    return True


def tail(tests: pd.DataFrame, keys: pd.DataFrame, die: int, random: np.random.Generator) -> bool:
    values = tests[random.choice(fine(tests, die).columns)]
    way = random.choice([-1, 1]) * random.uniform(6, 10) * sigma(values)
    tests.loc[die, values.name] = values.median() + way
    return True


def relation(
    tests: pd.DataFrame, keys: pd.DataFrame, die: int, random: np.random.Generator
) -> bool:
    related = (fine(tests, die).corr().abs() > 0.9).sum() > 1
    if related.any():
        values = tests[random.choice(related.index[related])]
        tests.loc[die, values.name] = values.quantile(
            0.02 if values[die] > values.median() else 0.98
        )
    return bool(related.any())


def local(tests: pd.DataFrame, keys: pd.DataFrame, die: int, random: np.random.Generator) -> bool:
    if "x" not in keys:
        return False
    values = fine(tests, die)
    left = values.set_index([keys["x"] + 1, keys["y"]]).groupby(level=[0, 1]).first()
    beside = left.reindex(pd.MultiIndex.from_frame(keys[["x", "y"]])).set_axis(values.index)
    smooth = values.corrwith(beside) > 0.8
    if smooth.any():
        own = tests[random.choice(smooth.index[smooth])]
        tests.loc[die, own.name] = own.quantile(0.02 if own[die] > own.median() else 0.98)
    return bool(smooth.any())


def many(tests: pd.DataFrame, keys: pd.DataFrame, die: int, random: np.random.Generator) -> bool:
    sigmas = fine(tests, die).apply(sigma)
    tests.loc[die, sigmas.index] += sigmas * random.normal(size=len(sigmas))
    return True


def between(tests: pd.DataFrame, keys: pd.DataFrame, die: int, random: np.random.Generator) -> bool:
    """In the middle of a gap that takes half of a test's range, with a tenth on either side."""
    middles = {}
    for name, values in fine(tests, die).items():
        inner = np.sort(values.dropna())[len(values) // 10 : -len(values) // 10]
        widest = np.diff(inner).argmax()
        if inner[widest + 1] - inner[widest] > (values.quantile(0.99) - values.quantile(0.01)) / 2:
            middles[name] = (inner[widest] + inner[widest + 1]) / 2
    if middles:
        name = random.choice(list(middles))
        tests.loc[die, name] = middles[name]
    return bool(middles)


DEFECTS: dict[str, Defect] = {
    "far": far,
    "tail": tail,
    "between modes": between,
    "relation": relation,
    "local": local,
    "many tests": many,
}


def copies(lot: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """Each copy is a lot of its own, with one defective die."""
    keys, planted = lot.filter(KEYS), []
    for kind, plant in DEFECTS.items():
        for copy in range(COPIES):
            tests, die = lot.drop(columns=keys.columns), int(random.integers(len(lot)))
            if plant(tests, keys, die, random):
                known = {"lot": f"{kind}/{copy}", "part_id": lot.index, "planted": lot.index == die}
                planted.append(pd.concat([keys.assign(**known), tests], axis=1))
    return pd.concat(planted, ignore_index=True)


def trial(lot: pd.DataFrame, folder: Path) -> pd.DataFrame:
    """For each planted die, whether each contender has it among the dies that it may flag."""
    dies = copies(lot.reset_index(drop=True), np.random.default_rng(0))
    dies.drop(columns="planted").to_parquet(folder / "copies.parquet")
    out = screen(folder / "copies.parquet", out=folder / "screened")
    ours = pd.read_parquet(out / "predictions").astype({"part_id": int})
    flagged = dies.merge(ours[["lot", "part_id", "prediction"]]).query("planted").set_index("lot")
    rows = []
    for name, copy in dies.groupby("lot"):
        tests = copy.drop(columns=[*KEYS, "lot", "part_id", "planted"], errors="ignore")
        groups = [copy[key] for key in ("lot", "wafer", "site") if key in copy]
        ranks = pd.DataFrame(peers(tests, groups)).rank(method="max", ascending=False)
        caught = ranks[copy["planted"]].iloc[0] <= LOSS * len(copy)
        kind = str(name).split("/")[0]
        rows.append({"kind": kind, **caught, "`screen`": flagged.loc[name, "prediction"] == 1})
    return pd.DataFrame(rows)


def main(data: Path, folder: Path) -> None:
    trials = {name: trial(lot, folder) for name, lot in real_lots(data, folder).items()}
    dies = pd.concat(trials, names=["lot", "die"]).reset_index("lot")
    for by, other, order in [("kind", "lot", list(DEFECTS)), ("lot", "kind", list(trials))]:
        groups = dies.drop(columns=other).groupby(by)
        shares = groups.mean().loc[order]
        print_table(
            [f"Defects caught, by {by}", *order],
            [
                ["Planted", *map(str, groups.size()[order])],
                *([name, *(f"{one:.0%}" for one in row)] for name, row in shares.T.iterrows()),
            ],
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir=sys.argv[2]) as scratch:
        main(Path(sys.argv[1]), Path(scratch))
