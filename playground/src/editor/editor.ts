import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
  type ViewUpdate,
} from "@codemirror/view";

import { Latest } from "../latest.ts";
import type { Coord, Language } from "../protocol.ts";
import { Answers, changeOf, pointAt } from "./answers.ts";
import { assistance } from "./assistance.ts";
import { colours, GRAMMARS } from "./colours.ts";
import { hints } from "./hints.ts";

const PLACEHOLDERS: Record<Language, string> = {
  sprd: 'V(0,0): "Hello, world!"',
  ecosl: 'conout(rows(), " rows");',
};

/** Mod-Enter is the page's, and runs the program. */
const KEYS = [...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap].filter(({ key }) => key !== "Mod-Enter");

export interface EditorListener {
  changed(source: string): void;
  /** The cursor has come to this cell's line. */
  pointed(cell: Coord): void;
}

export class Editor {
  readonly #view: EditorView;
  readonly #listener: EditorListener;
  /** The cursor follows the grid, or the grid the cursor, whichever moved last. */
  readonly #following = new Latest();
  readonly #hints = new Compartment();
  #language: Language = "sprd";
  #answers = this.#newAnswers();
  #showsHints = true;

  constructor(parent: HTMLElement, listener: EditorListener) {
    this.#view = new EditorView({ parent, state: EditorState.create({ extensions: EditorView.editable.of(false) }) });
    this.#listener = listener;
  }

  open(language: Language, source: string): void {
    this.#answers.close();
    this.#language = language;
    this.#answers = this.#newAnswers();
    const extensions = [
      assistance(this.#answers),
      lineNumbers(),
      highlightActiveLine(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      drawSelection(),
      bracketMatching(),
      history(),
      keymap.of(KEYS),
      colours,
      GRAMMARS[language],
      placeholder(PLACEHOLDERS[language]),
      this.#hints.of(this.#hintsIfShown()),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of((update) => this.#updated(update)),
    ];
    this.#view.setState(EditorState.create({ doc: source, extensions }));
    this.#view.scrollDOM.scrollTo(0, 0);
  }

  showHints(isShown: boolean): void {
    this.#showsHints = isShown;
    this.#view.dispatch({ effects: this.#hints.reconfigure(this.#hintsIfShown()) });
  }

  /** Rejects with a message for the user. */
  async format(): Promise<void> {
    const replacements = await this.#answers.ask("format", null);
    if (replacements === null) throw new Error("A program with errors cannot be formatted.");
    if (replacements) this.#view.dispatch({ changes: replacements.map((each) => changeOf(this.#view.state.doc, each)) });
  }

  /** Puts the cursor on a cell's line, if it has one. */
  async showCell(cell: Coord): Promise<void> {
    const isCurrent = this.#following.claim();
    const line = (await this.#answers.ask("definition", cell))?.line;
    if (typeof line !== "number" || !isCurrent()) return;
    const { from, to } = this.#view.state.doc.line(line + 1);
    const { head } = this.#view.state.selection.main;
    if (head < from || head > to) this.#view.dispatch({ selection: { anchor: from } });
    // `scrollIntoView` would also scroll the page, away from the grid.
    const { top, bottom } = this.#view.lineBlockAt(from);
    const scroller = this.#view.scrollDOM;
    if (top < scroller.scrollTop || bottom > scroller.scrollTop + scroller.clientHeight - 8) {
      scroller.scrollTop = top - scroller.clientHeight / 2;
    }
  }

  /** What editing a cell in the grid starts with. */
  async entryOf(cell: Coord): Promise<string> {
    return (await this.#answers.ask("definition", cell))?.entry ?? "";
  }

  /** Changes the source as typing into a cell asks. */
  async enter(cell: Coord, entry: string): Promise<void> {
    const text = this.#view.state.doc;
    const replacement = await this.#answers.ask("enter", [...cell, entry]);
    if (replacement) {
      this.#view.dispatch({ changes: changeOf(text, replacement) });
    } else if (text !== this.#view.state.doc) {
      // An earlier entry has changed the text meanwhile.
      await this.enter(cell, entry);
    }
  }

  #newAnswers(): Answers {
    return new Answers(this.#language, () => this.#view.state.doc);
  }

  #hintsIfShown(): Extension {
    return this.#showsHints && this.#language === "sprd" ? hints(this.#answers) : [];
  }

  #updated({ docChanged, state, transactions }: ViewUpdate): void {
    if (docChanged) this.#listener.changed(state.doc.toString());
    const hasMoved = transactions.some((transaction) => transaction.isUserEvent("select"));
    if (this.#language === "sprd" && hasMoved) void this.#pointAtCursor();
  }

  async #pointAtCursor(): Promise<void> {
    const isCurrent = this.#following.claim();
    const { doc, selection } = this.#view.state;
    const cell = await this.#answers.ask("cellAt", pointAt(doc, selection.main.head));
    if (cell && isCurrent()) this.#listener.pointed(cell);
  }
}
