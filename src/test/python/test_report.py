"""Opens reports in headless Chromium. Run it from the top of the checkout."""

import json
import os
import random
import re
import shutil
import subprocess

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

# In seconds, and only to end a page that hangs.
PATIENCE = 900
MARKUP = "</script><img src=x onerror=alert(1)><!--"
PAINTED = """
return [...document.querySelectorAll('[data-chart]')].map(chart => {
  const canvas = chart.querySelector('canvas');
  const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
  return [chart.dataset.chart, new Set(new Uint32Array(pixels.buffer)).size];
});"""


LINES = """
const box = document.querySelectorAll('[data-chart=histogram]')[arguments[0]];
const chart = echarts.getInstanceByDom(box);
const lines = chart.getZr().storage.getDisplayList().filter(shape => shape.type === 'ec-line');
return lines.map(line => chart.convertFromPixel({xAxisIndex: 0}, line.shape.x1));"""


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in [
        "headless",
        "disable-gpu",
        "disable-background-networking",
        "disable-component-update",
        "window-size=1300,900",
    ]:
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        driver.set_script_timeout(PATIENCE)
        driver.set_page_load_timeout(PATIENCE)
        yield driver


def waferscreen(*args):
    subprocess.run(["submit/waferscreen", *map(str, args)], check=True)


def open_report(browser, out):
    """Checks what holds for every report, and gives the kinds of its charts."""
    page = (out / "report.html").as_uri()
    browser.get_log("performance")
    browser.get(page)
    WebDriverWait(browser, PATIENCE).until(
        lambda _: browser.find_elements(By.CSS_SELECTOR, "body[data-drawn]")
    )
    # A chart is painted in the frame after it is set up, so the second frame shows them all.
    charts = browser.execute_async_script(
        f"const paint = () => arguments[0]((() => {{{PAINTED}}})());"
        "requestAnimationFrame(() => requestAnimationFrame(paint));"
    )
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    requests = [
        e["params"]["request"]["url"] for e in events if e["method"] == "Network.requestWillBeSent"
    ]

    assert [url for url in requests if not url.startswith("data:")] == [page]
    assert browser.get_log("browser") == []
    assert [kind for kind, colours in charts if colours < 3] == []
    return {kind for kind, _ in charts}


def column(browser, index):
    cells = f"#batch-table tbody tr > :nth-child({index})"
    return [
        cell.get_attribute("textContent") for cell in browser.find_elements(By.CSS_SELECTOR, cells)
    ]


def test_a_run_shows_its_summary_and_sorts(browser, tmp_path):
    waferscreen("rank", "data-samples/sort.stdf.gz", "--out", tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())

    kinds = open_report(browser, tmp_path)

    assert kinds >= {
        "batchCutoffs",
        "batchQuality",
        "wafer",
        "stack",
        "sweep",
        "escapes",
        "scores",
        "histogram",
        "kept",
    }
    shown = {
        card.get_attribute("data-figure"): card.text
        for card in browser.find_elements(By.CSS_SELECTOR, "[data-figure]")
    }
    holdout = summary["holdout"]
    assert [int(shown[count]) for count in ("tp", "fn", "fp")] == [
        holdout["tp"],
        holdout["fn"],
        holdout["fp"],
    ]
    assert shown["kappa"] == f"{holdout['kappa']:.3f}"
    assert float(shown["yield_loss"].rstrip("%")) == pytest.approx(
        100 * holdout["yield_loss"], abs=0.05
    )
    flagged = [batch["flagged"] for batch in summary["batches"]]
    assert list(map(int, column(browser, 3))) == flagged != sorted(flagged)
    for descending in (False, True):
        browser.find_element(By.CSS_SELECTOR, "#batch-table th:nth-child(3)").click()
        assert list(map(int, column(browser, 3))) == sorted(flagged, reverse=descending)


