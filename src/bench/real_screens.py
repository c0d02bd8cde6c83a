"""What `screen` does with real files, and with two customer returns.

Usage: real_screens.py DATA FOLDER, from the top of the checkout. It prints Markdown.
"""

import json
import sys
from pathlib import Path

import pandas as pd
from screens import peers, print_table, screen

WFMAP = "--x-column MAP_COL --y-column MAP_ROW --features MR,HR,HDI,MR2 --passed DEFECT='OK'"
INPUTS = {
    "stdf/lot2.stdf.gz": "",
    "stdf/lot3.stdf.gz": "",
    "stdf/a595.stdf.gz": "",
    "stdf/final-test-4-sites.stdf.gz": "",
    "tables/wfmap-wafer.csv.gz": WFMAP,
    "tables/htp.csv.gz": "",
}


def costs(name: str, summary: dict) -> list[str]:
    judged, flagged = summary["budget_base"], summary["flagged"]
    suspects = flagged + summary["suspects_not_flagged"]
    doubted = any(warning["weight"] == "doubt" for warning in summary["warning_details"])
    return [
        name,
        f"{judged:,}",
        f"{flagged:,} ({flagged / judged:.1%})",
        f"{suspects:,} ({suspects / judged:.1%})",
        "yes" if doubted else "no",
    ]


def print_returns(htp: Path, out: Path) -> None:
    """The rank of each return under each rule and each peer. The highest score has rank 1."""
    parts = pd.read_csv(htp)
    returned = parts.pop("label") == 1
    scores = peers(parts, pd.Series(0, parts.index))
    ranks = {peer: scores[peer].rank(method="max", ascending=False)[returned] for peer in scores}
    known = pd.read_csv(out / "known_defects.csv")
    ranks |= {f"`{rule}`": rows["rank"] for rule, rows in known.groupby("rule", sort=False)}
    print_table(
        [f"Among {len(parts)} parts", *ranks],
        [["Ranks of the returns", *(", ".join(f"{r:.0f}" for r in two) for two in ranks.values())]],
    )
    flagged = pd.read_parquet(out / "predictions").query("label == 1")["prediction"].sum()
    print(f"The default budget flags {flagged:.0f} of the {returned.sum()} returns.")


def main(data: Path, folder: Path) -> None:
    rows = []
    for file, options in INPUTS.items():
        name = Path(file).name.split(".")[0]
        out = screen(data / file, *options.split(), out=folder / "screened" / name)
        rows.append(costs(name, json.loads((out / "summary.json").read_text())))
    print_table(["Input", "Passing dies screened", "Flagged", "Suspects", "Ends in a doubt"], rows)
    print_returns(data / "tables/htp.csv.gz", folder / "screened/htp")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]) / "real")
