/** Rows, columns and positions in words. */

import { commas } from "viewer/dom.js";

/** @import { Column, Row, Sequence } from "viewer/results.js" */
/** @import { State } from "viewer/state.js" */

/** What the less obvious columns mean. @type {Record<string, string>} */
export const MEANINGS = {
  arm: "The length of an arm, or of the shorter one",
  gap: "The letters between the arms; negative if they overlap",
  indels: "Inserted and deleted letters",
  identity: "Matches, as a percentage of the alignment",
  period: "The length of the repeated unit",
  exponent: "The number of copies",
  target_site: "The bases that are duplicated on either side",
  class: "The same for each rotation and strand of the unit",
  evalue: "How many rows as strong as this one chance gives",
  fdr: "The false discovery rate of the rows that are at least as strong",
};

/** @param {Column} column */
export function heading({ name }) {
  return name === "seq" ? "sequence" : name.replaceAll("_", " ");
}

/**
 * The number in a cell, with positions as the user counts them.
 * @param {State} state
 * @param {Row} row
 * @param {number} column
 */
export function numberAt(state, row, column) {
  const isStart = state.results.columns[column].type === "start";
  return Number(row.cells[column]) + (isStart ? state.origin : 0);
}

/**
 * @param {State} state
 * @param {Row} row
 * @param {number} column
 */
export function textAt(state, row, column) {
  const cell = row.cells[column];
  const isWhole = state.results.columns[column].type !== "text" && /^-?\d+$/.test(cell);
  return isWhole ? commas(numberAt(state, row, column)) : cell;
}

/**
 * A range as the user counts it. On a circular sequence it starts again after the origin.
 * @param {State} state
 * @param {Sequence} sequence
 * @param {number} start
 * @param {number} end
 */
export function range(state, sequence, start, end) {
  const first = start >= sequence.end ? start - sequence.end : start;
  const last = end > sequence.end ? end - sequence.end : end;
  return `${commas(first + state.origin)}–${commas(last)}`;
}

/**
 * @param {State} state
 * @param {Row} row
 */
export function summary(state, row) {
  const { results } = state;
  const facts = ["arm", "gap", "period", "copies", "exponent", "identity", "fdr"]
    .filter((name) => results.column(name) >= 0)
    .map((name) => `${name} ${textAt(state, row, results.column(name))}`);
  return [range(state, row.sequence, row.start, row.end), ...facts].join(" · ");
}
