"""The figures of the rules that need no labels."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from canvas import (
    AMBER,
    BLUE,
    GREY,
    LIGHT,
    RED,
    class_map,
    figure,
    legend,
    predicted,
    result,
    round_wafers,
    saved,
    scatter,
    wafer_map,
)
from matplotlib.figure import Figure

FAIL = 7


def screened(name: str, dies: pd.DataFrame, *options: str) -> pd.DataFrame:
    return predicted(dies, result(name, "screen", saved(name, dies), *options))


@figure
def part_average() -> Figure:
    random = np.random.default_rng(1)
    dies = round_wafers(1, 35)
    count = len(dies)
    dies["normal"] = random.normal(size=count)
    dies["long tails"] = random.laplace(size=count)
    dies["two modes"] = random.normal(size=count) + random.choice([-12, 12], count)
    dies.loc[0, "normal"], dies.loc[1, "long tails"], dies.loc[2, "two modes"] = 8, 22, 0
    screen = ["screen", saved("shapes", dies), "--rules", "pat"]
    own = pd.read_parquet(result("shapes", *screen) / "limits").set_index("test")
    fixed = pd.read_parquet(result("shapes-fixed", *screen, "--sigmas", "6") / "limits")
    drawn, panels = plt.subplots(1, 3, figsize=(9, 2.9), sharey=True)
    for axes, (test, textbook) in zip(panels, fixed.groupby("test", sort=False), strict=True):
        reach = 1.2 * dies[test].abs().max() + 4
        counts, edges = np.histogram(dies[test], 70, (-reach, reach))
        axes.stairs(counts, edges, fill=True, color=BLUE, baseline=0.5)
        gaps = [(gap["low"], gap["high"]) for gap in own.gaps[test]]
        for low, high in [(-reach, own.low[test]), *gaps, (own.high[test], reach)]:
            axes.axvspan(low, high, color=AMBER, alpha=0.2, linewidth=0)
        for limit in textbook[["low", "high"]].iloc[0]:
            axes.axvline(limit, color="black", linestyle="--")
        axes.set(title=test, yscale="log", xlim=(-reach, reach), ylim=(0.5, None))
    panels[0].set_ylabel("dies")
    legend(drawn, {"flagged by default": "#faeccc", "the limits of --sigmas 6": "black"})
    return drawn


@figure
def static() -> Figure:
    random = np.random.default_rng(2)
    earlier = pd.concat([round_wafers(4, 9).assign(lot=f"OLD{lot}") for lot in range(6)])
    earlier["idd"] = random.normal(40, 1, len(earlier))
    dies = round_wafers(8, 9)
    dies["idd"] = random.normal(40, 1, len(dies)) + 7 * (dies.wafer == 6)
    options = ["--rules", "pat,static", "--sigmas", "6", "--reference", saved("earlier", earlier)]
    limits = pd.read_parquet(result("moved", "screen", saved("moved", dies), *options) / "limits")
    drawn, axes = plt.subplots(figsize=(7, 3))
    scatter(axes, dies.wafer + random.uniform(-0.25, 0.25, len(dies)), dies.idd, GREY, 4)
    colours = {"pat": BLUE, "static": RED}
    for limit in limits.itertuples():
        wafer = int(limit.wafer)
        axes.hlines([limit.low, limit.high], wafer - 0.45, wafer + 0.45, colours[limit.rule])
    axes.set(xlabel="wafer", ylabel="current (mA)")
    legend(drawn, {f"the limits of {rule}": colour for rule, colour in colours.items()})
    return drawn


@figure
def nnr() -> Figure:
    dies = round_wafers(1, 15)
    dies["idd"] = 40 + 0.3 * dies.x + np.random.default_rng(3).normal(0, 0.25, len(dies))
    dies.loc[(dies.x == -5) & (dies.y == 3), "idd"] += 2.8
    dies = screened("slope", dies, "--rules", "nnr")
    apart = np.hypot(*(np.subtract.outer(dies[axis].values, dies[axis].values) for axis in "xy"))
    neighbours = np.argsort(apart, axis=1, kind="stable")[:, 1:9]
    residual = dies.idd - np.median(dies.idd.to_numpy()[neighbours], axis=1)
    drawn, panels = plt.subplots(1, 2, figsize=(7, 3.4))
    wafer_map(panels[0], dies, dies.idd, cmap="RdBu_r")
    wafer_map(panels[1], dies, residual, cmap="RdBu_r", vmin=-3, vmax=3)
    flagged = dies[dies.prediction == 1]
    for axes, title in zip(panels, ["the value", "less its neighbours' median"], strict=True):
        axes.scatter(flagged.x, flagged.y, s=220, facecolors="none", edgecolors="black")
        axes.set_title(title)
    drawn.supxlabel("nnr flags the die in the circle", size=10)
    return drawn


@figure
def fail_rules() -> Figure:
    random = np.random.default_rng(4)
    dies = round_wafers(12, 18)
    first = dies.wafer == 1
    patch = (np.hypot(dies.x + 8, dies.y + 7) < 3.6) & (random.random(len(dies)) < 0.75)
    scratch = (dies.y == (8 + 0.3 * dies.x).round()) & dies.x.between(-9, 7)
    weak = (dies.x == 9) & (dies.y == -8) & ~first
    dies.loc[(random.random(len(dies)) < 0.02) | first & (patch | scratch) | weak, "hard_bin"] = (
        FAIL
    )
    colours = {"passed": LIGHT, "failed at the tester": GREY, "flagged": RED}
    drawn, panels = plt.subplots(1, 3, figsize=(9, 3.5))
    for axes, rule in zip(panels, ["gdbn", "stack", "cluster"], strict=True):
        wafer = screened(rule, dies, "--rules", rule).query("wafer == 1")
        classes = (wafer.hard_bin == FAIL) + 2 * (wafer.prediction == 1)
        class_map(axes, wafer, classes, list(colours.values()))
        axes.set_title(rule)
    legend(drawn, colours)
    return drawn


@figure
def multivariate() -> Figure:
    random = np.random.default_rng(5)
    dies = round_wafers(4, 14)
    speed = random.normal(size=len(dies))
    pair = dies.assign(freq=1000 + 30 * speed, idd=40 + 2 * speed)
    pair["idd"] += random.normal(0, 0.4, len(dies))
    odd = pair.index.isin(pair.index[pair.freq.between(965, 1000)][:5])
    pair.loc[odd, "idd"] += 3.5
    pair = screened("pair", pair, "--rules", "distance")
    drawn, panels = plt.subplots(1, 2, figsize=(9, 3.5))
    scatter(panels[0], pair.freq[~odd], pair.idd[~odd], LIGHT)
    scatter(panels[0], pair.freq[odd], pair.idd[odd], RED)
    panels[0].set(xlabel="frequency (MHz)", ylabel="current (mA)")
    panels[0].set_title(f"two tests: distance flags {pair.prediction[odd].sum():.0f} of 5 defects")

    planted = np.arange(len(dies)) < 12
    values = random.normal(size=(len(dies), 40)) + np.outer(planted, np.ones(40))
    many = dies.join(pd.DataFrame(values).add_prefix("t"))
    scores = [screened(rule, many, "--rules", rule).score for rule in ["distance", "ics"]]
    scatter(panels[1], scores[0][~planted], scores[1][~planted], LIGHT)
    scatter(panels[1], scores[0][planted], scores[1][planted], RED)
    panels[1].axvline(1, color="black", linestyle="--")
    panels[1].axhline(1, color="black", linestyle="--")
    panels[1].set(xlabel="score under distance", ylabel="score under ics")
    panels[1].set_title("forty tests: a score of 1 is flagged")
    legend(drawn, {"good": LIGHT, "planted defect": RED})
    return drawn


@figure
def budget() -> Figure:
    rarities = {
        "a noisy test": np.linspace(14, 4, 16),
        "a test with two outliers": np.array([8.0, 5.5]),
        "a test with one": np.array([4.6]),
    }
    room = 7
    priority = {
        test: (1 - 3.3 / own) / np.arange(1, len(own) + 1) for test, own in rarities.items()
    }
    least = np.sort(np.concatenate(list(priority.values())))[-room]
    drawn, axes = plt.subplots(figsize=(7, 2.3))
    for row, (test, own) in enumerate(rarities.items()):
        axes.scatter(own, [row] * len(own), color=np.where(priority[test] >= least, RED, LIGHT))
    axes.axvline(3.3, color="black", linestyle="--")
    axes.set_yticks(range(len(rarities)), list(rarities))
    axes.set(xlabel="rarity", ylim=(2.5, -0.5), title=f"a budget with room for {room} dies")
    legend(drawn, {"flagged": RED, "suspect, and left unflagged": LIGHT})
    return drawn


@figure
def holds() -> Figure:
    random = np.random.default_rng(6)
    dies = round_wafers(15, 14)
    share = random.normal(0.06, 0.008, 16) + 0.09 * (np.arange(16) == 11)
    dies.loc[random.random(len(dies)) < share[dies.wafer], "hard_bin"] = FAIL
    wafers = pd.read_csv(result("yields", "screen", saved("yields", dies)) / "batches.csv")
    drawn, axes = plt.subplots(figsize=(7, 2.6))
    failed = 100 * (1 - wafers["yield"])
    axes.bar(wafers.wafer, failed, color=np.where(wafers.stands_out, RED, LIGHT))
    axes.axhline(failed.median(), color="black", linestyle="--")
    axes.set(xlabel="wafer", ylabel="failed (%)", xticks=wafers.wafer)
    legend(drawn, {"stands apart": RED, "the median": "black"})
    return drawn


@figure
def patterns() -> Figure:
    dies = round_wafers(9, 20)
    x, y = dies.x, dies.y
    radius = np.hypot(x, y)
    shares = [
        0 * radius,
        0.8 * (radius < 5.5),
        0.7 * radius.between(7, 12),
        0.85 * (np.hypot(x - 15, y + 14) < 7.5),
        0.85 * (radius > 18.5),
        0.85 * (np.hypot(x + 9, y - 5) < 4.5),
        0.45 + 0 * radius,
        1.0 * ((y == (0.03 * x**2 - 0.4 * x - 7).round()) & x.between(-10, 14)),
        0.88 + 0 * radius,
    ]
    share = np.choose(dies.wafer - 1, shares) + 0.05
    dies.loc[np.random.default_rng(7).random(len(dies)) < share, "hard_bin"] = FAIL
    names = pd.read_csv(result("patterns", "screen", saved("patterns", dies)) / "batches.csv")
    drawn, panels = plt.subplots(2, 5, figsize=(9, 4))
    panels.flat[-1].axis("off")
    for axes, name, (_, wafer) in zip(
        panels.flat, names.pattern, dies.groupby("wafer"), strict=False
    ):
        class_map(axes, wafer, wafer.hard_bin == FAIL, [LIGHT, "#39424d"])
        axes.set_title(name)
    return drawn
