import assert from "node:assert/strict";
import { readFileSync, truncateSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { armspan, download, fitsWindow, open, randomBases, root, says, write } from "./browser.js";

const PAGE = join(root, "dist/armspan.html");

const search = (page) => page.getByRole("button", { name: "Search" }).click();
const choose = (page, ...files) => page.locator("input[type=file]").setInputFiles(files);
const ask = (page, question) => page.getByRole("radio", { name: question }).check();

/** The command line that the page shows, without the program and the report. */
async function shownWords(page) {
  return (await page.getByLabel("Command line").textContent()).split(" ").slice(1, -2);
}

test("each question finds something in the example, with the bytes of the command", async (t) => {
  const page = await open(t, PAGE);
  await page.getByRole("button", { name: "Try an example" }).click();
  await says(page, "h1", "in example");
  write(
    "pasted.txt",
    await page.getByRole("textbox", { name: "Sequence", exact: true }).inputValue(),
  );
  const compared = new Set();
  for (const radio of await page.getByRole("radio").all()) {
    await radio.check();
    await search(page);
    await says(page, "h1", /^[1-9].* in example/);
    const words = await shownWords(page);
    const formats = await page.getByLabel("Format").locator("option").allTextContents();
    for (const format of compared.has(words[0]) ? ["tsv"] : formats) {
      await page.getByLabel("Format").selectOption(format);
      const { stdout } = armspan(...words, "--format", format);
      assert.equal(
        (await download(page, "Download rows")).toString(),
        stdout,
        `${words} ${format}`,
      );
    }
    compared.add(words[0]);
  }
  const report = await open(t, write("saved.html", await download(page, "Download report")));
  await says(report, "h1", await page.locator("h1").textContent());
});

test("from a server and in a narrow window, it reads a dropped gzip and warns as the command does", async (t) => {
  const server = createServer((_, response) => response.end(readFileSync(PAGE)));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.after(() => server.close());
  const page = await open(t, `http://127.0.0.1:${server.address().port}/`, {
    width: 360,
    height: 700,
  });
  const [name, bytes] = [
    "<b>my plasmid.gb.gz",
    gzipSync(readFileSync(join(root, "examples/plasmid.gb"))),
  ];
  await ask(page, "Repeats in a plasmid");
  await page.evaluate(
    ([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    [name, [...bytes]],
  );
  await page.getByLabel("Circular").selectOption("no");
  await says(
    page,
    ".go code",
    `armspan find '${name}' --kind inverted,direct --min-arm 20 --max-gap inf -o`,
  );
  await search(page);
  await says(page, "h1", "No hits in pTest");
  write(name, bytes);
  const [warning] = armspan("find", name).stderr.split("\n");
  await says(page, ".notice", warning.replace("warning: ", ""));
  await page.getByRole("button", { name: "Set “Circular”" }).click();
  await page.locator(":focus").selectOption("marked");
  await search(page);
  await says(page, "h1", "1 hit in pTest");
  assert.ok(await fitsWindow(page));
});

test("all flags are offered, and bad ones and bad input get the command's errors", async (t) => {
  const page = await open(t, PAGE);
  await page.getByText("All settings").click();
  const offered = await page
    .locator("[id^=flag-]")
    .evaluateAll((all) => all.map(({ id }) => id.slice(5)));
  const flags = [
    ...armspan("find", "--help").stdout.matchAll(/^ {2}(?:-\w,| {3}) --([\w-]+)/gm),
  ].map((flag) => flag[1]);
  const missing = flags.filter((flag) => !offered.includes(flag)).sort();
  assert.deepEqual(missing, [
    "format",
    "help",
    "output",
    "quiet",
    "regions",
    "sequence",
    "threads",
  ]);

  const expectError = async () =>
    says(page, "[role=alert]", armspan(...(await shownWords(page))).stderr.split("\n")[0]);
  await page.getByLabel("Minimum arm").fill("ten");
  await expectError();
  await page.getByLabel("Minimum arm").fill("10");
  await page.getByLabel("Minimum gap").fill("500");
  await expectError();
  await page.getByLabel("Minimum gap").fill("");
  await search(page);
  await says(page, "[role=alert]", "no input");
  await choose(page, write("cut.fa.gz", gzipSync(`>a\n${randomBases(9000)}\n`).subarray(0, 900)));
  await search(page);
  await expectError();
});

test("a long search shows its progress and its warnings, and can be cancelled", async (t) => {
  const page = await open(t, PAGE);
  const long = write("long.fa", `>long\n${randomBases(3_000_000)}\n`);
  await choose(page, join(root, "examples/plasmid.gb"), long);
  await ask(page, "Imperfect inverted repeats");
  await page.getByLabel("Maximum distance").fill("100k");
  await search(page);
  await says(page, ".running", /Searching… \d+%/);
  await says(page, ".notice", "is marked as circular");
  await page.getByRole("button", { name: "Cancel" }).click();
  await says(page, ".notice", "Cancelled");
  await ask(page, "Hairpins");
  await search(page);
  await says(page, "h1", "hits in 2 sequences");
});

test("too much input, and too little memory, get a message", async (t) => {
  const page = await open(t, PAGE);
  const huge = write("huge.fa", "");
  truncateSync(huge, 501e6);
  await choose(page, huge);
  await search(page);
  await says(page, "[role=alert]", "the input has 501 MB, and this page takes 500");

  // Joined gzip members make one sequence of 2.2 Gb.
  const member = gzipSync(Buffer.alloc(1e7, "N"));
  await choose(
    page,
    write("vast.fa.gz", Buffer.concat([gzipSync(">vast\n"), ...Array(220).fill(member)])),
  );
  await search(page);
  await page.getByRole("alert").filter({ hasText: "memory" }).waitFor({ timeout: 120_000 });
});
