// CodeMirror, with colours, errors, completion and indentation from Osier's own stages.

import { acceptCompletion, autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, insertNewlineKeepIndent } from "@codemirror/commands";
import { invertedEffects, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap, linter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField, Transaction } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Client } from "./client.ts";
import type { Language, Program } from "./osier.ts";
import type { Range } from "./places.ts";

export interface Listener {
  changed(): void;
  /** The cursor or the pointer has come to `offset`. */
  pointed(offset: number): void;
}

/** Marks that are set all at once, and move with the text until the next ones come. */
function layer() {
  const set = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, change) => change.effects.find((it) => it.is(set))?.value ?? marks.map(change.changes),
    provide: (field) => EditorView.decorations.from(field),
  });
  const show = (ranges: (Range & { kind: string })[]) => {
    const mark = ({ from, to, kind }: (typeof ranges)[0]) => Decoration.mark({ class: kind }).range(from, to);
    return set.of(Decoration.set(ranges.filter((it) => it.from < it.to).map(mark)));
  };
  return { field, show };
}

const [colours, pointing] = [layer(), layer()];
const newProgram = StateEffect.define<Language>();
const isNewProgram = (change: Transaction) => change.effects.some((it) => it.is(newProgram));

/** It is part of the editor's state, so that undoing brings it back with its text. */
const languageField = StateField.define<Language>({
  create: () => "scheme",
  update: (language, change) => change.effects.findLast((it) => it.is(newProgram))?.value ?? language,
  provide: (field) => [
    invertedEffects.of((change) => (isNewProgram(change) ? [newProgram.of(change.startState.field(field))] : [])),
    EditorState.languageData.of((state) => (state.field(field) === "cell" ? [] : [{ commentTokens: { line: ";;" } }])),
  ],
});

/** The page's own keys. */
const RUN_AND_STOP = ["Mod-Enter", "Escape"];

export class Editor {
  readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    private readonly tools: Client,
    listener: Listener,
  ) {
    const watch = EditorView.updateListener.of((update) => {
      if (update.docChanged || update.transactions.some(isNewProgram)) {
        this.colour();
        listener.changed();
      } else if (update.selectionSet) listener.pointed(update.state.selection.main.head);
    });
    const mousemove = (event: MouseEvent, view: EditorView) => {
      const offset = view.posAtCoords(event);
      if (offset === null || event.buttons !== 0) return;
      // That is the nearest gap between characters, and the one under the pointer may lie before it.
      const isBefore = offset > view.state.doc.lineAt(offset).from && event.x < (view.coordsAtPos(offset)?.left ?? 0);
      listener.pointed(isBefore ? offset - 1 : offset);
    };
    const extensions = [
      [lineNumbers(), EditorView.lineWrapping, history(), bracketMatching(), languageField],
      [colours.field, pointing.field, watch, this.errors()],
      autocompletion({ override: [this.complete], selectOnOpen: false, interactionDelay: 0 }),
      // Tab is the editor's only while a completion is selected, so it never traps the focus.
      keymap.of([{ key: "Tab", run: acceptCompletion }, { key: "Enter", run: () => this.newLine() }]),
      keymap.of([...defaultKeymap.filter((it) => !RUN_AND_STOP.includes(it.key!)), ...historyKeymap, ...lintKeymap]),
      EditorView.domEventHandlers({ mousemove }),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get program(): Program {
    return { language: this.view.state.field(languageField), text: this.view.state.doc.toString() };
  }

  set program({ language, text }: Program) {
    const { state } = this.view;
    const changes = text === this.program.text ? [] : { from: 0, to: state.doc.length, insert: text };
    const effects = [newProgram.of(language), colours.show([]), pointing.show([]), EditorView.scrollIntoView(0)];
    const annotations = [isolateHistory.of("full"), Transaction.addToHistory.of(state.doc.length > 0)];
    this.view.dispatch({ changes, effects, annotations, selection: { anchor: 0 } }, setDiagnostics(state, []));
  }

  /** Whether an answer about `program` still holds. */
  holds({ language, text }: Program): boolean {
    return language === this.program.language && text === this.program.text;
  }

  mark(range: Range | null, reveal: boolean) {
    const effects: StateEffect<unknown>[] = [pointing.show(range ? [{ ...range, kind: "marked" }] : [])];
    if (range && reveal) effects.push(EditorView.scrollIntoView(range.from));
    this.view.dispatch({ effects });
  }

  select({ from, to }: Range) {
    this.view.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true });
    this.view.focus();
  }

  /** Gives the reason if it cannot. */
  async format(): Promise<string | undefined> {
    const program = this.program;
    const result = await this.tools.ask("format", program);
    if ("error" in result) return result.error;
    if (!this.holds(program) || result.text === program.text) return undefined;
    // Only white space changes, so the cursor goes after as many other characters as it was.
    let before = program.text.slice(0, this.view.state.selection.main.head).replace(/\s/g, "").length;
    let anchor = 0;
    while (before > 0 && anchor < result.text.length) before -= Number(/\S/.test(result.text[anchor++]));
    this.view.dispatch({ changes: { from: 0, to: program.text.length, insert: result.text }, selection: { anchor } });
    return undefined;
  }

  private async colour() {
    const program = this.program;
    const result = await this.tools.ask("highlight", program);
    if ("error" in result || !this.holds(program)) return;
    this.view.dispatch({ effects: colours.show(result.tokens.map((it) => ({ ...it, kind: `token-${it.kind}` }))) });
  }

  private errors(): Extension {
    const check = async () => {
      const result = await this.tools.ask("check", this.program);
      return "error" in result ? [{ from: 0, to: 0, severity: "error" as const, message: result.error }] : result.diagnostics;
    };
    return linter(check, {
      delay: 300,
      needsRefresh: (update) => update.transactions.some(isNewProgram),
    });
  }

  private readonly complete: CompletionSource = async ({ pos, explicit }) => {
    const result = await this.tools.ask("complete", this.program, pos);
    if ("error" in result || (result.word === "" && !explicit)) return null;
    const options = result.options.map(({ label, signatures, text }) => {
      return { label, info: [...signatures, text].join("\n").trim() || undefined };
    });
    return { from: pos - result.word.length, options };
  };

  /** Keeps the last line's indentation at once, and puts it right when the formatter has answered. */
  private newLine(): boolean {
    insertNewlineKeepIndent(this.view);
    const { number, from } = this.view.state.doc.lineAt(this.view.state.selection.main.head);
    const { language, text } = this.program;
    const before = text.slice(0, from);
    this.tools.ask("indent", { language, text: before }, from).then((result) => {
      if ("error" in result || result.column === null || !this.program.text.startsWith(before)) return;
      const to = from + /^[ \t]*/.exec(this.view.state.doc.line(number).text)![0].length;
      const changes = this.view.state.changes({ from, to, insert: " ".repeat(result.column) });
      this.view.dispatch({ changes, selection: this.view.state.selection.map(changes, 1), userEvent: "input.indent" });
    });
    return true;
  }
}
