// The editor, and the Rust tab.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";

import { expect } from "@playwright/test";

import { read } from "../project.ts";
import { cell, downloaded, editor, expectOutput, expectState, linkTo, press, replaceSource, test } from "./site.ts";

/** An answer that comes late can move the text from under the pointer, so the pointer tries again. */
async function expectTooltip(page, target, text) {
  await expect(async () => {
    await page.mouse.move(0, 0);
    await target.hover({ timeout: 10_000 });
    await expect(page.locator(".cm-tooltip-hover")).toContainText(text, { timeout: 10_000 });
  }).toPass();
}

test("the editor reports, explains, completes and formats", async ({ page }) => {
  await page.goto(linkTo({ source: "V(1,0):   6 // width\nS(1,1): (0,0) <= (1,0) $ 2 >=" }));
  await expectState(page, "not run");
  await expectTooltip(page, page.locator(".cm-lintRange-error"), "≥");
  await press(page, "Format");
  await expect(page.locator("#notice")).toContainText("cannot be formatted");

  await replaceSource(page, "V(1,0):   6 // width\nS(1,1): (0,0) <= 7 wid");
  await page.keyboard.press("Control+Space");
  await page.getByRole("option", { name: "width" }).first().click();
  await page.keyboard.insertText(" *");
  await expectOutput(page, "42");
  await expect(page.locator(".hint")).toHaveAttribute("data-label", "width");
  await expectTooltip(page, editor(page).getByText("(1,0)", { exact: true }), "Type: number");

  await press(page, "Format");
  await expect.poll(() => page.locator("#editor .cm-line").first().textContent()).toMatch(/^V\(1,0\): 6 +\/\/ width$/);
});

test("markup in a program, a label, a title and the output stays text", async ({ page }) => {
  const markup = "<img src=x onerror=alert(1)>";
  const source = `V(1,0): "${markup}" // ${markup}\nS(1,1): (0,0) <= (1,0) $`;
  await page.goto(linkTo({ source, title: markup }));
  await expectOutput(page, markup);
  await expect(cell(page, "1,0")).toContainText("<img src=x");
  await expect(page.locator("#cell-name")).toContainText("<img src=x");
  await expectTooltip(page, editor(page).getByText("(1,0)", { exact: true }), `(1,0) ${markup}`);
  await expect(page.locator('img[src="x"]')).toHaveCount(0);

  await page.locator("#options").fill("--strict");
  await press(page, "Drafts");
  await expect(page.locator("#drafts")).toContainText(markup);
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
});

test("the Rust tab shows a file that rustc builds", async ({ page }, testInfo) => {
  await page.goto("#example=fizzbuzz.sprd");
  await expect(editor(page)).toContainText("FizzBuzz");
  await page.getByRole("tab", { name: "Rust" }).click();
  await expect(page.locator("#listing")).toContainText("mod program");
  const { name, bytes } = await downloaded(page, "Download .rs");
  expect(name).toBe("fizzbuzz.rs");
  await page.close();

  const [file, executable] = [name, "fizzbuzz"].map((name) => testInfo.outputPath(name));
  writeFileSync(file, bytes);
  execFileSync("rustc", [file, "-o", executable]);
  expect(execFileSync(executable, { encoding: "utf8" })).toBe(read("examples/fizzbuzz.out"));
});