def test_limits_lie_where_they_are_and_a_die_says_why_it_is_flagged(browser, tmp_path):
    draw = random.Random(1).random
    rows = ["wafer,x,y,hard_bin,vref,leak", "Unit,,,,v,", "LSL,,,,3.345,", "USL,,,,3.385,0.00001"]
    for die in range(2500):
        wafer, x, y = die // 100 + 1, die % 10, die // 10 % 10
        high, leaky = x == y == wafer % 10, x == 9 - y == wafer % 7
        vref, leak = 3.35 + 0.03 * draw() + 0.04 * high, 9e-6 * (draw() + 1.2 * leaky)
        rows.append(f"{wafer},{x},{y},{5 if high or leaky else 1},{vref:.5f},{leak:.9f}")
    (tmp_path / "lot.csv").write_text("\n".join(rows))
    waferscreen("run", tmp_path / "lot.csv", "--method", "weighted", "--out", tmp_path / "out")
    open_report(browser, tmp_path / "out")

    drawn = sorted(at for chart in (0, 1) for at in browser.execute_script(LINES, chart))
    assert drawn == pytest.approx([0.00001, 3.345, 3.385], abs=5e-4, rel=0)
    assert drawn[0] == pytest.approx(0.00001, rel=0.01)

    choice = Select(browser.find_element(By.ID, "wafer-choice"))
    assert len(choice.options) == len(column(browser, 1)) == 25
    choice.select_by_index(12)
    wafer = browser.find_element(By.ID, "wafer-map")
    browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", wafer)
    offset = round((3.5 / 10 - 0.5) * wafer.size["width"])
    ActionChains(browser).move_to_element_with_offset(wafer, offset, offset).perform()
    why = browser.find_element(By.ID, "die").text
    assert why.startswith("x 3, y 3: caught")
    assert f"it reads {float(rows[4 + 1233].split(',')[4])} V" in why
    assert "Yield 98.0%" in browser.find_element(By.ID, "wafer-facts").text


def test_ten_thousand_wafers_named_in_markup_stay_small_and_stay_text(browser, tmp_path):
    draw = random.Random(1).random
    rows = [f"lot,wafer,x,y,{MARKUP},label"]
    for die in range(60_000):
        defective = draw() < 0.2
        rows.append(
            f"{MARKUP},{die // 6},{die % 3},{die % 2},{draw() + 0.8 * defective},{defective:d}"
        )
    (tmp_path / "lot.csv").write_text("\n".join(rows))
    waferscreen("run", tmp_path / "lot.csv", "--method", "weighted", "--out", tmp_path / "out")

    assert "wafer" in open_report(browser, tmp_path / "out")
    assert (tmp_path / "out/report.html").stat().st_size < 10_000_000
    assert browser.find_elements(By.TAG_NAME, "img") == []
    assert browser.find_element(By.CSS_SELECTOR, "#batch-table tbody tr").text.startswith(MARKUP)
    assert "All are in batches.csv" in browser.find_element(By.ID, "batches").text


def test_a_lot_without_labels_says_what_is_left_out(browser, tmp_path):
    (tmp_path / "new.csv").write_text("petal_length,petal_width\n1.4,0.2\n5.0,1.9\n")
    waferscreen("fit", "--config", "conf/iris.properties", "--out", tmp_path / "fit")
    waferscreen(
        "score", tmp_path / "new.csv", "--model", tmp_path / "fit", "--out", tmp_path / "out"
    )

    assert open_report(browser, tmp_path / "out") == {"flagged", "histogram"}
    assert "Flagged 1 of 2 measured dies" in browser.find_element(By.ID, "verdict").text
    assert "coordinates" in browser.find_element(By.ID, "maps").text


