/** The picture with its controls and its legend, and saving it as a figure. */

import { button, commas, counted, el, fill, save, shortened, swatch } from "viewer/dom.js";
import { Picture } from "viewer/picture.js";
import { MAX_FDR } from "viewer/results.js";
import { MUTED, paint, penOf, rectangle, toSvg, UNKNOWN } from "viewer/scene.js";
import { range } from "viewer/words.js";

/** @import { Group, Sequence } from "viewer/results.js" */
/** @import { Mark, Scene } from "viewer/scene.js" */
/** @import { State, ViewName } from "viewer/state.js" */

/** A longer menu is of no use. The table leads to the other sequences. */
const MAX_MENU = 500;

/** @param {State} state */
export function overview(state) {
  const picture = new Picture(state);
  const saving = /** @type {const} */ (["svg", "png"]).map((format) =>
    button(
      format.toUpperCase(),
      () => saveFigure(state, picture, format),
      `Save the figure as ${format.toUpperCase()}`,
    ),
  );
  const zooming = [
    button("−", () => state.zoom(0.5), "Zoom out"),
    button("+", () => state.zoom(2), "Zoom in"),
    button("All", () => state.moveTo(), "Show the whole sequence"),
  ];
  const hint = "Drag to move. Double-click, or click and scroll, to zoom.";
  return el(
    "section",
    { className: "card overview", "aria-label": "Overview" },
    el(
      "div",
      { className: "bar" },
      sequenceMenu(state),
      viewSwitch(state),
      el("span", { className: "spring" }),
      rangeField(state),
      el("span", { className: "joined" }, ...zooming),
    ),
    picture.element,
    el(
      "div",
      { className: "bar" },
      legend(state),
      el("span", { className: "spring" }),
      picture.caption,
    ),
    el(
      "div",
      { className: "bar foot" },
      el("span", { className: "spring" }, hint),
      "Save figure",
      el("span", { className: "joined" }, ...saving),
    ),
  );
}

/** @param {State} state */
function sequenceMenu(state) {
  const { sequences, about } = state.results;
  if (sequences.length === 1) return undefined;
  const isCut = sequences.length > MAX_MENU;
  const listed = isCut
    ? [...sequences].sort((a, b) => b.rows.length - a.rows.length).slice(0, MAX_MENU)
    : [...sequences];
  const option = (/** @type {Sequence} */ { name, start, end, rows }) => {
    const part = start > 0 ? `:${commas(start + 1)}-${commas(end)}` : "";
    return el("option", {}, `${shortened(name, 40)}${part} (${counted(rows.length, about.noun)})`);
  };
  const menu = el("select", { "aria-label": "Sequence" }, ...listed.map(option));
  menu.onchange = () => state.setSequence(listed[menu.selectedIndex]);
  if (isCut)
    menu.title = `The ${MAX_MENU} with most rows. For another, choose one of its rows in the table.`;
  state.on(["window"], () => {
    if (!listed.includes(state.sequence)) {
      listed.push(state.sequence);
      menu.append(option(state.sequence));
    }
    menu.selectedIndex = listed.indexOf(state.sequence);
  });
  return menu;
}

/** @param {State} state */
function viewSwitch(state) {
  const names = {
    arcs: state.results.hasPeriods ? "Map" : "Arcs",
    dots: "Dot plot",
    circle: "Circle",
  };
  const views = /** @type {ViewName[]} */ (Object.keys(names));
  const element = el("span", { className: "joined", role: "group", "aria-label": "View" });
  const buttons = views.map((view) => button(names[view], () => state.setView(view)));
  state.on(["window"], () => {
    for (const [index, view] of views.entries()) {
      buttons[index].setAttribute("aria-pressed", String(view === state.view));
    }
    const shown = state.sequence.circular ? buttons : buttons.slice(0, -1);
    if (shown.length !== element.childElementCount) fill(element, ...shown);
  });
  return element;
}

/** @param {State} state */
function shownRange(state) {
  const { sequence, window, view } = state;
  if (view === "circle") return range(state, sequence, sequence.start, sequence.end);
  const end = Math.min(sequence.end, Math.round(window.x + window.size));
  return range(state, sequence, Math.round(window.x), end);
}

/** A number such as 1,500 or 1.5 kb, or else NaN. @param {string} text */
function lengthOf(text) {
  const [, digits, unit] =
    text.replaceAll(",", "").match(/^\s*([\d.]+) ?([kKM]?)(?:bp?)?\s*$/) ?? [];
  return Math.round(Number(digits) * (unit === "M" ? 1e6 : unit ? 1e3 : 1));
}

