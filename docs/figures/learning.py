"""The figures of the methods that learn from labels."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from canvas import (
    AMBER,
    BLUE,
    GREY,
    LIGHT,
    RED,
    SAMPLE,
    class_map,
    figure,
    legend,
    predicted,
    result,
    round_wafers,
    saved,
    scatter,
)
from matplotlib.axes import Axes
from matplotlib.figure import Figure

CLASSES = {"good": BLUE, "defective": RED}


def sample_run() -> Path:
    return result("lot", "run", SAMPLE)


def by_class(axes: Axes, values: pd.Series, label: pd.Series, bins: int = 60) -> None:
    """Histograms as shares of each class."""
    edges = np.histogram_bin_edges(values.dropna(), bins)
    for code, colour in enumerate(CLASSES.values()):
        own = values[label == code].dropna()
        counts, _ = np.histogram(own, edges)
        axes.stairs(100 * counts / len(own), edges, fill=True, color=colour, alpha=0.6)


def related_tests(random: np.random.Generator) -> pd.DataFrame:
    dies = round_wafers(10, 12).drop(columns="hard_bin")
    speed = random.normal(size=len(dies))
    dies["idd"] = 40 + 2 * speed + random.normal(0, 0.45, len(dies))
    dies["freq"] = 1000 + 30 * speed
    return dies.assign(label=0)


def break_relation(dies: pd.DataFrame, which: pd.Series, random: np.random.Generator) -> None:
    speed = random.uniform(-0.8, 0.8, which.sum())
    off = random.choice([-1, 1], which.sum()) * random.normal(0.6, 0.06, which.sum())
    dies.loc[which, "freq"] = 1000 + 30 * (speed - off)
    dies.loc[which, "idd"] = 40 + 2 * (speed + off)


@figure
def methods() -> Figure:
    random = np.random.default_rng(1)
    dies = related_tests(random)
    kind = pd.Series(random.choice(4, len(dies), p=[0.94, 0.02, 0.02, 0.02]))
    dies.loc[kind == 1, "idd"] = 35.5
    dies.loc[kind == 1, "freq"] = random.normal(990, 30, (kind == 1).sum())
    dies.loc[kind == 2, "freq"] = random.uniform(1120, 1180, (kind == 2).sum())
    break_relation(dies, kind == 3, random)
    dies["label"] = (kind > 0).astype(int)
    lot = saved("three-kinds", dies)
    drawn, panels = plt.subplots(1, 3, figsize=(9, 3.4), sharex=True, sharey=True)
    colours = {"good": LIGHT, "caught": BLUE, "escape": "black", "overkill": AMBER}
    for axes, method in zip(panels, ["paper", "weighted", "joint"], strict=True):
        held = predicted(dies, result(method, "run", lot, "--method", method))
        held = held[held.part == "holdout"]
        outcomes = [(0, 0), (1, 1), (1, 0), (0, 1)]
        for (label, flagged), colour in zip(outcomes, colours.values(), strict=True):
            own = held[(held.label == label) & (held.prediction == flagged)]
            scatter(axes, own.freq, own.idd, colour)
        axes.set(title=f"{method}, on held-out dies", xlabel="frequency (MHz)")
    panels[0].set_ylabel("current (mA)")
    legend(drawn, colours)
    return drawn


@figure
def paper() -> Figure:
    dies = pd.read_parquet(SAMPLE)
    cic = pd.read_csv(result("lot-paper", "fit", SAMPLE, "--method", "paper") / "cics.csv").iloc[0]
    drawn, axes = plt.subplots(figsize=(7, 2.8))
    by_class(axes, dies[cic.test], dies.label, 120)
    top = 0.8 * axes.get_ylim()[1]
    axes.annotate(
        f"the Cic: {cic.low:.6g} to {cic.high:.6g} {cic.units}",
        (cic.low, top),
        (25, 0),
        textcoords="offset points",
        va="center",
        arrowprops={"arrowstyle": "->"},
    )
    axes.set(xlabel=f"{cic.test} ({cic.units})", ylabel="share of the class (%)")
    legend(drawn, CLASSES)
    return drawn


@figure
def weighted() -> Figure:
    dies = predicted(pd.read_parquet(SAMPLE), sample_run())
    cics = pd.read_csv(sample_run() / "cics.csv").fillna({"low": -np.inf, "high": np.inf})
    open_ended = cics[np.isinf(cics.low) | np.isinf(cics.high)]
    tests = [cics.test[0], *open_ended.groupby("test").points.sum().nlargest(2).index]
    drawn, panels = plt.subplots(2, 4, figsize=(9, 3.8), height_ratios=[2, 1], sharex="col")
    for (above, below), test in zip(panels.T, tests, strict=False):
        own = cics[cics.test == test]
        by_class(above, dies[test], dies.label, 40)
        ends = [dies[test].min(), dies[test].max()]
        edges = np.unique(np.clip([*ends, *own.low, *own.high], *ends))
        points = [
            own.points[((own.low <= at) & (at < own.high)) == own.inside].sum() for at in edges[:-1]
        ]
        below.stairs(points, edges, color="black")
        below.set(xlabel=f"{test} ({own.units.iloc[0]})", ylim=(0, 250))
    panels[0, 0].set_ylabel("share of the class (%)")
    panels[1, 0].set_ylabel("points")
    last = panels[0, 3].get_gridspec()[:, 3]
    for axes in panels[:, 3]:
        axes.remove()
    scores = drawn.add_subplot(last)
    by_class(scores, dies.score, dies.label, 25)
    scores.axvline(chosen_cutoff(), color="black", linestyle="--")
    scores.text(chosen_cutoff(), 0.9 * scores.get_ylim()[1], " cutoff")
    scores.set_xlabel("score: all points together")
    legend(drawn, CLASSES)
    return drawn


def chosen_cutoff() -> float:
    return float(pd.read_json(sample_run() / "summary.json", typ="series").cutoff)


@figure
def guard() -> Figure:
    random = np.random.default_rng(2)
    far = {"leakage": [7.5, 5.2], "frequency": [-4.4], "resistance": [9.0], "delay": []}
    drawn, axes = plt.subplots(figsize=(7, 2.6))
    for row, defects in enumerate(far.values()):
        good = random.normal(size=400)
        good = good / np.where(good > 0, good.max(), -good.min())
        scatter(axes, pd.Series(good), pd.Series(row + random.uniform(-0.2, 0.2, 400)), BLUE, 5)
        scatter(axes, pd.Series(defects), pd.Series([row] * len(defects)), RED, 40)
    for side in [-1, 1]:
        axes.axvspan(3 * side, 10 * side, color=AMBER, alpha=0.2, linewidth=0)
    axes.set_yticks(range(len(far)), list(far))
    axes.set(xlim=(-6, 10), ylim=(3.5, -0.5))
    axes.set_xlabel("distance from the good median, where 1 is the farthest good die")
    legend(drawn, {**CLASSES, "a guard at k = 3": "#faeccc"})
    return drawn


@figure
def joint() -> Figure:
    random = np.random.default_rng(3)
    dies = related_tests(random)
    defective = pd.Series(random.random(len(dies)) < 0.04)
    break_relation(dies, defective, random)
    tests = dies[["freq", "idd"]]
    off = (tests - tests[~defective].mean()).to_numpy()
    distance = np.sum(off @ np.linalg.inv(tests[~defective].cov()) * off, axis=1)
    drawn, panels = plt.subplots(1, 3, figsize=(9, 2.8))
    names = ["frequency (MHz)", "current (mA)", "[distance from good]"]
    for axes, values, name in zip(panels, [dies.freq, dies.idd, distance], names, strict=True):
        by_class(axes, pd.Series(values), defective.astype(int), 30)
        axes.set_xlabel(name)
    panels[0].set_ylabel("share of the class (%)")
    legend(drawn, CLASSES)
    return drawn


@figure
def cutoffs() -> Figure:
    sweep = pd.read_csv(sample_run() / "cutoffs.csv").dropna(subset="cutoff")
    drawn, axes = plt.subplots(figsize=(7, 2.8))
    axes.step(sweep.cutoff, sweep.fn, color="black")
    axes.step(sweep.cutoff, sweep.fp, color=AMBER)
    axes.axvline(chosen_cutoff(), color=GREY, linestyle="--")
    axes.text(chosen_cutoff(), 270, " the cutoff chosen for kappa")
    axes.set(xlabel="cutoff", ylabel="dies", ylim=(0, 300), xlim=(0, sweep.cutoff.max()))
    legend(drawn, {"escapes": "black", "overkill": AMBER})
    return drawn


@figure
def pooling() -> Figure:
    shape = ["--dies", "8000", "--dies-per-wafer", "400", "--tests", "24", "--defects", "tails"]
    model = result("steady-model", "fit", str(result("steady", "simulate", *shape)))
    lot = result("differing", "simulate", *shape, "--wafer-variation", "1", "--seed", "2")
    drawn, axes = plt.subplots(figsize=(7, 3))
    for way, colour in {"none": GREY, "auto": BLUE}.items():
        words = ["score", str(lot), "--model", str(model), "--retune", "--pooling", way]
        out = result(f"pooling-{way}", *words)
        dies = pd.read_parquet(out / "predictions")
        level = dies[dies.label == 0].groupby("wafer").score.mean()
        cutoff = pd.read_csv(out / "batches.csv").set_index("wafer").cutoff
        scatter(axes, level, cutoff[level.index], colour, 30)
    axes.set(xlabel="mean score of the wafer's good dies", ylabel="the wafer's cutoff")
    legend(drawn, {"its own optimum (--pooling none)": GREY, "pooled": BLUE})
    return drawn


@figure
def subsets() -> Figure:
    out = result("lot-paper-run", "run", SAMPLE, "--method", "paper")
    dies = predicted(pd.read_parquet(SAMPLE), out)
    colours = {"train": BLUE, "tune": LIGHT, "holdout": AMBER}
    drawn, panels = plt.subplots(2, 8, figsize=(9, 2.7))
    panels.flat[-1].axis("off")
    for axes, (_, wafer) in zip(panels.flat, dies.groupby("wafer"), strict=False):
        class_map(axes, wafer, wafer.part.map(list(colours).index), list(colours.values()))
    legend(drawn, colours)
    return drawn


@figure
def drift() -> Figure:
    random = np.random.default_rng(4)
    levels = [0, 0.6, -0.4, 3.2, -1.8, 0.2]
    drawn, panels = plt.subplots(1, 2, figsize=(9, 2.9))
    for wafer, level in enumerate(levels, 1):
        good = pd.Series(random.normal(level, 1, 300))
        sigma = (good.quantile(0.75) - good.quantile(0.25)) / 1.35
        across = pd.Series(wafer + random.uniform(-0.25, 0.25, len(good)))
        for values, at, colour, size in [
            (good, across, BLUE, 4),
            (pd.Series([level + 5.2]), pd.Series([wafer]), RED, 30),
        ]:
            scatter(panels[0], at, 40 + values, colour, size)
            scatter(panels[1], at, (values - good.median()) / sigma, colour, size)
    for axes, limit, title, unit in [
        (panels[0], 44, "a limit in real units", "current (mA)"),
        (panels[1], 4, "with --scale-within wafer", "sigmas of the wafer"),
    ]:
        axes.axhline(limit, color="black", linestyle="--")
        axes.set(title=title, xlabel="wafer", ylabel=unit)
    legend(drawn, CLASSES)
    return drawn
