import { expect } from "@playwright/test";

import { cell, downloaded, editor, expectOutput, expectState, linkTo, press, replaceSource, test } from "./site.ts";

test("a dropped file is shown, worked on, drawn, downloaded, and kept over a reload", async ({ page }) => {
  await page.goto("#example=hello.sprd");
  await expectState(page, "halted");
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["\ufeffitem;price\n<b>thé</b>;1,5\njam;3\n"], "prices.csv"));
    return transfer;
  });
  await editor(page).dispatchEvent("drop", { dataTransfer });
  await expectOutput(page, "3 rows, 2 columns\n");
  await expect(cell(page, "1,2")).toHaveText("<b>thé</b>");

  await replaceSource(page, 'p = column("price"); scale(p, 3); conout(sum(p)); linegraph(column("item"), p);');
  await expectOutput(page, "13.5\n");
  await expect(page.getByAltText("Graph 1")).toHaveJSProperty("naturalWidth", 960);
  const { bytes } = await downloaded(page, "Download CSV");
  expect(bytes.toString()).toBe("\ufeffitem;price\n<b>thé</b>;4,5\njam;9\n");

  await expect(page.locator("#saving")).toHaveText("Saved");
  await page.reload();
  await expectOutput(page, "13.5\n");

  // A link holds the file only on request.
  await press(page, "Share");
  await expect(page.locator("#link")).toHaveValue(/#v1=/);
  const withoutFile = await page.locator("#link").inputValue();
  await page.getByLabel("Put the CSV files in the link too").check();
  await expect.poll(async () => (await page.locator("#link").inputValue()).length).toBeGreaterThan(withoutFile.length);
  const withFile = await page.locator("#link").inputValue();
  await page.goto(withoutFile);
  await expect(page.locator("#messages")).toContainText("price");
  await expect(page.locator("#files li")).toHaveCount(0);
  await page.goto(withFile);
  await expectOutput(page, "13.5\n");
});

test("an endless loop shows its output and stops, and endless recursion is an error", async ({ page }) => {
  await page.goto(linkTo({ language: "ecosl", source: 'conout("started"); while (true) n += 1;' }));
  await expectOutput(page, "started\n");
  await press(page, "Stop");
  await expectState(page, "stopped");

  await page.locator("#chooser").setInputFiles({ name: "a.csv", mimeType: "text/csv", buffer: Buffer.from("k\n7\n") });
  await replaceSource(page, "func f(n) { return 1 + f(n); } f(1);");
  await expect(page.locator("#messages")).toContainText(/browser's stack|limit of 10000/);
  await expect(cell(page, "1,2")).toHaveText("7");
});
