/** Making elements, and handing text and files to the user. Strings only ever become text nodes. */

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * An element. Keys with a dash, and `role`, are attributes, and the others are properties.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">>
 *   & Record<`${string}-${string}`, string>} [properties]
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function el(tag, properties, ...children) {
  const element = document.createElement(tag);
  for (const [key, value] of Object.entries(properties ?? {})) {
    if (key.includes("-") || key === "role") element.setAttribute(key, String(value));
    else Object.assign(element, { [key]: value });
  }
  fill(element, ...children);
  return element;
}

/**
 * Replaces the children of an element with those that are there.
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flatMap((child) => child || []));
}

/**
 * @param {string} text
 * @param {() => unknown} onclick
 * @param {string} [label] What it does, if the text is only a sign.
 */
export function button(text, onclick, label) {
  const naming = label ? { title: label, "aria-label": label } : undefined;
  return el("button", { type: "button", onclick, ...naming }, text);
}

/**
 * A small square of a colour.
 * @param {string} color
 * @param {boolean} [isPale]
 */
export function swatch(color, isPale) {
  const element = el("i", { className: isPale ? "swatch pale" : "swatch" });
  element.style.color = color;
  return element;
}

/**
 * A button that copies a text, and says so for a moment.
 * @param {string} label
 * @param {() => string} text
 */
export function copyButton(label, text) {
  const element = button(label, async () => {
    element.style.minWidth = `${element.offsetWidth}px`;
    element.textContent = (await copy(text())) ? "Copied" : "Not copied";
    element.focus();
    setTimeout(() => fill(element, label), 1200);
  });
  return element;
}

/** @param {string} text */
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page that is served without TLS has only the older way.
    const area = document.body.appendChild(el("textarea", { value: text, className: "unseen" }));
    area.select();
    const isCopied = document.execCommand("copy");
    area.remove();
    return isCopied;
  }
}

/**
 * Offers a file for download.
 * @param {Blob} blob
 * @param {string} name
 */
export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * A command line that is broken between its words, and not after the dashes of a flag.
 * @param {string} line
 */
export function unbroken(line) {
  return line.split(/( )/).map((word) => (word.startsWith("-") ? el("span", {}, word) : word));
}

const COMMAS = new Intl.NumberFormat("en-US", { maximumFractionDigits: 6 });

/** @param {number} number */
export function commas(number) {
  return COMMAS.format(number);
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${commas(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @param {string} text
 * @param {number} length
 */
export function shortened(text, length) {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}
