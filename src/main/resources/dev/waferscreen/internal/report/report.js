"use strict";
(() => {
  const data = JSON.parse(document.getElementById("data").textContent);

  // Okabe and Ito's colours, which differ in lightness too. Outcomes are in the order of DieOutcome.
  const [BLUE, SKY, ORANGE, RED, GREEN, GREY, INK] =
    ["#0072b2", "#56b4e9", "#e69f00", "#d55e00", "#009e73", "#8a95a1", "#1d2733"];
  const OUTCOMES = [
    ["not measured", "#ffffff"], ["good", "#d3dae1"], ["passed, no label", "#e4ddcb"], ["caught", SKY],
    ["flagged, no label", BLUE], ["overkill", ORANGE], ["escape", "#000000"],
  ];
  const [CUTOFF, KAPPA, ACCURACY, LOSS, ESCAPES] = [0, 1, 2, 3, 4];

  const brief = (value, digits = 4) => String(Number(Number(value).toPrecision(digits)));
  const percent = (share) => brief(100 * share, 3) + "%";
  const axis = (name, more) => ({ type: "value", name, nameLocation: "middle", nameGap: 26, ...more });
  const upright = (name, more) => axis(name, { nameGap: 46, ...more });
  const shares = { axisLabel: { formatter: percent } };
  const line = (name, color, points, more) =>
    ({ type: "line", name, color, data: points, showSymbol: false, lineStyle: { width: 2 }, ...more });
  const dots = (name, color, points, more) =>
    ({ type: "scatter", name, color, data: points, symbolSize: points.length > 60 ? 5 : 10, ...more });
  // ECharts would round each line's place to two decimals.
  const mark = (lines) => ({
    precision: -1, symbol: "none", silent: true, data: lines, lineStyle: { color: INK, type: "dashed" },
    label: { position: "insideEndTop", formatter: (item) => item.name },
  });
  const cutoffMark = (on, name = "cutoff") => mark(data.cutoff === null ? [] : [{ [on]: data.cutoff, name }]);
  const plot = (xAxis, yAxis, series, more) => ({
    grid: { left: 64, right: 22, top: 34, bottom: 44 }, legend: { top: 2 }, xAxis, yAxis, series, ...more,
  });
  const byBatch = () => {
    // Every wafer of a lot or two has its label, without the lot where all share it.
    const names = data.batches.map((batch) => batch.name);
    const oneLot = names.length > 1 && new Set(data.batches.map((batch) => batch.key[0])).size === 1;
    const withinLot = new Map(data.batches.map((batch) => [batch.name, batch.key.slice(1).filter(Boolean).join(" / ")]));
    const short = (name) => (oneLot && withinLot.get(name)) || name;
    const every = names.length <= 50 && { interval: 0, fontSize: 10, rotate: names.length > 6 && names.some((name) => short(name).length > 2) ? 90 : 0 };
    return { type: "category", data: names, axisLabel: { formatter: short, width: 80, overflow: "truncate", ...every } };
  };
  const batchGrid = { grid: { left: 34, right: 22, top: 34, bottom: 6, containLabel: true } };
  const ofBatches = (value) => data.batches.map(value);

  /** Square cells on axes of equal scale, turned as the wafer lay on the prober. */
  function waferMap(grid, box, color, describe) {
    const span = (index) => grid.cells.reduce(([low, high], cell) =>
      [Math.min(low, cell[index]), Math.max(high, cell[index])], [Infinity, -Infinity]);
    const side = (index, inverse) => ({ show: false, inverse, min: span(index)[0] - 0.5, max: span(index)[1] + 0.5 });
    const place = (cell) => "xy".split("").map((name, i) =>
      `${name} ${cell[i] * grid.size}` + (grid.size > 1 ? ` to ${(cell[i] + 1) * grid.size - 1}` : "")).join(", ");
    return {
      grid: box, xAxis: side(0, data.xLeft), yAxis: side(1, !data.yUp),
      tooltip: { trigger: "item", formatter: ({ value }) => `${place(value)}\n${describe(value)}` },
      series: [{
        type: "custom", data: grid.cells, progressive: 0,
        renderItem: ({ dataIndex }, api) => {
          const cell = grid.cells[dataIndex];
          const [x, y] = api.coord([cell[0], cell[1]]);
          const [width, height] = api.size([1, 1]);
          return {
            type: "rect", shape: { x: x - width / 2, y: y - height / 2, width, height },
            style: { fill: color(cell), stroke: "#eef1f4", lineWidth: Math.min(0.8, width / 10) },
          };
        },
      }],
    };
  }

  const charts = {
    batchCutoffs: () => plot(byBatch(), upright("cutoff", { scale: true }), [
      {
        type: "custom", name: "likely range", color: SKY, z: 1, encode: { x: 0, y: [1, 2], tooltip: [1, 2] },
        data: data.batches.map((batch, i) => [i, ...batch.likely]).filter(([, low]) => low !== null),
        renderItem: (_, api) => {
          const [[x1, y1], [x2, y2]] = [1, 2].map((end) => api.coord([api.value(0), api.value(end)]));
          return { type: "line", shape: { x1, y1, x2, y2 }, style: { stroke: SKY, lineWidth: data.batches.length > 60 ? 1 : 3 } };
        },
      },
      dots("own", BLUE, ofBatches((batch) => (batch.own ? batch.cutoff : null))),
      dots("takes the overall cutoff", INK, ofBatches((batch) => (batch.own ? null : batch.cutoff)),
        { symbol: "diamond", markLine: cutoffMark("yAxis", "") }),
    ], batchGrid),

    batchQuality: () => {
      const bars = (name, color, apart) => ({
        type: "bar", name, color, stack: "flagged", barMaxWidth: 40, data: ofBatches((batch) => (batch.apart === apart ? batch.flagged : null)),
      });
      return plot(byBatch(), upright("", shares), [
        bars("flagged", SKY, false), bars("flagged, stands apart", RED, true),
        dots("defective by its labels", INK, ofBatches((batch) => batch.defective), { symbol: "diamond" }),
      ].filter((series) => series.data.some((share) => share !== null)),
      { ...batchGrid, tooltip: { valueFormatter: (share) => (share == null ? "-" : percent(share)) } });
    },

    stack: (index) => {
      const [counted, color] = [[[3, 4, 5], BLUE], [[6], "#000000"], [[5], RED]][index];
      const sum = (cell, outcomes) => outcomes.reduce((dies, outcome) => dies + cell[3 + outcome], 0);
      const measured = (cell) => sum(cell, [1, 2, 3, 4, 5, 6]);
      const share = (cell) => sum(cell, counted) / Math.max(1, measured(cell));
      const most = data.stack.cells.reduce((high, cell) => Math.max(high, share(cell)), 0) || 1;
      const shades = [OUTCOMES[1][1], color];
      return {
        ...waferMap(data.stack, { left: 2, right: 52, top: 2, bottom: 2 },
          (cell) => (measured(cell) ? echarts.color.lerp(share(cell) / most, shades) : OUTCOMES[0][1]),
          (cell) => `${sum(cell, counted)} of ${measured(cell)} measured dies`),
        visualMap: {
          seriesIndex: [], min: 0, max: most, right: 0, top: "middle", itemWidth: 10, hoverLink: false,
          text: [percent(most), "0%"], inRange: { color: shades },
        },
      };
    },

    flagged: () => plot(axis("cutoff"), upright("dies", { type: "log" }),
      [line("flagged", BLUE, data.scores, { step: "start", markLine: cutoffMark("xAxis") })], { legend: { show: false } }),

    sweep: () => {
      const curve = (figure) => data.swept.filter((point) => point[CUTOFF] !== null).map((point) => [point[CUTOFF], point[figure]]);
      return plot(axis("cutoff"), upright("", { max: 1 }), [
        line("kappa", BLUE, curve(KAPPA), { step: "end", markLine: cutoffMark("xAxis", "chosen") }),
        line("accuracy", ORANGE, curve(ACCURACY), { step: "end" }),
      ]);
    },

    escapes: () => {
      const at = (point) => [point[LOSS], point[ESCAPES]];
      const widest = [0.05, 0.1, 0.2, 0.5].find((loss) => loss >= 2 * data.chosen[LOSS]) || 1;
      return plot(axis("yield loss", { max: widest, ...shares }), upright("defective dies that escape", { max: 1, ...shares }), [
        ...data.curves.map(({ name, points }, i) => line(name === "pat" ? "PAT" : name, name === "pat" ? GREY : [BLUE, ORANGE, GREEN][i], points.map(at))),
        dots("chosen", RED, [at(data.chosen)], { z: 9 }),
      ]);
    },

    scores: () => {
      // A sweep knows the share of each class at or above every score.
      const half = (share) => data.swept.slice(1).flatMap((point, i) =>
        [[share(data.swept[i]), point[CUTOFF]], [share(point), point[CUTOFF]]]);
      const scale = (gridIndex) => upright(gridIndex ? "" : "score", {
        gridIndex, min: Math.min(0, data.swept[data.swept.length - 1][CUTOFF]), max: Math.max(data.swept[1][CUTOFF], data.cutoff),
        axisLabel: { show: !gridIndex, formatter: (score) => brief(score) },
      });
      return plot(
        ["defective dies", "good dies"].map((name, gridIndex) => axis(name, { gridIndex, max: 1, ...shares })),
        [scale(0), scale(1)],
        [half((point) => 1 - point[ESCAPES]), half((point) => point[LOSS])].map((points, i) =>
          line(["defective", "good"][i], [RED, BLUE][i], points,
            { xAxisIndex: i, yAxisIndex: i, areaStyle: { opacity: 0.25 }, markLine: cutoffMark("yAxis") })),
        { grid: [{ left: 64, right: "64%", top: 20, bottom: 44 }, { left: "40%", right: 22, top: 20, bottom: 44 }], legend: { show: false } });
    },

    histogram: (index) => {
      const { from, to, defective, good, all, bands, limits } = data.tests[index];
      const width = (to - from) / all.length;
      const steps = (bins) => [...bins, bins[bins.length - 1]].map((share, bin) => [Math.min(to, from + bin * width), share]);
      const draw = (name, color, bins, more) => line(name, color, steps(bins), { step: "end", lineStyle: { width: 1.5 }, ...more });
      const most = Math.max(...bands.map(([, , points]) => points));
      const shaded = bands.map(([low, high, points], i) => {
        // A spike has no width, so its edge stands for it.
        const below = (other, touches) => !other || !touches(other) || other[2] < points;
        const thin = high - low < width / 2
          && below(bands[i - 1], (left) => left[1] === low) && below(bands[i + 1], (right) => right[0] === high);
        const itemStyle = { color: ORANGE, opacity: thin ? 0.8 : 0.07 + 0.18 * points / most, borderColor: ORANGE, borderWidth: thin ? 1 : 0 };
        return [{ xAxis: low, itemStyle }, { xAxis: high }];
      });
      const series = [draw("all", GREY, all, {
        markArea: { silent: true, data: shaded },
        markLine: mark(limits.filter((limit) => limit !== null && limit > from && limit < to).map((xAxis) => ({ xAxis, name: "tester's limit" }))),
      })];
      const digits = Math.min(12, 3 + Math.ceil(Math.log10(Math.max(Math.abs(from), Math.abs(to)) / (to - from) + 1)));
      const label = (value) => (value !== 0 && Math.abs(value) < 1e-3 ? Number(brief(value, digits)).toExponential() : brief(value, digits));
      const along = (gridIndex, show) => ({
        type: "value", gridIndex, min: from, max: to, splitLine: { show: false }, axisTick: { show: false },
        axisLabel: { show, formatter: label, showMinLabel: false, showMaxLabel: false, hideOverlap: true },
      });
      const up = (gridIndex) => ({ type: "value", gridIndex, splitNumber: 2, ...shares });
      if (!defective.length || !good.length) {
        return plot(along(0, true), up(0), series);
      }
      const difference = defective.map((share, bin) => share - good[bin]);
      const below = { xAxisIndex: 1, yAxisIndex: 1 };
      return plot([along(0, false), along(1, true)], [up(0), up(1)], [
        draw("defective", RED, defective, { areaStyle: { opacity: 0.2 } }), draw("good", BLUE, good, { areaStyle: { opacity: 0.2 } }), ...series,
        draw("difference", GREEN, difference, { ...below, areaStyle: { opacity: 0.3 } }),
        draw("absolute", INK, difference.map(Math.abs), { ...below, lineStyle: { width: 1, type: "dotted" } }),
      ], { grid: [{ left: 48, right: 10, top: 32, height: 122 }, { left: 48, right: 10, top: 174, bottom: 24 }], legend: { top: 2, icon: "roundRect", itemWidth: 12, itemHeight: 4 } });
    },

    kept: () => plot(axis("tests kept", { type: "log", min: 1, max: Math.max(2, data.kept[data.kept.length - 1][0]) }), upright("kappa", { max: 1 }), [
      line("tune dies", BLUE, data.kept.map(([tests, tune]) => [tests, tune]),
        { showSymbol: true, markLine: mark([{ xAxis: data.shortlist, name: "smallest set" }]) }),
      line("holdout", RED, data.kept.map(([tests, , holdout]) => [tests, holdout]), { showSymbol: true }),
    ]),
  };

  /** One wafer's dies by score. The axis is logarithmic, or the good dies would hide the others. */
  function waferScores({ scores: { bins, width }, cutoffs, likely = [null] }) {
    const lines = cutoffs.filter((cutoff) => cutoff !== null);
    const ends = [...bins.flatMap(([from]) => [from, from + width]), ...lines];
    const bars = [["no label", GREY], ["good", BLUE], ["defective", RED]].map(([name, color], i) => ({
      type: "custom", name, color, clip: true, encode: { x: 0, y: 1, tooltip: 1 },
      data: bins.filter((bin) => bin[i + 1] > 0).map((bin) => [bin[0], bin[i + 1]]),
      renderItem: ({ coordSys }, api) => {
        const [[x, y], [end]] = [api.coord([api.value(0), api.value(1)]), api.coord([api.value(0) + width, 1])];
        return { type: "rect", shape: { x, y, width: end - x, height: coordSys.y + coordSys.height - y }, style: { fill: color, opacity: 0.6 } };
      },
    })).filter((series) => series.data.length);
    const range = likely[0] === null ? [] : [[{ xAxis: likely[0] }, { xAxis: likely[1] }]];
    const plain = { axisLabel: { formatter: (value) => brief(value), showMinLabel: false, showMaxLabel: false } };
    return plot(axis("score", { min: Math.min(...ends, ...lines.map((at) => at - width)), max: Math.max(...ends, ...lines.map((at) => at + width)), ...plain }),
      upright("dies", { type: "log", min: 0.5, axisLabel: { showMinLabel: false } }), [...bars, line("", INK, [], {
        markLine: mark(lines.map((xAxis) => ({ xAxis, name: "cutoff" }))),
        markArea: { silent: true, data: range, itemStyle: { color: GREY, opacity: 0.15 } },
      })]);
  }

  const drawn = new Set();

  function draw(element, option) {
    const chart = echarts.getInstanceByDom(element) || echarts.init(element, null, { devicePixelRatio: 2 });
    // Tooltips are drawn on the canvas, so that no name is ever read as HTML.
    const tooltip = { trigger: "axis", ...option.tooltip, renderMode: "richText", confine: true };
    chart.setOption({ animation: false, ...option, tooltip }, true);
    drawn.add(chart);
  }

  /** A flagged cell has how many Cics are active, and then each leading one with the die's values. */
  function explain([, , , , [active, ...hits] = [0]]) {
    const lines = [];
    for (let i = 0; i < hits.length; i += 2) {
      const [rule, points] = data.cics[hits[i]];
      lines.push(`+${points} for ${rule}: it reads ${hits[i + 1]}`);
    }
    return active > lines.length ? [...lines, `Further active Cics: ${active - lines.length}`] : lines;
  }

  sortTables();
  document.querySelectorAll("#batch-table tbody tr").forEach((row, i) => row.classList.toggle("apart", data.batches[i].apart));
  if (document.getElementById("legend")) {
    drawLegend(OUTCOMES.filter((_, outcome) => data.stack.cells.some((cell) => cell[3 + outcome] > 0)),
      data.stack.size > 1 ? "A cell holds several dies, and shows the last of these that it has." : "");
  }
  document.querySelectorAll("[data-chart]:not([data-chart=wafer])").forEach((element) =>
    draw(element, charts[element.dataset.chart](Number(element.dataset.index))));
  if (data.gallery) {
    data.gallery.forEach((wafer) => Object.assign(wafer, { apart: data.batches.some((batch) => batch.apart && batch.name === wafer.name) }));
    showWafers(data, OUTCOMES, { explain, onChoice: (wafer) => draw(document.getElementById("wafer-scores"), waferScores(wafer)) });
  }
  window.addEventListener("resize", () => drawn.forEach((chart) => chart.resize()));
  document.body.dataset.drawn = "true";
})();
