// Drafts and links.

import { readdirSync } from "node:fs";

import { expect } from "@playwright/test";

import { pathOf, read } from "../project.ts";
import { editor, expectOutput, expectState, linkTo, press, replaceSource, test } from "./site.ts";

const printing = (word) => `V(0,0): "${word}"`;
const notice = (page) => page.locator("#notice");

test("a draft outlives a reload, an example, a link and another tab", async ({ page, context }) => {
  await page.goto("#example=hello.sprd");
  await expectState(page, "halted");
  await replaceSource(page, printing("mine"));
  await page.reload();
  await expectOutput(page, "mine");

  await press(page, "Examples");
  await page.getByRole("link", { name: "FizzBuzz" }).click();
  await expect(editor(page)).toContainText("FizzBuzz");
  await page.goto(linkTo({ source: printing("theirs") }));
  await expectOutput(page, "theirs");
  await press(page, "Drafts");
  await page.locator("#drafts a").click();
  await expectOutput(page, "mine");

  const other = await context.newPage();
  await other.goto("");
  await expectOutput(other, "mine");
  await replaceSource(other, printing("second tab"));
  await expect.poll(() => page.evaluate(() => JSON.stringify(localStorage))).toContain("second tab");
  await other.close();
  await replaceSource(page, printing("first tab"));
  await press(page, "Drafts");
  await expect(page.locator("#drafts a")).toHaveCount(2);
  await page.locator("#drafts a").last().click();
  await expectOutput(page, "second tab");
});

test("a shared link opens the program with its input and options", async ({ page, context }) => {
  await page.goto(linkTo({ source: "I(1,0)\nS(1,1): (0,0) <= (1,0) $ 1 '' C + // é😀" }));
  await expectState(page, "waiting for input");
  await page.locator("#input").fill("naïve ");
  await page.locator("#options").fill("--style reference");
  await press(page, "Share");
  await expect(page.locator("#link")).toHaveValue(/#v1=/);
  const other = await context.newPage();
  await other.goto(await page.locator("#link").inputValue());
  await expectOutput(other, "naïve 1.0");
  await expect(editor(other)).toContainText("// é😀");
});

for (const [what, fragment, words] of [
  ["cut short", linkTo({ source: printing("a long word") }).slice(0, -9), "damaged"],
  ["without a program", linkTo({ source: 7 }), "damaged"],
  ["that unpacks to too much", linkTo({ source: " ".repeat(17e6) }), "too large"],
  ["of a later version", "#v2=AAAA", "newer version"],
]) {
  test(`a link ${what} is refused, and what is open stays`, async ({ page }) => {
    const good = linkTo({ source: printing("kept") });
    await page.goto(good);
    await expectOutput(page, "kept");
    await page.evaluate((fragment) => (location.hash = fragment), fragment);
    await expect(notice(page)).toContainText(words);
    await expect(editor(page)).toHaveText(printing("kept"));
    expect(await page.evaluate(() => location.hash)).toBe(good);
  });
}

test("what was asked for earlier never replaces what was opened later", async ({ page }) => {
  await page.goto("#v1=damaged");
  await expect(notice(page)).toContainText("damaged");
  await expectState(page, "playing");

  // The test decides when the example's file comes. It is read at once, so only microtasks follow.
  await page.evaluate(() => {
    const realFetch = fetch;
    const text = async () => 'V(0,0): "late"';
    window.fetch = (name) =>
      name.endsWith("hello.sprd") ? new Promise((resolve) => (window.deliver = () => resolve({ ok: true, text }))) : realFetch(name);
    location.hash = "example=hello.sprd";
  });
  await page.waitForFunction(() => window.deliver !== undefined);
  await page.goto(linkTo({ source: printing("later") }));
  await expectOutput(page, "later");
  await page.evaluate(() => window.deliver());
  await expect(editor(page)).toHaveText(printing("later"));
  await expect(notice(page)).toBeHidden();
});

// Every later release has to open these. Add to them, and change none.
for (const file of readdirSync(pathOf("playground/tests/stored"))) {
  test(`what a release stored opens whole: ${file}`, async ({ page }) => {
    const { fragment, localStorage: items = {}, indexedDB: blobs = {}, shows } = JSON.parse(read(`playground/tests/stored/${file}`));
    await page.goto("icon.svg");
    await page.evaluate(store, { items, blobs });
    await page.goto(fragment);
    await expectOutput(page, shows.output);
    await expect(editor(page)).toHaveText(shows.source);
    for (const field of ["title", "input", "options", "speed"]) await expect(page.locator(`#${field}`)).toHaveValue(shows[field]);
    await expect(page.locator("#grid")).toHaveAttribute("data-zoom", shows.zoom);
  });
}

async function store({ items, blobs }) {
  for (const [key, text] of Object.entries(items)) localStorage.setItem(key, text);
  const opening = indexedDB.open("sprd");
  opening.onupgradeneeded = () => {
    const files = opening.result.createObjectStore("files");
    for (const [key, blob] of Object.entries(blobs)) files.put(Array.isArray(blob) ? Uint8Array.from(blob) : blob, key);
  };
  await new Promise((resolve) => (opening.onsuccess = resolve));
  opening.result.close();
}
