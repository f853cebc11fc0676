/** The chosen row: where it is, its alignment or its copies, and its letters to copy. */

import { button, commas, copyButton, el, fill, swatch } from "viewer/dom.js";
import { GROUPS, MAX_FDR } from "viewer/results.js";
import { heading, MEANINGS, range, textAt } from "viewer/words.js";

/** @import { Letters, Row } from "viewer/results.js" */
/** @import { State } from "viewer/state.js" */

/** These are in the title or among the ranges. */
const TOLD_ELSEWHERE = ["seq", "kind", "start", "end", "left_end", "right_start"];
const MAX_COPIES_SHOWN = 2000;

/** @param {State} state */
export function details(state) {
  const element = el("section", { className: "card details", "aria-label": "Details" });
  state.on(["selection", "counting"], async () => {
    const row = state.selected;
    if (!row) {
      const advice = `Choose a ${state.results.about.noun} in the picture or in the table.`;
      return fill(element, el("p", { className: "empty" }, advice));
    }
    const letters = await state.results.letters(row);
    if (row !== state.selected) return;
    fill(
      element,
      title(state, row),
      ...facts(state, row, letters),
      ...alignment(state, row, letters),
      copying(state, row, letters),
    );
  });
  return element;
}

/**
 * @param {State} state
 * @param {Row} row
 */
function title(state, row) {
  return el(
    "div",
    { className: "bar" },
    el("h2", { className: "spring" }, swatch(row.group.color, row.isChance), row.group.title),
    button("Zoom to it", () => state.zoomTo(row)),
  );
}

/**
 * @param {State} state
 * @param {Row} row
 * @param {Letters} letters
 */
function facts(state, row, letters) {
  const { results } = state;
  /** @type {(name: string, value: string, meaning?: string) => HTMLElement} */
  const fact = (name, value, meaning = "") =>
    el(
      "div",
      { title: meaning, className: value.length > 40 ? "long" : "" },
      el("dt", {}, name),
      el("dd", {}, value),
    );
  const spans = results.hasPeriods
    ? [fact("position", range(state, row.sequence, row.start, row.end))]
    : [
        fact("left arm", range(state, row.sequence, row.start, row.leftEnd)),
        fact("right arm", range(state, row.sequence, row.rightStart, row.end)),
      ];
  const values = results.columns.flatMap((column, index) =>
    TOLD_ELSEWHERE.includes(column.name)
      ? []
      : fact(heading(column), letters[index] ?? textAt(state, row, index), MEANINGS[column.name]),
  );
  const length = commas(row.sequence.end);
  const notes = [
    row.end > row.sequence.end &&
      `It crosses the origin. In the table and the alignment, positions go on beyond the length, ${length}.`,
    row.isChance && `Shuffles give many as strong: its false discovery rate is over ${MAX_FDR}.`,
  ];
  return [
    el("dl", {}, fact("sequence", row.sequence.name), ...spans),
    el("dl", {}, ...values),
    ...notes.map((note) => note && el("p", { className: "remark" }, note)),
  ];
}

/**
 * @param {State} state
 * @param {Row} row
 * @param {Letters} letters
 */
function alignment(state, row, { view, isCut, whole }) {
  const copies = view === undefined && whole !== undefined ? copiesOf(row, whole) : undefined;
  const text = view ?? copies?.slice(0, MAX_COPIES_SHOWN).join("\n");
  if (text === undefined) {
    const reason =
      "To stay small, the report leaves out the letters of this row. Search its region alone.";
    return [el("p", { className: "remark" }, reason)];
  }
  const caption = state.results.hasPeriods
    ? "The copies, one to a line."
    : `The left arm over the right arm${row.group.isReversed ? ", which reads backwards" : ""}.`;
  const cut =
    isCut || (copies?.length ?? 0) > MAX_COPIES_SHOWN ? " Only the beginning is shown." : "";
  const shown = (state.results.hasPeriods ? markedCopies : marked)(text.trimEnd());
  return [
    el("pre", { tabIndex: 0, "aria-label": "Alignment" }, ...shown),
    el("p", { className: "remark" }, `${caption} Positions here count from 1.${cut}`),
  ];
}

/**
 * The copies of a perfect run, each after its position.
 * @param {Row} row
 * @param {string} whole
 */
function copiesOf(row, whole) {
  const letters = [...whole];
  const count = Math.min(MAX_COPIES_SHOWN + 1, Math.ceil(letters.length / row.period));
  return Array.from({ length: count }, (_, copy) => {
    const from = copy * row.period;
    return `${String(row.start + from + 1).padEnd(9)} ${letters.slice(from, from + row.period).join("")}`;
  });
}

/**
 * Copies with what differs from their consensus marked, which the command prints in lower case.
 * @param {string} text
 * @returns {(Node | string)[]}
 */
function markedCopies(text) {
  if (!/^consensus +[A-Z-]+$/m.test(text)) return [text];
  return text.split(/(^consensus.*|[a-z]+)/m).map((part, index) => {
    if (index % 2 === 0) return part;
    return el(part.startsWith("consensus") ? "b" : "mark", {}, part);
  });
}

/**
 * An alignment with its mismatches and indels marked. It has blocks of three lines, of which the
 * middle one is blank under those.
 * @param {string} text
 * @returns {(Node | string)[]}
 */
function marked(text) {
  // Escaped and wide letters are not one to a column.
  if (/[^ -~\n]|\\/.test(text)) return [text];
  const lines = text.split("\n");
  return lines.flatMap((line, index) => {
    const [, before, letters, after] =
      (index % 2 === 0 && line.match(/^(\d* +)(\S+)( +\d+)?$/)) || [];
    if (letters === undefined) return `${line}\n`;
    const bars = lines[index - (index % 4) + 1]
      .padEnd(line.length)
      .slice(before.length)
      .slice(0, letters.length);
    const parts = [...bars.matchAll(/ +|\S+/g)].map(({ 0: run, index: from }) => {
      const part = letters.slice(from, from + run.length);
      return run[0] === " " ? el("mark", {}, part) : part;
    });
    return [el("span", {}, before), ...parts, el("span", {}, `${after ?? ""}\n`)];
  });
}

/**
 * @param {State} state
 * @param {Row} row
 * @param {Letters} letters
 */
function copying(state, row, letters) {
  const { whole, left, right } = letters;
  /** @type {(start: number, end: number) => string | undefined} */
  const part = (start, end) =>
    whole && [...whole].slice(start - row.start, end - row.start).join("");
  const column = state.results.column("consensus");
  const consensus = letters[column] ?? row.cells[column];
  const texts = state.results.hasPeriods
    ? {
        array: whole,
        consensus,
        unit: consensus ? undefined : part(row.start, row.start + row.period),
      }
    : {
        "left arm": left ?? part(row.start, row.leftEnd),
        "right arm": right ?? part(row.rightStart, row.end),
        [row.group === GROUPS.array ? "array" : "all, with the gap"]: whole,
      };
  const buttons = Object.entries(texts).map(
    ([name, text]) => text && copyButton(`Copy ${name}`, () => text),
  );
  return el("div", { className: "bar" }, ...buttons);
}
