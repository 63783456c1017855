// The label of each cell, after the addresses that name it.

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, WidgetType } from "@codemirror/view";

import { element } from "../dom.ts";
import { type Answers, offsetOf, pointAt } from "./answers.ts";

/** Milliseconds after the last key or scroll. */
const DELAY = 150;

class Hint extends WidgetType {
  readonly label: string;

  constructor(label: string) {
    super();
    this.label = label;
  }

  override eq(other: Hint): boolean {
    return other.label === this.label;
  }

  /** The style sheet shows the label, so that it is no part of the editor's text. */
  toDOM(): HTMLElement {
    const hint = element("span", "hint");
    hint.dataset.label = this.label;
    return hint;
  }
}

const setHints = StateEffect.define<DecorationSet>();

const shownHints = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (hints, { effects, changes }) => effects.find((effect) => effect.is(setHints))?.value ?? hints.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export function hints(answers: Answers): Extension {
  const refresh = async (view: EditorView) => {
    const text = view.state.doc;
    const found = await answers.ask("hints", [pointAt(text, view.viewport.from), pointAt(text, view.viewport.to)]);
    if (!found) return;
    const widgets = found.map(({ at, label }) =>
      Decoration.widget({ widget: new Hint(label), side: 1 }).range(offsetOf(text, at)),
    );
    view.dispatch({ effects: setHints.of(Decoration.set(widgets, true)) });
  };
  const refresher = ViewPlugin.define((view) => {
    let timer = setTimeout(() => void refresh(view));
    return {
      update: ({ docChanged, viewportMoved }) => {
        if (!docChanged && !viewportMoved) return;
        clearTimeout(timer);
        timer = setTimeout(() => void refresh(view), DELAY);
      },
      destroy: () => clearTimeout(timer),
    };
  });
  return [shownHints, refresher];
}
