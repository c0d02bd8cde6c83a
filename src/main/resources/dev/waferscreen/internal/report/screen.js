"use strict";
(() => {
  const data = JSON.parse(document.getElementById("data").textContent);
  const byId = (id) => document.getElementById(id);
  const element = (name, properties) => Object.assign(document.createElement(name), properties);
  const [OUTCOME, RULES] = [3, 4];

  // Okabe and Ito's colours, in the order of the enum Rule. The outcomes are in the order of FlaggedDies, and end with one for each rule.
  const COLOURS = ["#d55e00", "#000000", "#0072b2", "#e69f00", "#f0e442", "#009e73", "#cc79a7", "#56b4e9"];
  const PLAIN = [["not screened", "#ffffff"], ["passed", "#d3dae1"], ["failed at the tester", "#8a95a1"]];
  const outcomes = [...PLAIN, ...data.rules.map((rule, i) => [rule.title, COLOURS[i % COLOURS.length]])];

  let [wafer, die] = [0, null];
  const isIn = (one, cell) => one.x !== null
    && [one.x, one.y].every((place, axis) => Math.floor(Math.round(place) / data.gallery[one.wafer].map.size) === cell[axis]);
  const cellOf = (one) => data.gallery[one.wafer].map.cells.find((cell) => isIn(one, cell));
  const gravestIn = (cell) => (cell[RULES] ? data.dies.find((one) => one.wafer === wafer && isIn(one, cell)) : undefined);
  const title = (view) => view.test + (view.rule === "pat" ? "" : ` (${view.rule})`);

  /** The listed dies that a view explains, each with its value there. */
  const explained = (index) => data.dies.flatMap((one) =>
    one.reasons.filter((reason) => reason.view === index && reason.value !== null).slice(0, 1).map(({ value }) => ({ one, value })));

  /** With the chosen die, or else with all that it explains on one site. */
  function drawView(index, box, chosen) {
    const view = data.views[index];
    const all = explained(index).filter(({ one }) => !chosen || one === chosen);
    const site = (chosen ?? all[0]?.one)?.site ?? "";
    const marked = all.filter(({ one }) => one.site === site || "" in view.limits);
    TestCharts.histogram(box, view, site, marked.map(({ value }) => value));
    return chosen ? [chosen] : all.map(({ one }) => one);
  }

  function showTest(index) {
    byId("evidence").hidden = index === undefined;
    byId("test-choice").value = index ?? "";
    byId("why").querySelectorAll("button").forEach((button) => button.setAttribute("aria-pressed", button.dataset.view === String(index)));
    if (index !== undefined) {
      const view = data.views[index];
      const marked = drawView(index, byId("test-histogram"), die);
      if (byId("test-map")) {
        drawMap(byId("test-map"), data.gallery[wafer].map, data, (_, place) => TestCharts.fill(view, place), marked.map(cellOf).filter(Boolean));
        TestCharts.legend(byId("test-scale"), view);
      }
    }
  }

  function showReasons() {
    const reason = ({ text, view }) => {
      const line = element("p");
      line.append(view === undefined ? text : element("button", { type: "button", textContent: text, onclick: () => showTest(view) }));
      line.firstChild.dataset && (line.firstChild.dataset.view = view);
      return line;
    };
    const more = die?.more ? [element("p", { textContent: `And ${die.more} more; see predictions/.` })] : [];
    byId("why").replaceChildren(...(die ? [element("p", { textContent: die.name }), ...die.reasons.map(reason), ...more] : []));
  }

  function onChoice(chosen) {
    [wafer, die] = [data.gallery.indexOf(chosen), null];
    const views = [...data.views.keys()].filter((index) => data.views[index].wafer === wafer);
    byId("test-choice").replaceChildren(...views.map((index) => new Option(title(data.views[index]), index)));
    showReasons();
    showTest(data.dies.find((one) => one.wafer === wafer)?.reasons[0].view ?? views[0]);
  }

  function chooseDie(chosen) {
    wafers.choose(chosen.wafer, cellOf(chosen));
    die = chosen;
    showReasons();
    showTest(die.reasons.find(({ view }) => view !== undefined)?.view);
  }

  function opens(target, open) {
    target.classList.add("opens");
    target.tabIndex = 0;
    target.addEventListener("click", () => {
      open();
      byId("wafer").scrollIntoView({ block: "nearest" });
    });
    target.addEventListener("keydown", ({ key }) => key === "Enter" && target.click());
  }

  function openView(index) {
    wafers.choose(data.views[index].wafer);
    showTest(index);
  }

  const rule = byId("rule-choice");
  data.rules.forEach(({ title: name, ran }, i) => ran && rule?.add(new Option(name, i)));
  const colour = (cell) => (rule.value === "" || !cell[RULES] ? cell[OUTCOME]
    : cell[RULES] >> Number(rule.value) & 1 ? PLAIN.length + Number(rule.value) : 1);
  const wafers = showWafers(data, outcomes, {
    colour,
    onChoice,
    onClick: (cell) => gravestIn(cell) && chooseDie(gravestIn(cell)),
    scored: (cell) => cell[OUTCOME] === 1 || cell[RULES],
    explain: (cell) => (cell[RULES] ? gravestIn(cell)?.reasons.slice(0, 1).map(({ text }) => text) ?? ["Its reasons are in predictions/."] : []),
  });
  rule?.addEventListener("change", wafers.redraw);
  byId("test-choice").addEventListener("change", ({ target }) => {
    die = null;
    showReasons();
    showTest(Number(target.value));
  });
  document.querySelectorAll("#flagged tbody tr").forEach((row, i) => opens(row, () => chooseDie(data.dies[i])));
  document.querySelectorAll("#test-table tbody tr").forEach((row) => {
    const views = [...data.views.keys()].filter((index) => data.views[index].test === row.cells[0].textContent);
    views.length && opens(row, () => openView(views.find((index) => data.views[index].wafer === wafer) ?? views[0]));
  });
  for (const index of data.leading) {
    const view = data.views[index];
    const figure = byId("leading").appendChild(element("figure"));
    figure.append(element("figcaption", { textContent: title(view) + (data.gallery.length > 1 ? `, on ${data.gallery[view.wafer].name}` : "") }));
    drawView(index, figure.appendChild(element("div", { className: "histogram" })), null);
    opens(figure, () => openView(index));
  }
  if (rule) {
    drawLegend(outcomes.filter((_, i) => i < PLAIN.length || data.rules[i - PLAIN.length].ran),
      data.gallery[0].map.size > 1 ? "A cell holds several dies, and shows a flag if one of them has it." : "");
  }
  const pattern = byId("pattern-choice");
  if (pattern) {
    const column = [...document.querySelectorAll("#batch-table th")].findIndex((head) => head.textContent === "Pattern");
    const wafersShown = [
      ...[...document.querySelectorAll(".gallery .pattern")].map((tag) => [tag.closest("figure"), tag.textContent]),
      ...[...document.querySelectorAll("#batch-table tbody tr")].map((row) => [row, row.cells[column].textContent])];
    [...new Set(wafersShown.map(([, word]) => word))].sort().forEach((word) => pattern.add(new Option(word)));
    pattern.addEventListener("change", () => {
      wafersShown.forEach(([shown]) => { shown.hidden = false; });
      wafers.redraw();
      wafersShown.forEach(([shown, word]) => { shown.hidden = pattern.value !== "" && word !== pattern.value; });
    });
    rule.addEventListener("change", () => pattern.dispatchEvent(new Event("change")));
  }
  const first = data.dies.find((one) => one.wafer === wafer);
  first && chooseDie(first);
  sortTables();
  document.body.dataset.drawn = "true";
})();
