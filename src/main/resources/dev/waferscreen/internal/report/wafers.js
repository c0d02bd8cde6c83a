"use strict";
/** Each outcome is a name and a colour. The note follows them. */
function drawLegend(outcomes, note) {
  const legend = document.getElementById("legend");
  outcomes.forEach(([name, color]) => {
    const entry = legend.appendChild(document.createElement("span"));
    entry.appendChild(document.createElement("i")).style.background = color;
    entry.append(name);
  });
  legend.append(note);
}

/** Draws cells, turned as the wafer lay on the prober, and rings some. It gives a function that finds the cell at a point. */
function drawMap(box, grid, { xLeft, yUp }, fill, ringed = []) {
  const [X, Y] = [0, 1];
  const canvas = box.querySelector("canvas") || box.appendChild(document.createElement("canvas"));
  const side = canvas.width = canvas.height = 2 * box.clientWidth;
  const span = (axis) => grid.cells.reduce(([low, high], cell) =>
    [Math.min(low, cell[axis]), Math.max(high, cell[axis])], [Infinity, -Infinity]);
  const [[left, right], [top, bottom]] = [span(X), span(Y)];
  const [width, height] = [side / (right - left + 1), side / (bottom - top + 1)];
  const corner = (cell) => [width * (xLeft ? right - cell[X] : cell[X] - left), height * (yUp ? bottom - cell[Y] : cell[Y] - top)];
  const pen = canvas.getContext("2d");
  const gap = Math.min(1.5, Math.min(width, height) / 10);
  grid.cells.forEach((cell, place) => {
    const [x, y] = corner(cell);
    pen.fillStyle = fill(cell, place);
    if (pen.fillStyle === "#ffffff") {
      Object.assign(pen, { strokeStyle: "#d3dae1", lineWidth: gap }).strokeRect(x, y, width, height);
    }
    pen.fillRect(x + gap / 2, y + gap / 2, width - gap, height - gap);
  });
  for (const [strokeStyle, lineWidth] of [["#fff", 8], ["#1d2733", 4]]) {
    ringed.forEach((cell) => Object.assign(pen, { strokeStyle, lineWidth }).strokeRect(...corner(cell), width, height));
  }
  return (across, down) => grid.cells.find((cell) => {
    const [x, y] = corner(cell);
    return across * side >= x && across * side < x + width && down * side >= y && down * side < y + height;
  });
}

/** The gallery of wafers, and the chosen one with its map and the die under the pointer. */
function showWafers(data, outcomes, { explain, onChoice, onClick = () => {}, colour = (cell) => cell[3], scored = (cell) => cell[3] > 0 }) {
  const [SCORE, OUTCOME] = [2, 3];
  const byId = (id) => document.getElementById(id);
  const thumbnails = [...document.querySelectorAll("[data-chart=wafer]")];
  const draw = (box, grid, cell) => drawMap(box, grid, data, (one) => outcomes[colour(one)][1], cell ? [cell] : []);
  let [chosen, placing] = [null, null];

  /** Names are users' text, so every line is set as text. */
  function describe(cell) {
    const { size } = chosen.map;
    const lines = ["Point at a die to see why it was flagged."];
    if (cell) {
      const place = ["x", "y"].map((name, axis) =>
        `${name} ${cell[axis] * size}` + (size > 1 ? ` to ${(cell[axis] + 1) * size - 1}` : "")).join(", ");
      const score = !scored(cell) ? "" : `, ${size > 1 ? "highest " : ""}score ${cell[SCORE]}`;
      lines[0] = `${place}: ${outcomes[cell[OUTCOME]][0]}${score}`;
      lines.push(...explain(cell));
    }
    byId("die").replaceChildren(...lines.map((text) => Object.assign(document.createElement("p"), { textContent: text })));
  }

  function choose(index, cell) {
    chosen = data.gallery[index];
    byId("wafer-choice").value = index;
    byId("wafer-facts").textContent = chosen.facts;
    thumbnails.forEach((box, i) => box.parentElement.classList.toggle("chosen", i === index));
    onChoice(chosen);
    if (byId("wafer-map")) {
      placing = draw(byId("wafer-map"), chosen.map, cell);
      describe(null);
    }
  }

  function opens(element, index) {
    element.classList.add("opens");
    element.addEventListener("click", () => {
      choose(index);
      byId("wafer").scrollIntoView({ block: "nearest" });
    });
  }

  thumbnails.forEach((box, index) => {
    draw(box, data.gallery[index].map);
    opens(box.parentElement, index);
  });
  const places = new Map(data.gallery.map((wafer, index) => [wafer.name, index]));
  document.querySelectorAll("#batch-table tbody tr").forEach((row) =>
    places.has(row.cells[0].textContent) && opens(row, places.get(row.cells[0].textContent)));
  byId("wafer-choice").addEventListener("change", ({ target }) => choose(Number(target.value)));
  const cellAt = ({ currentTarget: box, clientX, clientY }) => {
    const { left, top, width, height } = box.getBoundingClientRect();
    return placing((clientX - left) / width, (clientY - top) / height);
  };
  byId("wafer-map")?.addEventListener("pointermove", (event) => {
    const cell = cellAt(event);
    if (cell) {
      draw(event.currentTarget, chosen.map, cell);
      describe(cell);
    }
  });
  byId("wafer-map")?.addEventListener("click", (event) => cellAt(event) && onClick(cellAt(event)));
  choose(Math.max(0, data.gallery.findIndex((wafer) => wafer.apart)));
  const redraw = () => {
    thumbnails.forEach((box, index) => draw(box, data.gallery[index].map));
    draw(byId("wafer-map"), chosen.map);
  };
  return { choose, redraw };
}
