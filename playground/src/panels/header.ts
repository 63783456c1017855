// The work's name, whether it is saved, notices, and the choice of light or dark.

import { byId, onClick, setText } from "../dom.ts";
import type { Work } from "../work/work.ts";
import type { SavingState } from "../work/workspace.ts";
import { LANGUAGE_NAMES } from "./menus.ts";

const THEME_KEY = "sprd.theme";
const SAVING_WORDS: Record<SavingState, string> = { original: "", saving: "Saving", saved: "Saved", unsaved: "Not saved" };

export class Header {
  readonly #title = byId("title", HTMLInputElement);
  readonly #saving = byId("saving", HTMLElement);
  #isAtRisk = false;

  constructor(renamed: (title: string) => void) {
    this.#title.addEventListener("input", () => renamed(this.#title.value));
    onClick("dismiss", () => this.notify(""));
    onClick("theme", () => setTheme(isDark() ? "light" : "dark"));
    try {
      document.documentElement.dataset.theme = localStorage.getItem(THEME_KEY) ?? "";
    } catch {
      // Without storage, the system's choice stands.
    }
    addEventListener("beforeunload", (event) => {
      if (this.#isAtRisk) event.preventDefault();
    });
  }

  open({ title, language }: Work): void {
    this.#title.value = title;
    setText(byId("program-tab", HTMLElement), LANGUAGE_NAMES[language]);
    document.body.dataset.language = language;
    byId("place", HTMLInputElement).placeholder = language === "sprd" ? "Go to x,y or label" : "Go to row:column";
  }

  showSaving(state: SavingState): void {
    this.#isAtRisk = state === "saving" || state === "unsaved";
    this.#saving.dataset.state = state;
    setText(this.#saving, SAVING_WORDS[state]);
  }

  /** No message takes the notice away. */
  notify(message: string): void {
    setText(byId("notice-text", HTMLElement), message);
    byId("notice", HTMLElement).hidden = message === "";
  }
}

function isDark(): boolean {
  const { theme } = document.documentElement.dataset;
  return theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
}

function setTheme(theme: "light" | "dark"): void {
  document.documentElement.dataset.theme = theme;
  try {
    localStorage.setItem(THEME_KEY, theme);
  } catch {
    // It then lasts until the page is closed.
  }
}