/** @param {State} state */
function rangeField(state) {
  const label = "The range in view. Type a range or a position to go there.";
  const field = el("input", { className: "range", title: label, "aria-label": label });
  const update = () => {
    field.value = shownRange(state);
    field.size = Math.max(12, field.value.length);
  };
  field.onchange = () => {
    // What stands before a colon is the name of a sequence, which may have digits too.
    const [, name, typed] = field.value.match(/^(?:(.*):)?(.*)$/) ?? [];
    const [first, last] = typed
      .split(/\.\.|[-–]|\s+(?=\d)/)
      .filter((it) => it.trim())
      .map(lengthOf);
    const named = state.results.sequences.find((sequence) => sequence.name === name?.trim());
    if (named && state.sequence.name !== named.name) state.setSequence(named);
    if ((name && !named) || !(first <= (last ?? first))) update();
    else if (last === undefined) state.show(first - 250, first + 250);
    else state.show(first - state.origin, last);
  };
  state.on(["window", "counting"], update);
  return field;
}

/**
 * @typedef {object} Entry One of the legend.
 * @property {string} label
 * @property {string} color
 * @property {boolean} [isPale]
 * @property {Group | "chance"} [hides]
 * @property {number} [count]
 *
 * @param {State} state
 * @returns {Entry[]}
 */
function entries({ results }) {
  /** @type {Entry[]} */
  const all = results.groups.map((group) => {
    const count = results.rows.filter((row) => row.group === group).length;
    return { ...group, hides: group, count };
  });
  const count = results.rows.filter((row) => row.isChance).length;
  const label = `pale: may be chance (fdr > ${MAX_FDR})`;
  if (count) all.push({ label, color: MUTED, isPale: true, hides: "chance", count });
  if (results.sequences.some(({ unknown }) => unknown.length)) {
    all.push({ label: "run of N", color: `${UNKNOWN}66` });
  }
  return all;
}

/** @param {State} state */
function legend(state) {
  const chips = entries(state).map(({ label, color, isPale, hides, count }) => {
    if (!hides) return el("span", { className: "chip" }, swatch(color), label);
    const chip = el(
      "button",
      { className: "chip", title: "Show or hide these", "aria-pressed": "true" },
      swatch(color, isPale),
      label,
      el("small", {}, commas(count ?? 0)),
    );
    chip.onclick = () => {
      if (!state.hidden.delete(hides)) state.hidden.add(hides);
      chip.setAttribute("aria-pressed", String(!state.hidden.has(hides)));
      state.refilter();
    };
    return chip;
  });
  return el("span", { className: "legend", role: "group", "aria-label": "Legend" }, ...chips);
}

/**
 * The picture with what it needs to stand alone: the name, the rule and the legend.
 * @param {State} state
 * @param {Scene} scene
 * @param {string} caption
 * @returns {Scene}
 */
function figure(state, scene, caption) {
  const room = Math.floor(scene.width / 7);
  const title = `${shortened(state.sequence.name, room - 28)}: ${shownRange(state)}`;
  let [x, y] = [16, scene.height + 14];
  /** @type {Mark[]} */
  const around = [...scene.around, { text: title, x, y, isStrong: true }];
  const text = `${state.results.about.rule}. ${caption}.`;
  for (const part of text.match(new RegExp(`.{1,${room}}(?= |$)`, "g")) ?? []) {
    y += 18;
    around.push({ text: part.trim(), x, y });
  }
  y += 22;
  for (const { label, color, isPale, hides } of entries(state)) {
    if (hides && state.hidden.has(hides)) continue;
    const width = 34 + 6.5 * label.length;
    if (x + width > scene.width) [x, y] = [16, y + 18];
    const look = isPale ? { stroke: 0.4 } : { fill: 1 };
    around.push(
      { path: rectangle(x, y - 5, 10, 10), color, ...look },
      { text: label, x: x + 16, y },
    );
    x += width;
  }
  return { ...scene, height: y + 20, around };
}

/**
 * @param {State} state
 * @param {Picture} picture
 * @param {"svg" | "png"} format
 */
function saveFigure(state, picture, format) {
  if (!picture.scene) return;
  const scene = figure(state, picture.scene, picture.caption.textContent ?? "");
  if (format === "svg")
    return save(new Blob([toSvg(scene)], { type: "image/svg+xml" }), "figure.svg");
  const canvas = el("canvas");
  paint(canvas, scene, 3);
  const pen = Object.assign(penOf(canvas), { globalAlpha: 1, fillStyle: "white" });
  pen.globalCompositeOperation = "destination-over";
  pen.fillRect(0, 0, scene.width, scene.height);
  canvas.toBlob((blob) => blob && save(blob, "figure.png"));
}
