// The generated Rust, to be read. This module is loaded with the first look at it.

import { rust } from "@codemirror/lang-rust";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";

import { colours } from "./colours.ts";

export function showListing(parent: HTMLElement, code: string): void {
  const extensions = [
    lineNumbers(),
    keymap.of(searchKeymap),
    colours,
    rust(),
    EditorState.readOnly.of(true),
    EditorView.contentAttributes.of({ "aria-label": "Generated Rust" }),
  ];
  const view = EditorView.findFromDOM(parent) ?? new EditorView({ parent });
  view.setState(EditorState.create({ doc: code, extensions }));
}
