"use strict";
/** A test on one wafer: its histogram with the limits, and its values as a map. Names are users' text, and are set as text. */
const TestCharts = (() => {
  const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [520, 290, 44, 14, 38, 38];
  const INK = { own: "#0072b2", others: "#c9d1d9", flagging: "#fcede3", limit: "#d55e00", spec: "#56626f", die: "#1d2733" };
  // Viridis, which reads the same without colour vision.
  const SHADES = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];
  const CODE = "#d55e00";

  function add(parent, name, attributes, text = "") {
    const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", name));
    Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, value));
    element.textContent = text;
    return element;
  }

  /** Round numbers between two ends. */
  function ticks(from, to) {
    const power = 10 ** Math.floor(Math.log10((to - from) / 5));
    const step = power * [1, 2, 5, 10].find((factor) => (to - from) / (factor * power) <= 6);
    const first = Math.ceil(from / step);
    return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(12)));
  }

  /** Draws a histogram with the limits of one site, and marks some values on it. */
  function histogram(box, view, site, marks) {
    const [from, to] = view.range;
    const own = Object.hasOwn(view.limits, site) ? site : Object.keys(view.limits)[0] ?? "";
    const ends = view.limits[own] ?? [];
    const series = Object.values(view.bins);
    const bins = series[0] ?? [];
    const all = bins.map((_, i) => series.reduce((sum, one) => sum + one[i], view.others[i] ?? 0));
    const digits = Math.min(9, Math.max(4, Math.ceil(Math.log10(Math.max(-from, to) / (to - from))) + 4));
    const written = (value) => String(Number(value.toPrecision(digits)));
    const across = (value) => LEFT + (WIDTH - LEFT - RIGHT) * Math.min(1, Math.max(0, (value - from) / (to - from)));
    const floor = HEIGHT - BOTTOM;
    // A logarithmic axis, so that one die shows beside thousands.
    const up = (dies) => floor - (floor - TOP) * Math.log(2 * dies) / Math.log(2 * Math.max(2, ...all));
    box.replaceChildren();
    const svg = add(box, "svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": `Histogram of ${view.test}`, "font-size": 12 });
    const label = (x, y, text, fill, anchor = x < 110 ? "start" : x > WIDTH - 90 ? "end" : "middle") => add(svg, "text", { x, y, fill, "text-anchor": anchor }, text);
    const line = (value, top, stroke, more) => add(svg, "line", { x1: across(value), x2: across(value), y1: top, y2: floor, stroke, ...more });

    const edges = ends.length ? [from, ...ends, to] : [];
    for (let i = 0; i < edges.length; i += 2) {
      add(svg, "rect", { x: across(edges[i]), y: TOP, width: across(edges[i + 1]) - across(edges[i]), height: floor - TOP, fill: INK.flagging });
    }
    const width = (WIDTH - LEFT - RIGHT) / bins.length;
    for (const [counts, fill] of [[all, INK.others], [Object.hasOwn(view.bins, own) ? view.bins[own] : [], INK.own]]) {
      counts.forEach((dies, i) => dies && add(svg, "rect", { class: "bar", x: LEFT + i * width, y: up(dies), width: width - 1, height: floor - up(dies), fill }));
    }
    add(svg, "line", { x1: LEFT, x2: WIDTH - RIGHT, y1: floor, y2: floor, stroke: INK.spec });
    for (let dies = 1; dies <= Math.max(...all); dies *= 10) {
      label(LEFT - 5, up(dies) + 4, dies.toLocaleString("en"), INK.spec, "end");
    }
    for (const tick of ticks(from, to)) {
      line(tick, floor + 4, INK.spec);
      label(across(tick), floor + 16, String(tick), INK.spec, "middle");
    }
    const axis = [view.residuals ? "value less the neighbours' median" : "value", view.unit && `(${view.unit})`, own && `; site ${own} in blue`];
    label(WIDTH / 2, HEIGHT - 4, axis.join(" ").replace(/ +;/, ";"), INK.spec);
    view.spec.filter((value) => value !== null && value >= from && value <= to)
      .forEach((value) => line(value, TOP, INK.spec, { class: "spec", "stroke-dasharray": "4 3" }));
    ends.forEach((value) => line(value, TOP, INK.limit, { class: "limit", "stroke-width": 1.5 }));
    if (ends.length) {
      const close = across(ends.at(-1)) - across(ends[0]) < 90;
      label(across(ends[0]), TOP - 4, written(ends[0]), INK.limit, close ? "end" : "middle");
      label(across(ends.at(-1)), TOP - 4, written(ends.at(-1)), INK.limit, close ? "start" : undefined);
    }
    for (const value of marks) {
      add(svg, "circle", { class: "mark", cx: across(value), cy: floor - 6, r: 4, fill: INK.die, stroke: "#fff" });
    }
    if (marks.length === 1) {
      const [value] = marks;
      line(value, 16, INK.die, { "stroke-dasharray": "1 2" });
      label(across(value), 12, `${value < from ? "\u2190 " : ""}flagged: ${written(value)}${value > to ? " \u2192" : ""}`, INK.die);
    }
  }

  function shade(share) {
    const at = Math.min(SHADES.length - 2, Math.floor(share * (SHADES.length - 1)));
    const rest = share * (SHADES.length - 1) - at;
    return `rgb(${SHADES[at].map((low, i) => Math.round(low + rest * (SHADES[at + 1][i] - low)))})`;
  }

  /** The colour of each cell of the wafer's map, by its place there. */
  function fill(view, place) {
    const level = view.levels[place];
    return level === " " ? "#eef1f4" : level === "!" ? CODE : shade((level.charCodeAt(0) - 48) / 40);
  }

  function legend(box, view) {
    const bar = document.createElement("i");
    bar.style.background = `linear-gradient(to right, ${SHADES.map((_, i) => shade(i / (SHADES.length - 1)))})`;
    box.replaceChildren(view.ends[0], bar, view.ends[1], view.levels.includes("!") ? "; a code is orange" : "");
  }

  return { histogram, fill, legend };
})();
