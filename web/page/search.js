/** Running a search with a progress bar, and showing what comes of it. */

import { run } from "page/program.js";
import { linkToSettings } from "page/settings.js";
import { button, el, fill, save } from "viewer/dom.js";
import { Results } from "viewer/results.js";
import { viewer } from "viewer/viewer.js";

/** @import { Outcome } from "page/program.js" */

/**
 * @typedef {object} Request
 * @property {string[]} words The command line, without its output.
 * @property {File[]} files
 * @property {string[]} formats Those that the command writes.
 */

export const REPORT_WORDS = ["-o", "report.html"];

/** The names of downloads, where the format's own is no extension. @type {Record<string, string>} */
const FILE_NAMES = {
  align: "alignments.txt",
  summary: "summary.tsv",
  histogram: "histogram.tsv",
  masked: "masked.fasta",
};

/**
 * A message of the command. What its parser adds about `--help` is of no use here.
 * @param {string} message
 */
export function notice(message) {
  const [text] = message.split(/\n\n(?:Usage:|For more information)/);
  const isError = text.startsWith("error:");
  const element = el(
    "p",
    { className: isError ? "notice error" : "notice", role: isError ? "alert" : "status" },
    text,
  );
  linkToSettings(element);
  return element;
}

export class Searches {
  /** @type {AbortController | undefined} */
  #running;
  #bar = el("progress", { "aria-label": "Progress" });
  #doing = el("span");
  #status = el(
    "div",
    { className: "card bar running", hidden: true },
    this.#doing,
    this.#bar,
    button("Cancel", () => this.#running?.abort()),
  );
  #messages = el("div");
  #results = el("div", { tabIndex: -1, className: "results" });
  element = el("div", {}, this.#status, this.#messages, this.#results);

  /** @param {Request} request */
  async search(request) {
    fill(this.#results);
    const outcome = await this.#run(
      "Searching",
      [...request.words, ...REPORT_WORDS],
      request.files,
    );
    if (!outcome) return;
    const html = await outcome.output.text();
    const [packed, letters] = ["results", "letters"].map((id) => {
      const start = html.lastIndexOf(`id="${id}">`) + `id="${id}">`.length;
      return html.slice(start, html.indexOf("<", start));
    });
    const results = await Results.unpack(packed, letters);
    fill(this.#results, viewer(results, this.#downloads(request, outcome.output)));
    this.#results.querySelectorAll(".notice").forEach(linkToSettings);
    this.#results.focus({ preventScroll: true });
    this.#results.scrollIntoView();
  }

  /** @param {string[]} messages */
  tell(...messages) {
    fill(this.#messages, ...messages.map(notice));
    this.#messages.scrollIntoView({ block: "nearest" });
  }

  /**
   * @param {string} doing
   * @param {string[]} words
   * @param {File[]} files
   * @returns {Promise<Outcome | undefined>} Nothing unless it has succeeded.
   */
  async #run(doing, words, files) {
    this.#running?.abort();
    const running = new AbortController();
    this.#running = running;
    fill(this.#messages);
    fill(this.#doing, `${doing}…`);
    this.#bar.removeAttribute("value");
    this.#status.hidden = false;
    const onProgress = (/** @type {number} */ share) => {
      this.#bar.value = share;
      fill(this.#doing, `${doing}… ${Math.floor(100 * share)}%`);
    };
    // Some warnings say that the search will be long, which is of no use after it.
    const onMessage = (/** @type {string} */ message) => {
      if (!message.startsWith("warning:")) return;
      this.#messages.append(notice(message));
      this.#messages.scrollIntoView({ block: "nearest" });
    };
    const outcome = await run(words, { files, onProgress, onMessage, signal: running.signal });
    if (this.#running !== running) return undefined;
    this.#status.hidden = true;
    // A report holds its own warnings.
    fill(this.#messages);
    if (outcome.isSuccess) return outcome;
    this.tell(...(running.signal.aborted ? ["Cancelled."] : outcome.messages));
    return undefined;
  }

  /**
   * A text format runs the command again, so it has all rows and the command's very bytes.
   * @param {Request} request
   * @param {Blob} report
   */
  #downloads({ words, files, formats }, report) {
    const options = formats
      .filter((format) => format !== "html")
      .map((format) => el("option", {}, format));
    const menu = el("select", { "aria-label": "Format" }, ...options);
    const download = async () => {
      const format = menu.value;
      const outcome = await this.#run(`Writing ${format}`, [...words, "--format", format], files);
      if (!outcome) return;
      save(outcome.output, FILE_NAMES[format] ?? `results.${format}`);
      const told = this.#results.textContent ?? "";
      const isNew = (/** @type {string} */ message) =>
        message.startsWith("warning: ") && !told.includes(message.slice("warning: ".length));
      const warnings = outcome.messages.filter(isNew);
      if (warnings.length) this.tell(...warnings);
    };
    return el(
      "div",
      { className: "choices downloads" },
      menu,
      button("Download rows", download),
      button("Download report", () => save(report, "report.html")),
      el(
        "p",
        { className: "help" },
        "In tsv, csv and bed, starts count from 0: add 1 for those shown here.",
      ),
    );
  }
}
