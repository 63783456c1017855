import { byId } from "../dom.ts";

const TABS = ["program", "rust"] as const;
type Tab = (typeof TABS)[number];

/** The program, or its Rust. */
export class Tabs {
  #selected: Tab = "program";
  readonly #onSelect: (tab: Tab) => void;

  constructor(onSelect: (tab: Tab) => void) {
    this.#onSelect = onSelect;
    for (const tab of TABS) {
      const other = tab === "program" ? "rust" : "program";
      buttonOf(tab).addEventListener("click", () => this.select(tab));
      buttonOf(tab).addEventListener("keydown", ({ key }) => {
        if (key !== "ArrowLeft" && key !== "ArrowRight") return;
        this.select(other);
        buttonOf(other).focus();
      });
    }
  }

  get selected(): Tab {
    return this.#selected;
  }

  select(selected: Tab): void {
    this.#selected = selected;
    byId("source-panel", HTMLElement).dataset.tab = selected;
    for (const tab of TABS) {
      buttonOf(tab).setAttribute("aria-selected", String(tab === selected));
      buttonOf(tab).tabIndex = tab === selected ? 0 : -1;
    }
    this.#onSelect(selected);
  }
}

function buttonOf(tab: Tab): HTMLButtonElement {
  return byId(`${tab}-tab`, HTMLButtonElement);
}
