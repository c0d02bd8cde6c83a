"""Pictures of the reports, as Chromium shows them."""

import io
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from canvas import FIGURES, HERE, SAMPLE, result
from PIL import Image
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select


@contextmanager
def opened(out: Path) -> Iterator[webdriver.Chrome]:
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless", "disable-background-networking", "window-size=1300,1600"]:
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as page:
        page.get((out / "report.html").resolve().as_uri())
        yield page


def save(name: str, page: webdriver.Chrome, selectors: list[str]) -> None:
    """Some elements of the page, one below the other."""
    shots = [page.find_element(By.CSS_SELECTOR, one).screenshot_as_png for one in selectors]
    pieces = [Image.open(io.BytesIO(shot)) for shot in shots]
    margin = 14
    width = max(piece.width for piece in pieces) + 2 * margin
    picture = Image.new("RGB", (width, margin + sum(p.height + margin for p in pieces)), "white")
    top = margin
    for piece in pieces:
        picture.paste(piece, (margin, top))
        top += piece.height + margin
    picture.save(HERE / f"{name}.png", optimize=True)


def of_run() -> None:
    with opened(result("lot", "run", SAMPLE)) as page:
        Select(page.find_element(By.ID, "wafer-choice")).select_by_visible_text("SIM1-001 / 9")
        save("report-run", page, [".sentence", ".cards", "#wafer", "#legend"])


def of_screen() -> None:
    with opened(result("sort", "screen", "data-samples/sort.stdf.gz")) as page:
        page.find_element(By.XPATH, "//*[@id='flagged']//tr[contains(., 'x 15 y 12')]").click()
        save("report-screen", page, [".sentence", "#wafer", "#legend"])


FIGURES.update({"report-run": of_run, "report-screen": of_screen})
