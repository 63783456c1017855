// The grid, and the run that it shows.

import { expect } from "@playwright/test";

import { read } from "../project.ts";
import { cell, editor, expectOutput, expectState, expectTick, expectTickBeyond, linkTo, openPaused, press, test } from "./site.ts";

test("the first screen plays Life, and loads neither EcoSL nor the generator", async ({ page, requests }) => {
  await page.goto("");
  await expectState(page, "playing");
  await expectTickBeyond(page, 3);
  await expect(editor(page)).toContainText("Conway's Life");
  await expect(page.locator(".cell.literal").first()).toBeAttached();
  expect(requests.filter((it) => it.endsWith(".wasm")).map((it) => it.split("/").pop())).toEqual(["sheet.wasm"]);

  await press(page, "Examples");
  await page.getByRole("link", { name: "Hello" }).click();
  await expectOutput(page, "Hello, world!\n");
});

test("a program is stepped, inspected, edited in the grid and run to its end", async ({ page }) => {
  await openPaused(page, "#example=fizzbuzz.sprd");
  for (let times = 0; times < 3; times++) await press(page, "Step");
  await expectTick(page, 3);
  await expectOutput(page, "1\n2\nFizz\n");
  await press(page, "Step back");
  await expectOutput(page, "1\n2\n");
  await expect(page.locator(".cell.changed")).toHaveText(["3"]);
  await expect(cell(page, "3,2")).toHaveAttribute("data-label", "word");

  await cell(page, "2,3").click();
  await expect(page.locator(".cm-activeLine")).toContainText("S(2,3)");
  await expect(page.locator("#facts")).toContainText("writes 4 to (1,1)");
  await expect(cell(page, "1,1")).toHaveClass(/written/);
  await expect(cell(page, "2,1")).toHaveClass(/read/);

  await editor(page).getByText("V(2,2)").click();
  await expect(page.locator("#cell-name")).toContainText("(2,2)");

  await press(page, "Run");
  await expectState(page, "halted");
  await expectOutput(page, read("examples/fizzbuzz.out"));
  await press(page, "Step back");
  await expectTick(page, 99);

  await cell(page, "2,1").dblclick();
  await expect(page.locator("#entry")).toHaveValue("100");
  await page.locator("#entry").fill("2 3 +");
  await page.keyboard.press("Enter");
  await expect(editor(page)).toContainText(/V\(2,1\): 2 3 \+ +\/\/ last/);
  await expectOutput(page, "1\n2\nFizz\n4\nBuzz\n");
});

test("the keyboard alone will do, at a phone's width and in the dark", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await page.emulateMedia({ colorScheme: "dark" });
  await openPaused(page, linkTo({ source: "V(1,0): 0 // n\nS(1,1): (1,0) <= (1,0) $ 1 +\n" }));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(13, 17, 19)");

  // The editor is no trap: Tab leads through it to the grid.
  await editor(page).focus();
  const isInGrid = () => page.evaluate(() => document.activeElement.id === "grid");
  for (let times = 0; times < 20 && !(await isInGrid()); times++) await page.keyboard.press("Tab");
  await expect(page.locator("#grid")).toBeFocused();
  await page.keyboard.press("Control+.");
  await expectTick(page, 1);
  await page.keyboard.press("ArrowRight");
  await page.keyboard.type("42\n");
  await expect(editor(page)).toContainText("V(2,0): 42");
  await expect(cell(page, "2,0")).toHaveText("42");
  await page.keyboard.press("Space");
  await expectTickBeyond(page, 2);

  await page.getByRole("button", { name: "Switch between light and dark" }).press("Enter");
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(241, 243, 242)");
});

test("a program asks for its lines, unless they are prepared", async ({ page }) => {
  await page.goto("#example=guess.sprd");
  await expectState(page, "waiting for input");
  await page.locator("#line").fill("50");
  await page.keyboard.press("Enter");
  await expect(page.locator("#output")).toContainText("Lower.");
  await press(page, "End input");
  await expect(page.locator("#output")).toContainText("It was 37.");

  await page.getByRole("textbox", { name: "Input", exact: true }).fill(read("examples/guess.in"));
  await expectOutput(page, read("examples/guess.out"));
});

test("of 100,000 cells only those in view are drawn, and far ones are near", async ({ page }) => {
  const lines = Array.from({ length: 100_000 }, (_, y) => `V(1,${y + 1}): @ (0,1) - $ 0 C 1 +`);
  const source = `${lines.join("\n")}\nV(9000000000,-7000000000): "far" // outpost\n`;
  await page.goto(linkTo({ source }));
  await expect(cell(page, "9000000000,-7000000000")).toHaveText('"far"');

  await page.locator("#place").fill("1,100000");
  await page.keyboard.press("Enter");
  await expect(cell(page, "1,100000")).toBeInViewport();
  await expect(cell(page, "1,100000")).toHaveText("100000");
  await expect(page.locator(".cm-activeLine")).toContainText("V(1,100000)");
  expect(await page.locator(".cell").count()).toBeLessThan(100);

  await page.locator("#place").fill("outpost");
  await page.keyboard.press("Enter");
  await expect(cell(page, "9000000000,-7000000000")).toBeInViewport();

  // It is too long for localStorage.
  await page.locator("#title").fill("Large");
  await expect(page.locator("#saving")).toHaveText("Saved");
  await page.reload();
  await expect(page.locator("#figures")).toContainText("100,001 cells");
});

test("endless output can be stopped, and limits give the command line's messages", async ({ page }) => {
  await openPaused(page, linkTo({ source: 'V(1,0): 0\nS(1,1): (1,0) <= (1,0) $ 1 +\nS(1,2): (0,0) <= "more\\n" 99 *' }));
  await press(page, "Run");
  await expectTickBeyond(page, 5000);
  await press(page, "Stop");
  await expectState(page, "paused");
  await expect(page.locator("#dropped")).toContainText("MB are not shown");

  await page.locator("#options").fill("--max-ticks 7");
  await expect(page.locator("#messages")).toContainText(/7 ticks.*--max-ticks/s);
  await page.locator("#options").fill("--max-tick 7");
  await expect(page.locator("#messages")).toHaveText("error: unexpected argument '--max-tick'");
  await expect(page.locator("#notice")).toBeHidden();
});

test("a memory hog meets the limit", async ({ page }) => {
  const source = 'V(1,0): 2\nS(1,1): (1,0) <= (1,0) $ 1 +\nS(1,2): (1,0) $ 5 T <= "x" 5e7 *';
  await page.goto(linkTo({ source, speed: 60 }));
  await expect(page.locator("#messages")).toContainText("--max-memory");
});
