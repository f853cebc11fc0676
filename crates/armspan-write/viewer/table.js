/** The table. Only the rows in sight are elements, so its length costs nothing. */

import { commas, counted, el, fill, swatch } from "viewer/dom.js";
import { heading, MEANINGS, numberAt, textAt } from "viewer/words.js";

/** @import { Row } from "viewer/results.js" */
/** @import { State } from "viewer/state.js" */

/** As in the style sheet. */
const ROW_HEIGHT = 28;
const ROWS_IN_SIGHT = 11;
const NUMBER_FILTERS = "20, >20, <=5 or 10..50";

/**
 * The test that a filter stands for, or nothing if it cannot be read.
 * @param {string} filter
 * @returns {((value: number) => boolean) | undefined}
 */
function numberTest(filter) {
  const number = String.raw`(-?\d*\.?\d+(?:e-?\d+)?)`;
  const text = filter.replace(/[\s,]/g, "");
  const between = text.match(`^${number}(?:\\.\\.|-|–)${number}$`);
  if (between) return (value) => Number(between[1]) <= value && value <= Number(between[2]);
  const [, sign, digits] = text.match(`^([<>]?=?)${number}$`) ?? [];
  if (digits === undefined) return undefined;
  const bound = Number(digits);
  const orEqual = sign === "" || sign.endsWith("=");
  return (value) => (value === bound ? orEqual : sign[0] === (value < bound ? "<" : ">"));
}

export class Table {
  #state;
  /** The indices of the columns, in the order in which they are shown. */
  #columns;
  /** All rows, in the chosen order. @type {Row[]} */
  #sorted = [];
  /** Those that pass. @type {Row[]} */
  #rows = [];
  #order = { column: -1, isDescending: false };
  #body = el("div", { className: "rows", role: "rowgroup" });
  #count = el("span", { className: "count", role: "status" });
  #onlyInView = el("input", { type: "checkbox", onchange: () => this.#choose() });
  #headings;
  #grid;

  /** @param {State} state */
  constructor(state) {
    this.#state = state;
    const { results } = state;
    const names = results.columns.map(({ name }) => name);
    const first = [results.sequences.length > 1 && "seq", "kind", "start", "end", "length"];
    const last = ["left_end", "right_start", "mismatches", "indels"];
    const middle = names.slice(1).filter((name) => !first.includes(name) && !last.includes(name));
    this.#columns = [...first, ...middle, ...last]
      .map((name) => results.column(name || ""))
      .filter((column) => column >= 0);
    this.#headings = this.#columns.map((column) => this.#heading(column));
    this.#grid = el(
      "div",
      { className: "grid", role: "grid", tabIndex: 0, "aria-label": "Results" },
      el("div", { className: "head", role: "row" }, ...this.#headings),
      this.#body,
    );
    this.#grid.style.setProperty("--columns", this.#columns.map((at) => this.#width(at)).join(" "));
    this.#grid.onscroll = () => this.#draw();
    this.#grid.onkeydown = (event) => this.#press(event);
    this.#body.onclick = (event) => state.select(this.#rowAt(event));
    this.#body.ondblclick = () => state.selected && state.zoomTo(state.selected);
    this.element = el(
      "section",
      { className: "card table", "aria-label": "Table" },
      el(
        "div",
        { className: "bar" },
        this.#count,
        el("label", {}, this.#onlyInView, " only those in view"),
        el("span", { className: "spring" }),
        this.#countingMenu(),
      ),
      this.#grid,
      el(
        "div",
        { className: "bar foot" },
        `Click a heading to sort. Filter numbers with ${NUMBER_FILTERS}.`,
      ),
    );
    state.on(["filter"], () => this.#choose());
    state.on(["window"], () => this.#onlyInView.checked && this.#choose());
    state.on(["counting"], () => state.refilter());
    state.on(["selection"], () => this.#reveal());
    this.#sortBy(results.column(results.strengthName), true);
  }

  #countingMenu() {
    const menu = el(
      "select",
      { "aria-label": "How positions count" },
      el("option", { value: "1" }, "Positions from 1, end included"),
      el("option", { value: "0" }, "Positions from 0, end left out (BED)"),
    );
    menu.onchange = () => {
      this.#state.origin = Number(menu.value);
      this.#state.announce("counting");
    };
    return menu;
  }

  /** @param {number} column */
  #isText(column) {
    return this.#state.results.columns[column].type === "text";
  }

  /** @param {number} column */
  #width(column) {
    const { rows, columns } = this.#state.results;
    let longest = 0;
    for (const row of rows) longest = Math.max(longest, row.cells[column].length);
    const letters = this.#isText(column) ? Math.min(20, longest + 2) : 1.15 * longest;
    const width = Math.max(letters, 0.85 * heading(columns[column]).length + 1.5, 4.5);
    return `minmax(calc(${width.toFixed(1)}ch + 16px), ${this.#isText(column) ? 1.5 : 1}fr)`;
  }

  /** @param {number} column */
  #heading(column) {
    const state = this.#state;
    const about = state.results.columns[column];
    const sort = el("button", { title: MEANINGS[about.name] ?? "" }, heading(about));
    sort.onclick = () => {
      const isSame = this.#order.column === column;
      this.#sortBy(column, isSame ? !this.#order.isDescending : about.type === "number");
    };
    const filter = el("input", {
      placeholder: "filter",
      "aria-label": `Filter by ${heading(about)}`,
    });
    filter.oninput = () => {
      const text = filter.value.trim().toLowerCase();
      const test = numberTest(text);
      state.filters.delete(column);
      if (text && this.#isText(column)) {
        state.filters.set(column, (row) => row.cells[column].toLowerCase().includes(text));
      } else if (test) {
        state.filters.set(column, (row) => test(numberAt(state, row, column)));
      }
      filter.setAttribute("aria-invalid", String(Boolean(text) && !state.filters.has(column)));
      state.refilter();
    };
    const className = this.#isText(column) ? "text" : "";
    return el("div", { role: "columnheader", className }, sort, filter);
  }

