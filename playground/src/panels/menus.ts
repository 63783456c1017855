// The menus of examples and of drafts. Their entries are links, which the workspace follows.

import { button, byId, element } from "../dom.ts";
import { deleteDraft, listDrafts, type Summary } from "../work/drafts.ts";
import { EXAMPLES, languageOf } from "../work/examples.ts";

export const LANGUAGE_NAMES = { sprd: "SPREADSHEET", ecosl: "EcoSL" };

export function setUpMenus(openDraftId: () => string | undefined): void {
  for (const { file, title, about } of EXAMPLES) {
    const list = byId(`${languageOf(file) ?? ""}-examples`, HTMLElement);
    list.append(element("li", "", entry(`example=${file}`, title, about)));
  }
  const drafts = byId("drafts-menu", HTMLElement);
  drafts.addEventListener("beforetoggle", () => showDrafts(openDraftId()));
  for (const menu of [drafts, byId("examples-menu", HTMLElement)]) {
    menu.addEventListener("click", ({ target }) => {
      if (target instanceof Element && target.closest("a, .closes")) menu.hidePopover();
    });
  }
}

function entry(fragment: string, title: string, about: string): HTMLElement {
  const link = element("a", "", element("span", "name", title), element("small", "", about));
  link.href = `#${fragment}`;
  return link;
}

function showDrafts(openId: string | undefined): void {
  byId("drafts", HTMLElement).replaceChildren(...listDrafts().map((draft) => draftItem(draft, draft.id === openId)));
}

function draftItem({ id, title, language, saved }: Summary, isOpen: boolean): HTMLElement {
  const when = new Date(saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const item = element("li", "", entry(`draft=${id}`, title, `${LANGUAGE_NAMES[language]} · ${when}`));
  const deleteIfSure = () => {
    if (!confirm(`Delete the draft “${title}”?`)) return;
    item.remove();
    // At worst its files stay behind, unseen.
    deleteDraft(id).catch(() => undefined);
  };
  const remove = button("quiet", deleteIfSure, "Delete");
  remove.setAttribute("aria-label", `Delete ${title}`);
  item.append(isOpen ? element("small", "open", "open") : remove);
  return item;
}
