/** The first step: files that are dropped or chosen, or a sequence that is pasted. */

import { example } from "page/example.js";
import { button, commas, el, fill } from "viewer/dom.js";

/** The program holds the files in its memory, beside what the search needs. */
export const MAX_INPUT_MB = 500;

/** A text field is slow with more characters than this. */
const MAX_SHOWN = 200_000;

export class SequenceInput {
  /** @type {File[]} */
  #chosen = [];
  #text = el("textarea", {
    placeholder: "Paste a sequence here, with or without a >name line, or drop files on this page.",
    spellcheck: false,
    "aria-label": "Sequence",
  });
  #list = el("ul", { className: "files", hidden: true });
  #onChange;

  /**
   * @param {() => void} onChange
   * @param {() => void} onExample
   */
  constructor(onChange, onExample) {
    this.#onChange = onChange;
    const picker = el("input", { type: "file", multiple: true, hidden: true });
    picker.onchange = () => {
      this.#choose([...(picker.files ?? [])]);
      picker.value = "";
    };
    this.#text.oninput = onChange;
    this.#text.onpaste = (event) => {
      const text = event.clipboardData?.getData("text") ?? "";
      if (text.length <= MAX_SHOWN) return;
      event.preventDefault();
      const { value, selectionStart, selectionEnd } = this.#text;
      this.#choose([pasted(value.slice(0, selectionStart) + text + value.slice(selectionEnd))]);
    };
    const tryExample = () => {
      this.#text.value = example();
      this.#choose([]);
      onExample();
    };
    this.#takeDrops();
    const formats = `FASTA, FASTQ, GenBank, EMBL, 2bit, a table or bare letters, also in gzip. Up to ${MAX_INPUT_MB} MB.`;
    this.element = el(
      "div",
      { className: "input" },
      this.#text,
      this.#list,
      el(
        "div",
        { className: "choices" },
        button("Choose files…", () => picker.click()),
        button("Try an example", tryExample),
        picker,
      ),
      el("p", { className: "help" }, formats),
    );
  }

  get files() {
    return this.#chosen.length || !this.#text.value.trim()
      ? this.#chosen
      : [pasted(this.#text.value)];
  }

  #takeDrops() {
    const hasFiles = (/** @type {DragEvent} */ event) =>
      event.dataTransfer?.types.includes("Files");
    document.ondragover = (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      this.element.classList.add("dropping");
    };
    document.ondragleave = () => this.element.classList.remove("dropping");
    document.ondrop = (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      this.element.classList.remove("dropping");
      this.#choose([...(event.dataTransfer?.files ?? [])]);
    };
  }

  /** @param {File[]} files */
  #choose(files) {
    this.#chosen = files;
    const item = (/** @type {File} */ file) => {
      const size =
        file.size < 1e6
          ? `${Math.ceil(file.size / 1e3)} kB`
          : `${commas(Math.round(file.size / 1e5) / 10)} MB`;
      const remove = () => this.#choose(files.filter((other) => other !== file));
      return el(
        "li",
        {},
        el("b", {}, file.name),
        el("span", {}, size),
        button("×", remove, `Remove ${file.name}`),
      );
    };
    fill(this.#list, ...files.map(item));
    this.#list.hidden = !files.length;
    this.#text.hidden = !this.#list.hidden;
    this.#onChange();
  }
}

/** @param {string} text */
function pasted(text) {
  return new File([text], "pasted.txt");
}
