"""The peers of the quality benchmark, on the splits that it has written.

Usage: peers.py CACHE FOLDER. The cache has a line for each table of the folder and each peer, with
a kappa for each seed. A line is measured anew when its table, its splits, this file or the version
of a peer changes.
"""

import hashlib
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
from catboost import CatBoostClassifier
from sklearn.ensemble import RandomForestClassifier
from xgboost import XGBClassifier

Scorer = Callable[[np.ndarray], np.ndarray]
Peer = Callable[[np.ndarray, np.ndarray], Scorer]


def envelope(values: np.ndarray, labels: np.ndarray) -> Scorer:
    """The largest deviation from the good median, in units of the farthest good die there."""
    good = pd.DataFrame(values[labels == 0])
    middle = good.median().to_numpy()
    below, above = middle - good.min().to_numpy(), good.max().to_numpy() - middle

    def score(dies: np.ndarray) -> np.ndarray:
        with np.errstate(all="ignore"):
            far = np.where(dies > middle, (dies - middle) / above, (middle - dies) / below)
        return np.nan_to_num(far, nan=0, posinf=1e9).max(axis=1)

    return score


def forest(values: np.ndarray, labels: np.ndarray) -> Scorer:
    model = RandomForestClassifier(random_state=0).fit(values, labels)
    return lambda dies: model.predict_proba(dies)[:, 1]


def xgboost(values: np.ndarray, labels: np.ndarray) -> Scorer:
    model = XGBClassifier(n_jobs=1).fit(values, labels)
    return lambda dies: model.predict(dies, output_margin=True)


def catboost(values: np.ndarray, labels: np.ndarray) -> Scorer:
    model = CatBoostClassifier(
        iterations=300, border_count=64, thread_count=1, silent=True, allow_writing_files=False
    ).fit(values, labels)
    return lambda dies: model.predict(dies, prediction_type="RawFormulaVal", thread_count=1)


PEERS: dict[str, Peer] = {
    "Envelope": envelope,
    "XGBoost": xgboost,
    "RandomForest": forest,
    "CatBoost": catboost,
}


def kappa(caught: np.ndarray, flagged: np.ndarray, labels: np.ndarray) -> np.ndarray:
    dies, defective = len(labels), labels.sum()
    chance = flagged * (dies - defective) + defective * (dies - flagged)
    return 2 * (caught * dies - flagged * defective) / chance


def best_cutoff(scores: np.ndarray, labels: np.ndarray) -> float:
    """As ours: of equally good cutoffs the highest, midway to the next lower score."""
    order = np.argsort(-scores)
    falling = scores[order].astype(float)
    ends = np.flatnonzero(np.append(falling[1:] != falling[:-1], True))
    last = ends[np.argmax(kappa(np.cumsum(labels[order])[ends], ends + 1, labels))]
    return float(falling[last : last + 2].mean())


def holdout_kappa(peer: Peer, values: np.ndarray, labels: np.ndarray, parts: np.ndarray) -> float:
    """A part is tune, holdout, or the fold of a training die."""
    holdout, tune = parts == "holdout", parts == "tune"
    train = ~holdout & ~tune
    model = peer(values[train], labels[train])
    if tune.any():
        cutoff = best_cutoff(model(values[tune]), labels[tune])
    else:
        scores = np.zeros(len(labels))
        for fold in np.unique(parts[train]):
            left, rest = parts == fold, train & (parts != fold)
            scores[left] = peer(values[rest], labels[rest])(values[left])
        cutoff = best_cutoff(scores[train], labels[train])
    flagged = model(values[holdout]) >= cutoff
    return float(kappa(labels[holdout][flagged].sum(), flagged.sum(), labels[holdout]))


def fingerprint(file: Path) -> str:
    versions = " ".join(map(version, ["catboost", "scikit-learn", "xgboost-cpu"]))
    source = Path(__file__).read_text() + versions + file.read_text()
    return hashlib.sha256(source.encode()).hexdigest()[:12]


def kappas(file: Path, peer: str) -> list[str]:
    table = pd.read_csv(file, low_memory=False)
    values, labels = table.filter(regex=r"^t\d+$").to_numpy(), table["label"].to_numpy()
    return [
        f"{holdout_kappa(PEERS[peer], values, labels, table[split].to_numpy()):.6f}"
        for split in table.filter(regex=r"^split")
    ]


def main(cache: Path, folder: Path) -> None:
    """A line has the folder's name, the table, the peer, the fingerprint and the kappas."""
    lines = [line.split("\t") for line in cache.read_text().splitlines()]
    known = {tuple(line[:3]): line for line in lines}
    with ProcessPoolExecutor() as pool:
        running = []
        for file in sorted(folder.glob("*.csv")):
            for peer in PEERS:
                start = [folder.name, file.stem, peer, fingerprint(file)]
                if known.get(tuple(start[:3]), [])[:4] != start:
                    running.append((start, pool.submit(kappas, file, peer)))
        for start, result in running:
            known[tuple(start[:3])] = start + result.result()
            cache.write_text("".join("\t".join(line) + "\n" for line in sorted(known.values())))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
