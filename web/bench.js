// Times dist/armspan.html in headless Chromium beside one native thread, and checks their answers:
//
//     node web/bench.js target/release/armspan target/bench/ecoli.fa target/bench/chrX.fa
//
// bench/run.py fetches the genomes. A missed target gives status 3.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";

const [program, ecoli, chrX] = process.argv.slice(2);
const ROUNDS = 5;
const QUESTIONS = { find: "Hairpins", align: "Imperfect inverted", tandem: "Tandem repeats" };

const executablePath =
  process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim();
const browser = await chromium.launch({ executablePath });

async function open(file, question) {
  const page = await browser.newPage();
  page.setDefaultTimeout(300_000);
  await page.goto(new URL("../dist/armspan.html", import.meta.url).href);
  await page.getByRole("radio", { name: question }).check();
  await page.locator("input[type=file]").setInputFiles(file);
  await page.waitForTimeout(600);
  return page;
}

/** Presses a button. Gives the milliseconds until the progress bar is gone, and the longest stall. */
function press(page, name) {
  return page.getByRole("button", { name }).evaluate(
    (button) =>
      new Promise((resolve) => {
        const [bar, start] = [document.querySelector(".running"), performance.now()];
        let [last, stall] = [start, 0];
        const tick = () => {
          stall = Math.max(stall, performance.now() - last);
          last = performance.now();
        };
        const timer = setInterval(tick, 10);
        const observer = new MutationObserver(() => {
          if (!bar.hidden) return;
          tick();
          clearInterval(timer);
          observer.disconnect();
          resolve({ time: last - start, stall });
        });
        observer.observe(bar, { attributes: true });
        button.click();
      }),
  );
}

function native(command, file) {
  const start = performance.now();
  const rows = execFileSync(program, [command, file, "--threads", "1", "-q"], { maxBuffer: 1e9 });
  return { time: performance.now() - start, rows };
}

/** The first search of a fresh page, and the best of some downloads of its rows. */
async function measure(name, command, file, rounds) {
  const page = await open(file, QUESTIONS[command]);
  const first = await press(page, "Search");
  const best = { page: Infinity, native: Infinity };
  for (let round = 0; round < rounds; round++) {
    await page.waitForTimeout(200);
    const saved = page.waitForEvent("download");
    best.page = Math.min(best.page, (await press(page, "Download rows")).time);
    const rows = readFileSync(await (await saved).path());
    const expected = native(command, file);
    best.native = Math.min(best.native, expected.time);
    assert.ok(rows.equals(expected.rows), `the page and the command differ in ${command}`);
  }
  await page.close();
  const ratio = best.page / best.native;
  const times = [best.native, best.page, first.time, first.stall].map(
    (time) => `${time.toFixed(0)} ms`,
  );
  console.log(`| \`${command}\`, ${name} | ${ratio.toFixed(1)} | ${times.join(" | ")} |`);
  if ((file === ecoli && ratio > 3) || first.stall > 100) process.exitCode = 3;
}

console.log("| search | ratio | native | page | first search, with its report | longest stall |");
console.log(`|${" --- |".repeat(6)}`);
for (const command of Object.keys(QUESTIONS)) await measure("*E. coli*", command, ecoli, ROUNDS);
if (chrX) await measure("70 Mb of chrX", "find", chrX, 2);
await browser.close();
