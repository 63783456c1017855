// The built site, served from a sub-path by a server that knows nothing of WebAssembly, and ways to use it.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { deflateSync } from "node:zlib";

import { test as base, expect } from "@playwright/test";

import { pathOf } from "../project.ts";

const SUB_PATH = "/some/where/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

async function serve(request, response) {
  const name = new URL(request.url, "http://site").pathname.replace(SUB_PATH, "") || "index.html";
  const content = name.startsWith("/") ? null : await readFile(pathOf(`playground/dist/${name}`)).catch(() => null);
  response.writeHead(content ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" });
  response.end(content);
}

export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern.
    async ({}, use) => {
      const server = createServer(serve);
      await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
      await use(`http://127.0.0.1:${server.address().port}${SUB_PATH}`);
      server.closeAllConnections();
      server.close();
    },
    { scope: "worker" },
  ],
  baseURL: ({ site }, use) => use(site),

  /** Every test also checks that nothing throws, and that the page only gets its own files. */
  requests: [
    async ({ context, site }, use) => {
      const requests = [];
      const errors = [];
      context.on("request", (request) => requests.push(`${request.method()} ${request.url()}`));
      context.on("weberror", (error) => errors.push(error.error().stack));
      await use(requests);
      expect(errors).toEqual([]);
      expect(requests.filter((it) => !it.startsWith(`GET ${site}`) && !/^GET (blob|data):/.test(it))).toEqual([]);
    },
    { auto: true },
  ],
});

export const linkTo = (fields) => `#v1=${deflateSync(JSON.stringify({ language: "sprd", ...fields })).toString("base64url")}`;

export const cell = (page, at) => page.locator(`.cell[data-at="${at}"]`);
export const editor = (page) => page.getByRole("textbox", { name: "Program", exact: true });
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const expectState = (page, state) => expect(page.locator("#state")).toHaveText(state);
export const expectTick = (page, tick) => expect(page.locator("#figures")).toContainText(`tick ${tick} ·`);
export const expectOutput = (page, text) => expect.poll(() => page.locator("#output").textContent()).toBe(text);

export async function expectTickBeyond(page, least) {
  const tick = async () => Number(/tick ([\d,]+)/.exec(await page.locator("#figures").textContent())?.[1].replaceAll(",", ""));
  await expect.poll(tick).toBeGreaterThan(least);
}

/** Opens a program that plays for long, and takes it back to its start. */
export async function openPaused(page, fragment) {
  await page.goto(fragment);
  await expect(page.locator("#figures")).toContainText("tick");
  await press(page, "Back to the start");
  await expectState(page, "paused");
  await expectTick(page, 0);
}

export async function replaceSource(page, source) {
  await editor(page).press("ControlOrMeta+a");
  await page.keyboard.insertText(source);
  // The editor may take until its next frame to notice. Then the draft is saved at once.
  const savedSources = () => Object.values(localStorage).map((draft) => JSON.parse(draft).source);
  await expect.poll(() => page.evaluate(savedSources)).toContain(source);
  await expect(page).toHaveURL(/#draft=/);
}

export async function downloaded(page, buttonName) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, buttonName)]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}
