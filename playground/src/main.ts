// Connects the parts of the page.

import { byId, download, onClick, onSubmit } from "./dom.ts";
import { Editor } from "./editor/editor.ts";
import { Header } from "./panels/header.ts";
import { InputPanel } from "./panels/input.ts";
import { setUpMenus } from "./panels/menus.ts";
import { OutputPanel } from "./panels/output.ts";
import { RustPanel } from "./panels/rust.ts";
import { ShareDialog } from "./panels/share.ts";
import { Tabs } from "./panels/tabs.ts";
import { Transport } from "./panels/transport.ts";
import type { Coord, Navigation } from "./protocol.ts";
import { EcoslRun } from "./run/ecosl-run.ts";
import { Runner } from "./run/runner.ts";
import { EntryField } from "./sheet/entry.ts";
import { GridView } from "./sheet/grid.ts";
import { Inspector } from "./sheet/inspector.ts";
import { messageOf } from "./words.ts";
import { BLANK, fileStem, SPEEDS, type Work, type Zoom } from "./work/work.ts";
import { Workspace } from "./work/workspace.ts";

const speed = byId("speed", HTMLSelectElement);
const place = byId("place", HTMLInputElement);
const largeOutput = byId("large-output", HTMLInputElement);
const hints = byId("hints", HTMLInputElement);

const header = new Header((title) => workspace.change({ title }));
const notify = (message: string) => header.notify(message);
const workspace: Workspace = new Workspace({ opened, changed, saving: (state) => header.showSaving(state), notify });
const editor = new Editor(byId("editor", HTMLElement), {
  changed: (source) => workspace.change({ source }),
  pointed: (cell) => void runner.sheet?.navigate({ point: cell }),
});
const grid = new GridView({
  scrolled: () => runner.run?.refresh(),
  navigate: (to) => void navigate(to),
  edit: editCell,
  erase: () => void eraseCell(),
});
const entry = new EntryField(editor, () => grid.focus());
const inspector = new Inspector((cell) => void showLine(runner.sheet?.navigate({ point: cell })));
const output = new OutputPanel((line) => runner.sheet?.type(line));
const runner: Runner = new Runner({ grid, inspector, output, transport: new Transport(), notify }, () => workspace.work);
const input = new InputPanel({
  changed: (changes) => workspace.change(changes),
  received: (files) => void workspace.receive(files),
});
const rust = new RustPanel();
const tabs = new Tabs(showRustIfOpen);
const share = new ShareDialog(() => workspace.work);

function opened(work: Work): void {
  entry.cancel();
  header.open(work);
  editor.open(work.language, work.source);
  input.open(work);
  speed.value = String(work.speed);
  largeOutput.checked = work.largeOutput;
  runner.open();
  showZoom(work.zoom);
  showRustIfOpen();
}

function changed(changes: Partial<Work>): void {
  if (changes.files) input.showFiles(workspace.work);
  if (Object.keys(changes).every((field) => field === "title")) return;
  runner.changed();
  showRustIfOpen();
}

function showRustIfOpen(): void {
  if (tabs.selected === "rust") void rust.show(workspace.work);
}

function showZoom(zoom: Zoom): void {
  byId(`zoom-${zoom}`, HTMLInputElement).checked = true;
  grid.setZoom(zoom);
}

async function navigate(to: Navigation): Promise<void> {
  await (runner.sheet ? showLine(runner.sheet.navigate(to)) : runner.run?.navigate(to));
}

async function showLine(selected: Promise<Coord | undefined> | undefined): Promise<void> {
  const cell = await selected;
  if (cell) await editor.showCell(cell);
}

function editCell(typed?: string): void {
  if (runner.sheet) void entry.start(runner.selectedCell(), typed);
}

async function eraseCell(): Promise<void> {
  const cell = await runner.selectedCell();
  if (cell) await editor.enter(cell, "");
}

async function downloadResult(): Promise<void> {
  const name = `${fileStem(workspace.work)}-result.csv`;
  if (runner.run instanceof EcoslRun) download(name, await runner.run.csv());
}

function notifying(task: Promise<void>): void {
  task.catch((error: unknown) => notify(messageOf(error)));
}

function listenToHeader(): void {
  setUpMenus(() => workspace.draftId);
  onClick("share", () => share.open());
  for (const language of ["sprd", "ecosl"] as const) {
    onClick(`new-${language}`, () => workspace.create({ ...BLANK, language }));
  }
  onClick("download-source", () => download(`${fileStem(workspace.work)}.${workspace.work.language}`, workspace.work.source));
}

function listenToToolbars(): void {
  onClick("format", () => notifying(editor.format()));
  hints.addEventListener("change", () => editor.showHints(hints.checked));
  onClick("rewind", () => runner.rewind());
  onClick("back", () => runner.step(-1));
  onClick("step", () => runner.step(1));
  onClick("play", () => runner.toggle("playing"));
  onClick("run", () => runner.toggle("running"));
  onClick("download-csv", () => notifying(downloadResult()));
  onClick("next-change", () => void showLine(runner.sheet?.navigate("nextChange")));
  onClick("edit-cell", () => editCell());
  largeOutput.addEventListener("change", () => workspace.adjust({ largeOutput: largeOutput.checked }));
  speed.append(...SPEEDS.map((ticks) => new Option(`${ticks}/s`, String(ticks))));
  speed.addEventListener("change", () => {
    workspace.adjust({ speed: Number(speed.value) });
    runner.sheet?.setSpeed(workspace.work.speed);
  });
  for (const zoom of ["values", "map"] as const) {
    byId(`zoom-${zoom}`, HTMLInputElement).addEventListener("change", () => {
      workspace.adjust({ zoom });
      showZoom(zoom);
    });
  }
  onSubmit("go-to", () => {
    notify("");
    void navigate({ find: place.value });
    grid.focus();
  });
}

/** A shortcut presses its button, so it does nothing where the button is not shown. */
function listenToShortcuts(): void {
  const withControl: Record<string, string> = { Enter: "run", ",": "back", ".": "step" };
  addEventListener("keydown", (event) => {
    const isPlayKey = event.key === " " && event.target === byId("grid", HTMLElement);
    const id = event.ctrlKey || event.metaKey ? withControl[event.key] : isPlayKey ? "play" : undefined;
    const button = id === undefined ? undefined : byId(id, HTMLButtonElement);
    if (!button?.offsetParent) return;
    event.preventDefault();
    button.click();
  });
}

listenToHeader();
listenToToolbars();
listenToShortcuts();
editor.showHints(hints.checked);
addEventListener("hashchange", () => void workspace.followAddress());
void workspace.followAddress();
