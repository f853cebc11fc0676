/** A field for each flag of a command. The program lists them, so none is written down here. */

import { ON, PLAIN_HELP } from "page/questions.js";
import { button, el, fill } from "viewer/dom.js";

/** @import { Flag } from "page/program.js" */
/** @import { Question } from "page/questions.js" */

/** The page sees to these itself. */
const NOT_OFFERED = ["sequence", "format", "quiet", "threads", "help"];

/** @param {string} flag */
function labelOf(flag) {
  const words = flag.replace(/^(min|max)-/, "$1imum-").replaceAll("-", " ");
  return words[0].toUpperCase() + words.slice(1);
}

/**
 * Messages name settings by their flags, so each flag in one gets a button that leads to its field.
 * @param {Element} notice
 */
export function linkToSettings(notice) {
  for (const flag of new Set(notice.textContent?.match(/(?<=--)[a-z-]+/g))) {
    const field = () => document.getElementById(`flag-${flag}`);
    const go = () => {
      field()?.closest("details")?.setAttribute("open", "");
      (field()?.querySelector("input") ?? field())?.focus();
    };
    if (field()) notice.append(button(`Set “${labelOf(flag)}”`, go));
  }
}

export class Settings {
  /** @type {Flag[]} */
  #flags = [];
  /** @type {Record<string, string>} */
  #values = {};
  #first = el("div", { className: "fields" });
  #rest = el("div");
  #onChange;
  element = el(
    "div",
    {},
    this.#first,
    el("details", {}, el("summary", {}, "All settings"), this.#rest),
  );

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /**
   * @param {Question} question
   * @param {Flag[]} flags Those of its command.
   */
  reset({ settings }, flags) {
    const offered = flags.filter(
      ({ name, takes }) => takes !== "path" && !NOT_OFFERED.includes(name),
    );
    const first = Object.keys(settings).flatMap((key) =>
      offered.filter(({ name }) => name === key),
    );
    const rest = offered.filter((flag) => !first.includes(flag));
    this.#flags = [...first, ...rest];
    this.#values = { ...settings };
    fill(this.#first, ...first.map((flag) => this.#field(flag)));
    const groups = [...new Set(rest.map((flag) => flag.heading))].flatMap((heading) => {
      const fields = rest
        .filter((flag) => flag.heading === heading)
        .map((flag) => this.#field(flag));
      return [el("h3", {}, heading || "Other"), el("div", { className: "fields" }, ...fields)];
    });
    fill(this.#rest, ...groups);
    this.#onChange();
  }

  /** The flags for the command line. */
  get words() {
    return this.#flags.flatMap(({ name, takes }) => {
      const value = this.#values[name]?.trim();
      if (!value) return [];
      if (value === ON && (takes === "switch" || takes === "optional")) return `--${name}`;
      return (takes === "repeated" ? value.split(/\s+/) : [value]).flatMap((one) =>
        takes === "optional" || one.startsWith("-") ? `--${name}=${one}` : [`--${name}`, one],
      );
    });
  }

  /** @param {Flag} flag */
  #field(flag) {
    // A plain default stands in the empty field. One with conditions matters only if the field is empty.
    const [, about = flag.help, preset = flag.preset] =
      flag.help.match(/^(.*) \[default: (.*)]$/) ?? [];
    const isPlain = !preset.includes(" ");
    const help = isPlain || this.#values[flag.name] ? about : flag.help;
    const control = this.#control({ ...flag, preset: isPlain ? preset : "" });
    control.id = `flag-${flag.name}`;
    control.setAttribute("aria-describedby", `help-${flag.name}`);
    return el(
      "div",
      { className: `field ${flag.takes}` },
      el("label", { htmlFor: control.id }, labelOf(flag.name)),
      control,
      el("p", { className: "help", id: `help-${flag.name}` }, PLAIN_HELP[flag.name] ?? help),
    );
  }

  /** @param {Flag} flag */
  #control({ name, takes, choices, preset }) {
    const value = this.#values[name] ?? "";
    const set = (/** @type {string} */ chosen) => {
      this.#values[name] = chosen;
      this.#onChange();
    };
    if (takes === "switch") {
      const box = el("input", { type: "checkbox", checked: value === ON });
      box.onchange = () => set(box.checked ? ON : "");
      return box;
    }
    if (takes === "list" && choices.length) {
      const boxes = choices.map((choice) =>
        el("input", {
          type: "checkbox",
          value: choice,
          checked: value.split(",").includes(choice),
        }),
      );
      const onchange = () => set(boxes.flatMap((box) => (box.checked ? box.value : [])).join(","));
      const labels = boxes.map((box) => el("label", {}, box, ` ${box.value}`));
      return el(
        "div",
        { className: "choices", role: "group", "aria-label": name, onchange },
        ...labels,
      );
    }
    if (choices.length) {
      // A flag that needs no value means its first choice without one.
      const others =
        takes === "optional"
          ? [ON, ...choices.slice(1)]
          : choices.filter((choice) => choice !== preset);
      const menu = el(
        "select",
        {},
        el("option", { value: "" }, takes === "optional" ? "no" : preset),
        ...others.map((choice) => el("option", { selected: choice === value }, choice)),
      );
      menu.onchange = () => set(menu.value);
      return menu;
    }
    const field = el("input", {
      value,
      placeholder: preset,
      spellcheck: false,
      autocomplete: "off",
    });
    field.oninput = () => set(field.value);
    return field;
  }
}
