import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import {
  armspan,
  download,
  fitsWindow,
  folder,
  open,
  randomBases,
  root,
  says,
  write,
} from "./browser.js";

const lambda = join(root, "examples/lambda.fa");
const LAMBDA = ["find", lambda, "--kind", "inverted,direct", "--min-arm", "14", "--max-gap", "inf"];

async function report(t, words, viewport) {
  const { status, stderr } = armspan(...words, "-o", "report.html");
  assert.equal(status, 0, stderr);
  const page = await open(t, join(folder, "report.html"), viewport);
  await page.locator("h1").waitFor();
  return page;
}

function tsv(words) {
  const [names, ...rows] = armspan(...words)
    .stdout.trim()
    .split("\n")
    .map((line) => line.split("\t"));
  return rows.map((cells) => Object.fromEntries(cells.map((cell, at) => [names[at], cell])));
}

/** The values of a column in the rows that are elements. */
async function column(page, name) {
  const at = (await page.locator(".head button").allTextContents()).indexOf(name);
  const cells = await page.locator(`.rows [role=gridcell]:nth-child(${at + 1})`).allTextContents();
  return cells.map((cell) => cell.replaceAll(",", ""));
}

async function copied(page, name) {
  await page.getByRole("button", { name }).click();
  return page.evaluate(() => navigator.clipboard.readText());
}

async function figure(page) {
  await page.evaluate(() => new Promise(requestAnimationFrame));
  return (await download(page, "Save the figure as SVG")).toString();
}

test("the table has the command's rows, sorted, filtered and counted either way", async (t) => {
  const [page, rows] = [await report(t, LAMBDA), tsv(LAMBDA)];
  await says(page, "h1", `${rows.length} hits in`);
  await says(page, ".origin", armspan("--version").stdout.trim());
  await says(page, ".origin code", "--min-arm 14 --max-gap inf -o report.html");
  assert.deepEqual(
    await column(page, "arm"),
    rows.map((row) => row.arm).sort((a, b) => b - a),
  );

  await page.getByRole("button", { name: /^start/ }).click();
  assert.deepEqual(
    await column(page, "start"),
    rows.map((row) => String(Number(row.start) + 1)),
  );
  await page.getByLabel("How positions count").selectOption("0");
  assert.deepEqual(
    await column(page, "start"),
    rows.map((row) => row.start),
  );
  assert.deepEqual(
    await column(page, "end"),
    rows.map((row) => row.end),
  );

  const starts = (keep) => rows.filter(keep).map((row) => row.start);
  for (const [filter, keep] of [
    [">14", (row) => row.arm > 14],
    ["<=15", (row) => row.arm <= 15],
    ["15", (row) => row.arm === "15"],
    ["15..16", (row) => row.arm >= 15 && row.arm <= 16],
    ["what", () => true],
  ]) {
    await page.getByLabel("Filter by arm").fill(filter);
    assert.deepEqual(await column(page, "start"), starts(keep), filter);
  }
  await page.getByRole("button", { name: /^direct/ }).click();
  const inverted = starts((row) => row.kind === "inverted");
  assert.deepEqual(await column(page, "start"), inverted);
  await says(page, ".caption", `${inverted.length} hits in view`);
});

test("a chosen row shows the command's alignment, and its bases can be copied", async (t) => {
  const words = ["align", join(root, "examples/tir.fa"), "--min-gap", "300", "--min-score", "40"];
  const page = await report(t, words);
  const hit = tsv([...words, "--with-letters"])[0];
  await page.getByRole("gridcell", { name: hit["#seq"] }).click();
  await says(page, ".details", hit["#seq"]);
  const view = armspan(...words, "--format", "align")
    .stdout.split("\n")
    .slice(1, 4)
    .join("\n");
  assert.equal((await page.locator(".details pre").textContent()).trimEnd(), view);
  assert.equal(
    (await page.locator(".details mark").allTextContents()).join("").length,
    2 * hit.mismatches,
  );
  assert.equal(await copied(page, "Copy left arm"), hit.left);
  assert.equal(await copied(page, "Copy right arm"), hit.right);
  assert.equal(await copied(page, "Copy all"), hit.left + hit.spacer + hit.right);
});

test("the picture zooms, pans and chooses by pointer and by keyboard", async (t) => {
  const page = await report(t, LAMBDA);
  const range = () => page.locator(".range").inputValue();
  const picture = page.locator(".picture");
  assert.equal(await range(), "1–48,502");
  await picture.press("+");
  assert.equal(await range(), "12,127–36,377");
  await picture.press("ArrowLeft");
  assert.equal(await range(), "7,276–31,526");
  const box = await picture.boundingBox();
  await page.mouse.move(box.x + 100, box.y + 100);
  await page.mouse.down();
  await page.mouse.move(box.x + 700, box.y + 100);
  await page.mouse.up();
  assert.equal(await range(), "1–24,251");

  for (const [typed, shown] of [
    ["1.5k - 20 kb", "1,500–20,000"],
    [`${tsv(LAMBDA)[0]["#seq"]}:2,001..3000`, "2,001–3,000"],
    ["chr1:100-900", "2,001–3,000"],
    ["1e3", "2,001–3,000"],
    ["7000", "6,751–7,250"],
  ]) {
    await page.locator(".range").fill(typed);
    await page.locator(".range").press("Enter");
    assert.equal(await range(), shown, typed);
  }

  // The left arm of the first row is then in the middle, on the line.
  const [first, second] = tsv(LAMBDA);
  const start = Number(first.start);
  await page.locator(".range").fill(`${start - 42}-${start + 57}`);
  await page.locator(".range").press("Enter");
  await says(page, ".caption", "1 hit in view");
  await page.getByLabel("only those in view").check();
  assert.deepEqual(await column(page, "start"), [String(start + 1)]);
  await picture.click({ position: { x: box.width / 2 + 24, y: 160 } });
  await says(page, ".details", `${(start + 1).toLocaleString("en")}–`);
  await picture.press("n");
  await says(page, "[aria-selected=true]", (Number(second.start) + 1).toLocaleString("en"));

  await page.getByLabel("only those in view").uncheck();
  await page.getByRole("grid").press("End");
  assert.equal(await page.locator("[aria-selected=true]").getAttribute("aria-rowindex"), "17");
});

