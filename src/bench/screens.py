"""What each outlier screen catches of simulated defects.

Usage: screens.py FOLDER, from the top of the checkout. It prints Markdown.
"""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.ensemble import IsolationForest

LOSS = 0.01
SEEDS, WAFERS, RADIUS, TESTS, EACH = 3, 25, 16, 40, 25
KINDS = ["tail", "local", "relation", "many tests", "beside fails", "weak place"]
NAMES = [f"t{test}" for test in range(TESTS)]


def wafer(random: np.random.Generator, loadings: np.ndarray, weak: np.ndarray) -> pd.DataFrame:
    """Tests share four hidden factors, of which the first is a slope across the wafer."""
    x, y = np.mgrid[-RADIUS : RADIUS + 1, -RADIUS : RADIUS + 1].reshape(2, -1)
    x, y = x[np.hypot(x, y) <= RADIUS], y[np.hypot(x, y) <= RADIUS]
    factors = random.normal(size=(len(x), 4)) + random.normal(0, 0.5, 4)
    angle = random.uniform(0, 2 * np.pi)
    factors[:, 0] = 2 * (x * np.cos(angle) + y * np.sin(angle)) / RADIUS
    dies = pd.DataFrame(factors @ loadings + 0.3 * random.normal(size=(len(x), TESTS)))
    dies.columns = NAMES
    centre = random.uniform(-10, 10, 2)
    dies["near"] = np.hypot(x - centre[0], y - centre[1]) < 3.5
    dies["weak"] = ((x[:, None] == weak[0]) & (y[:, None] == weak[1])).any(axis=1)
    fails = random.random(len(x)) < np.where(dies["near"] | dies["weak"], 0.7, 0.03)
    return dies.assign(x=x, y=y, hard_bin=np.where(fails, 5, 1))


def lot(seed: int) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    loadings = np.eye(4)[:, np.arange(TESTS) % 4]
    weak = random.integers(-10, 11, (2, 6))
    wafers = [wafer(random, loadings, weak).assign(wafer=number) for number in range(WAFERS)]
    dies = pd.concat(wafers, ignore_index=True).assign(lot="L", kind="")
    for kind in KINDS:
        where = {"beside fails": dies["near"], "weak place": dies["weak"]}.get(kind, True)
        free = dies.index[(dies["hard_bin"] == 1) & (dies["kind"] == "") & where]
        for die in random.choice(free, EACH, replace=False):
            dies.loc[die, "kind"] = kind
            sign, group = random.choice([-1, 1]), 4 * random.integers(TESTS // 4)
            if kind == "tail":
                dies.loc[die, NAMES[group + 1]] += sign * random.uniform(4, 8)
            elif kind == "local":
                dies.loc[die, NAMES[::4]] += sign * 1.5
            elif kind == "relation":
                dies.loc[die, NAMES[group + 2]] += sign * 2.2
            elif kind == "many tests":
                dies.loc[die, NAMES] += 0.45 * random.normal(size=TESTS)
    # Every eighth test is skewed, as leakage currents are.
    dies[NAMES[3::8]] = np.exp(0.5 * dies[NAMES[3::8]])
    return dies.assign(label=(dies["kind"] != "").astype(int))


def caught(passing: pd.DataFrame, scores: pd.Series) -> pd.Series:
    limit = scores[passing["label"] == 0].quantile(1 - LOSS, interpolation="higher")
    return (scores > limit).groupby(passing["kind"]).mean()[KINDS]


def screen(*arguments: object, out: Path) -> Path:
    command = ["submit/waferscreen", "screen", *arguments, "--out", out, "--overwrite"]
    subprocess.run(list(map(str, command)), check=True, stdout=sys.stderr)
    return out


def peers(dies: pd.DataFrame, groups: pd.Series | list[pd.Series]) -> dict[str, pd.Series]:
    """Both score each test in robust sigmas from the median of the die's wafer and site.

    They leave out a test where its IQR is 0, and take a missing value as the median.
    """
    grouped = dies.groupby(groups)
    sigma = (grouped.transform("quantile", 0.75) - grouped.transform("quantile", 0.25)) / 1.35
    sigmas = ((dies - grouped.transform("median")) / sigma.where(sigma > 0)).fillna(0)
    forest = -IsolationForest(random_state=0).fit(sigmas).score_samples(sigmas)
    return {"Plain PAT": sigmas.abs().max(axis=1), "IsolationForest": pd.Series(forest, dies.index)}


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for cells in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(cells) + " |")
    print()


def trial(seed: int, folder: Path) -> tuple[pd.DataFrame, float]:
    """The shares that are caught, and the share of good dies that the default budget flags."""
    dies, key = lot(seed), ["wafer", "x", "y"]
    dies[["lot", *key, "hard_bin", "label", *NAMES]].to_parquet(folder / "lot.parquet")
    out = screen(folder / "lot.parquet", out=folder / "screened")
    passing = dies[dies["hard_bin"] == 1]
    scores = peers(passing[NAMES], passing["wafer"])
    shares = {peer: caught(passing, scores[peer]) for peer in scores}
    known = pd.read_csv(out / "known_defects.csv").merge(passing[[*key, "kind"]], on=key)
    for rule, rows in known.groupby("rule", sort=False):
        within = (rows["yield_loss"] <= LOSS).groupby(rows["kind"]).sum()
        shares[f"`{rule}`"] = within[KINDS] / EACH
    scored = passing.merge(pd.read_parquet(out / "predictions")[[*key, "score", "prediction"]])
    shares["All rules"] = caught(scored, scored["score"])
    shares["All rules, default budget"] = scored.groupby("kind")["prediction"].mean()[KINDS]
    return pd.DataFrame(shares).T, scored.query("label == 0")["prediction"].mean()


def main(folder: Path) -> None:
    shares, losses = zip(*(trial(seed, folder) for seed in range(SEEDS)), strict=True)
    means = sum(shares) / SEEDS
    means.insert(4, "Mean of these four", means[KINDS[:4]].mean(axis=1))
    print_table(
        ["Defects caught", *means.columns],
        [[name, *(f"{share:.0%}" for share in row)] for name, row in means.iterrows()],
    )
    print(f"The default budget flags {np.mean(losses):.2%} of the good dies.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