  /**
   * @param {number} column
   * @param {boolean} isDescending
   */
  #sortBy(column, isDescending) {
    this.#order = { column, isDescending };
    const { rows } = this.#state.results;
    const keys = this.#isText(column)
      ? ranks(rows.map((row) => row.cells[column]))
      : rows.map((row) => Number(row.cells[column]));
    const sign = isDescending ? -1 : 1;
    this.#sorted = [...rows].sort((a, b) => sign * (keys[a.index] - keys[b.index]));
    const order = isDescending ? "descending" : "ascending";
    for (const [index, element] of this.#headings.entries()) {
      element.setAttribute("aria-sort", this.#columns[index] === column ? order : "none");
    }
    this.#grid.scrollTop = 0;
    this.#choose();
  }

  #choose() {
    const state = this.#state;
    const isAnywhere = !this.#onlyInView.checked;
    this.#rows = this.#sorted.filter(
      (row) => state.passes[row.index] && (isAnywhere || state.isInView(row)),
    );
    const all = counted(this.#sorted.length, state.results.about.noun);
    fill(
      this.#count,
      this.#rows.length < this.#sorted.length ? `${commas(this.#rows.length)} of ${all}` : all,
    );
    this.#grid.setAttribute("aria-rowcount", String(this.#rows.length + 1));
    this.#body.style.height = `${Math.max(2, this.#rows.length) * ROW_HEIGHT}px`;
    this.#grid.style.setProperty(
      "--in-sight",
      String(Math.min(ROWS_IN_SIGHT, Math.max(2, this.#sorted.length))),
    );
    this.#draw();
  }

  #draw() {
    const first = Math.max(0, Math.floor(this.#grid.scrollTop / ROW_HEIGHT) - ROWS_IN_SIGHT);
    const rows = this.#rows.slice(first, first + 3 * ROWS_IN_SIGHT);
    const empty = !rows.length && el("p", { className: "empty" }, "Nothing passes the filters.");
    this.#body.style.paddingTop = `${first * ROW_HEIGHT}px`;
    fill(this.#body, empty, ...rows.map((row, index) => this.#line(row, first + index)));
    const chosen = this.#body.querySelector("[aria-selected=true]");
    this.#grid.setAttribute("aria-activedescendant", chosen?.id ?? "");
  }

  /**
   * @param {Row} row
   * @param {number} place
   */
  #line(row, place) {
    const state = this.#state;
    const cells = this.#columns.map((column) => {
      const cell = el("div", { role: "gridcell" }, textAt(state, row, column));
      if (this.#isText(column))
        Object.assign(cell, { className: "text", title: row.cells[column] });
      if (state.results.columns[column].name === "kind")
        cell.prepend(swatch(row.group.color, row.isChance));
      return cell;
    });
    const properties = {
      id: `row-${row.index}`,
      role: "row",
      className: row.isChance ? "chance" : "",
      "aria-rowindex": String(place + 2),
      "aria-selected": String(row === state.selected),
    };
    return el("div", properties, ...cells);
  }

  /** @param {MouseEvent} event */
  #rowAt(event) {
    return this.#rows[
      Math.floor((event.clientY - this.#body.getBoundingClientRect().top) / ROW_HEIGHT)
    ];
  }

  #reveal() {
    const { selected } = this.#state;
    const place = selected ? this.#rows.indexOf(selected) : -1;
    if (place >= 0) {
      const [highest, lowest] = [place * ROW_HEIGHT, (place + 1 - ROWS_IN_SIGHT) * ROW_HEIGHT];
      this.#grid.scrollTop = Math.max(lowest, Math.min(highest, this.#grid.scrollTop));
    }
    this.#draw();
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const state = this.#state;
    if (event.target !== this.#grid) return;
    if (event.key === "Enter" && state.selected) return state.zoomTo(state.selected);
    /** @type {Record<string, number>} */
    const steps = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: ROWS_IN_SIGHT,
      PageUp: -ROWS_IN_SIGHT,
      End: Infinity,
      Home: -Infinity,
    };
    if (!(event.key in steps)) return;
    event.preventDefault();
    const place = (state.selected ? this.#rows.indexOf(state.selected) : -1) + steps[event.key];
    state.select(this.#rows[Math.max(0, Math.min(this.#rows.length - 1, place))]);
  }
}

/**
 * The place of each text in their order, in which chr2 comes before chr10.
 * @param {string[]} texts
 */
function ranks(texts) {
  const distinct = [...new Set(texts)].sort(new Intl.Collator("en", { numeric: true }).compare);
  const places = new Map(distinct.map((text, place) => [text, place]));
  return texts.map((text) => places.get(text) ?? 0);
}