test("each view draws kinds, arrays and runs of N apart, also across the origin", async (t) => {
  const [arm, copy, unit] = [randomBases(200, 2), randomBases(100, 3), randomBases(30, 4)];
  const inverse = [...arm]
    .reverse()
    .map((base) => "TGCA"["ACGT".indexOf(base)])
    .join("");
  const parts = [
    arm.slice(100),
    copy,
    unit.repeat(6),
    "N".repeat(300),
    copy,
    inverse,
    arm.slice(0, 100),
  ];
  write(
    "all.fa",
    `>all\n${parts.reduce((all, part, at) => all + randomBases(400, 9 + at) + part)}\n`,
  );
  const page = await report(t, [
    "align",
    "all.fa",
    "--circular",
    "--kind",
    "inverted,direct",
    "--min-score",
    "200",
    "--max-distance",
    "inf",
  ]);
  await says(page, ".details", "It crosses the origin");
  assert.ok((await copied(page, "Copy right arm")).includes(arm));
  for (const view of ["Circle", "Arcs", "Dot plot"]) {
    await page.getByRole("button", { name: view }).click();
    const [, drawn] = (await figure(page)).match(/<g clip.*?>(.*)<\/g>/);
    for (const color of ["#0072b2", "#009e73", "#d55e00", "#8a939e"])
      assert.ok(drawn.includes(color), `${view} ${color}`);
    assert.doesNotMatch(drawn, /NaN|Infinity/);
  }
  assert.equal((await download(page, "Save the figure as PNG")).toString("latin1", 1, 4), "PNG");
});

test("a run shows its copies, and the report fits a narrow window", async (t) => {
  const page = await report(t, ["runs", "-s", "TTGCAGCAGCAGCATT", "--min-length", "9"], {
    width: 360,
    height: 700,
  });
  await says(page, ".details pre", /^3 +GCA\n6 +GCA\n9 +GCA\n12 +GCA$/);
  assert.equal(await copied(page, "Copy unit"), "GCA");
  assert.ok(await fitsWindow(page));
});

test("an array shows its copies under the consensus, and chance is told apart", async (t) => {
  const words = ["tandem", join(root, "examples/vntr.fa")];
  const page = await report(t, words);
  await says(page, ".details pre b", "consensus");
  const view = armspan(...words, "--format", "align").stdout.replace(/.*\n/, "");
  assert.equal(await page.locator(".details pre").textContent(), view.trimEnd());
  assert.equal(await copied(page, "Copy consensus"), tsv(words)[0].consensus);

  const shuffled = ["find", lambda, "--shuffles", "50"];
  const [other, rows] = [await report(t, shuffled), tsv(shuffled)];
  await says(other, ".headline", "expected by chance");
  await other.getByRole("button", { name: "may be chance" }).click();
  await says(other, ".count", `${rows.filter((row) => row.fdr <= 0.05).length} of ${rows.length}`);
});

test("names, letters and the command stay text", async (t) => {
  const name = "</script><img/src=x/onerror=alert(1)>&amp;\"'語";
  write("<b>.fa", `>${name}\nGGATCAAAGATCC\n>other\nACGT\n`);
  const page = await report(t, ["find", "<b>.fa", "--min-arm", "4"]);
  await says(page, ".details", name);
  await says(page, ".origin code", "find '<b>.fa'");
  assert.equal(await page.locator("img, code b").count(), 0);
  assert.match(await figure(page), /&lt;\/script&gt;&lt;img/);

  const text = await report(t, [
    "find",
    "-s",
    "<i>𝔸語</i>--<i>𝔸語</i>",
    "--alphabet",
    "text",
    "--min-arm",
    "8",
  ]);
  assert.equal(await copied(text, "Copy right arm"), "<i>𝔸語</i>");
  assert.equal(await text.locator("pre i, code i").count(), 0);
});

test("a report with no rows says so, and one holds the warnings of its search", async (t) => {
  const page = await report(t, ["find", join(root, "examples/plasmid.gb"), "--min-arm", "500"]);
  await says(page, "h1", "No hits in pTest");
  await says(page, ".notice", "is marked as circular and is searched as linear");
});

test("past 100,000 rows the strongest are kept, and only a few are elements", async (t) => {
  const bases = randomBases(1_200_000);
  write(
    "reads.fa",
    Array.from(
      { length: 12_000 },
      (_, at) => `>read${at}\n${bases.slice(100 * at, 100 * at + 100)}\n`,
    ).join(""),
  );
  const words = ["find", "reads.fa", "--min-arm", "4"];
  const [page, rows] = [await report(t, words), tsv(words)];
  await says(
    page,
    ".notice",
    `keeps the 100,000 strongest of ${rows.length.toLocaleString("en")} hits`,
  );
  await page.getByLabel("Filter by arm").fill(">4");
  await says(
    page,
    ".count",
    `${rows.filter((row) => row.arm > 4).length.toLocaleString("en")} of 100,000`,
  );
  await page.getByLabel("Filter by sequence").fill("read11999");
  await page.getByRole("grid").press("Home");
  assert.match(await page.locator(".overview option:checked").textContent(), /^read11999 /);
  await page.getByLabel("Filter by sequence").fill("");
  assert.ok((await page.locator("*").count()) < 2000);
});