def test_the_outlier_page_shows_each_rule_and_keeps_names_as_text(browser, tmp_path):
    noise = random.Random(1)
    rows = [f"wafer,x,y,hard_bin,b,{MARKUP}"]
    for die in range(900):
        odd = 20 if die == 15 * 30 + 15 else 0
        values = [1, die % 30, die // 30, 5 if die % 97 == 0 else 1, noise.gauss(0, 1)]
        rows.append(",".join(map(str, [*values, noise.gauss(odd, 1)])))
    (tmp_path / "lot.csv").write_text("\n".join(rows))
    waferscreen("screen", tmp_path / "lot.csv", "--out", tmp_path / "out")
    pixels = "return document.querySelector('#wafer-map canvas').toDataURL()"

    assert open_report(browser, tmp_path / "out") == {"wafer"}
    wafer = browser.find_element(By.ID, "wafer-map")
    browser.execute_script("arguments[0].scrollIntoView()", wafer)
    ActionChains(browser).move_to_element_with_offset(wafer, 5, 5).perform()
    assert f"pat: {MARKUP} is" in browser.find_element(By.ID, "die").text
    Select(browser.find_element(By.ID, "rule-choice")).select_by_visible_text("Dynamic PAT")
    by_pat = browser.execute_script(pixels)
    Select(browser.find_element(By.ID, "rule-choice")).select_by_visible_text("Bad neighbourhood")
    assert browser.execute_script(pixels) != by_pat
    assert browser.find_elements(By.TAG_NAME, "img") == []


def test_bin_maps_have_their_pattern_as_a_caption_and_a_filter(browser, tmp_path):
    fails = {1: lambda x, y: (3 * x + 7 * y) % 41 == 0, 2: lambda x, y: x * x + y * y < 16}
    places = [(x, y) for x in range(-15, 16) for y in range(-15, 16) if x * x + y * y < 240]
    rows = [f"{MARKUP},{w},{x},{y},{5 if fails[w](x, y) else 1}" for w in fails for x, y in places]
    (tmp_path / "maps.csv").write_text("\n".join(["lot,wafer,x,y,hard_bin", *rows]))
    waferscreen("screen", tmp_path / "maps.csv", "--out", tmp_path / "out")

    def shown(selector):
        found = browser.find_elements(By.CSS_SELECTOR, selector)
        return [one.text for one in found if one.is_displayed()]

    assert open_report(browser, tmp_path / "out") == {"wafer"}
    assert shown(".gallery .pattern") == ["none", "center"]
    assert shown("#patterns td")[:4] == [MARKUP, "1", "1", "0"]
    Select(browser.find_element(By.ID, "pattern-choice")).select_by_visible_text("none")
    assert shown(".gallery .pattern") == ["none"]
    assert shown("#batch-table td:first-child") == [f"{MARKUP} / 1"]
    assert browser.find_elements(By.TAG_NAME, "img") == []


def shown_evidence(browser):
    """The test that is drawn, the die's label, and whether its mark lies beyond the high limit."""
    chart = browser.find_element(By.ID, "test-histogram")
    mark = float(chart.find_element(By.CLASS_NAME, "mark").get_attribute("cx"))
    high = float(chart.find_elements(By.CLASS_NAME, "limit")[-1].get_attribute("x1"))
    test = Select(browser.find_element(By.ID, "test-choice")).first_selected_option.text
    return test, re.search(r"flagged: (\S+)", chart.text)[1], mark > high


def test_choosing_a_flagged_die_shows_it_on_its_histogram_and_its_test_as_a_map(browser, tmp_path):
    noise = random.Random(1)
    rows = ["wafer,x,y,hard_bin,vth,idd", "Unit,,,,V,A"]
    for die in range(1800):
        vth = {465: 0.6}.get(die, noise.gauss(0.4, 0.01))
        idd = {1000: 1e-6}.get(die, noise.gauss(20e-6, 1e-6))
        rows.append(f"{die // 900 + 1},{die % 30},{die % 900 // 30},1,{vth:.5f},{idd:.9f}")
    (tmp_path / "lot.csv").write_text("\n".join(rows))
    waferscreen("screen", tmp_path / "lot.csv", "--rules", "pat", "--out", tmp_path / "out")
    open_report(browser, tmp_path / "out")
    pixels = "return document.querySelector('#test-map canvas').toDataURL()"

    browser.find_element(By.XPATH, "//*[@id='flagged']//td[text()='2, x 10 y 3']").click()
    assert shown_evidence(browser) == ("idd", "1", False)
    idd_map = browser.execute_script(pixels)

    Select(browser.find_element(By.ID, "wafer-choice")).select_by_visible_text("1")
    wafer = browser.find_element(By.ID, "wafer-map")
    ActionChains(browser).move_to_element_with_offset(wafer, 5, 5).click().perform()
    assert browser.find_element(By.ID, "why").text.startswith("1, x 15 y 15")
    assert shown_evidence(browser) == ("vth", "600", True)
    assert browser.execute_script(pixels) != idd_map
    assert len(browser.find_elements(By.CSS_SELECTOR, "#leading svg")) == 2
    assert browser.get_log("browser") == []
