// The panel that shows a stage, and ties its nodes to the editor's text.

import { draw, html } from "./drawing.ts";
import type { Editor } from "./editor.ts";
import type { Failure } from "./osier.ts";
import type { Node, Outline, Stage } from "./outline.ts";

export class StageView {
  private nodes: Node[] = [];
  private elements: Element[] = [];
  private current = -1;

  constructor(
    private readonly panel: HTMLElement,
    private readonly editor: Editor,
  ) {
    const target = (event: Event) => this.elements.indexOf((event.target as Element).closest(".node")!);
    panel.addEventListener("pointerover", (event) => this.point(target(event), "editor"));
    panel.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.point(-1, "editor"));
    panel.addEventListener("dblclick", () => this.edit());
    panel.addEventListener("keydown", (event) => this.press(event));
  }

  show(stage: Stage, result: Outline | Failure) {
    this.forget();
    this.panel.className = stage;
    if ("error" in result) return this.panel.replaceChildren(html("pre", "error", result.error));
    const { roots, elements } = draw(stage, result.nodes);
    [this.nodes, this.elements] = [result.nodes, elements];
    for (const [index, { depth, kind, label, role }] of result.nodes.entries()) {
      Object.assign(elements[index], { id: `node-${index}`, role: "treeitem", ariaLevel: String(depth + 1) });
      elements[index].ariaLabel = `${role} ${kind} ${label}`.trim();
    }
    const note = result.isCut ? [html("p", "note", "Only a part is shown. The osier command dumps it all.")] : [];
    const isFirst = !this.panel.querySelector(".node");
    this.panel.replaceChildren(...note, ...roots);
    // The root of a wide tree would be out of sight. Later pictures keep the place that the user chose.
    if (isFirst && stage === "trees") elements[0]?.scrollIntoView({ block: "nearest", inline: "center" });
  }

  /** The text has changed. The picture stays until the next one comes, but points at nothing. */
  forget() {
    this.point(-1, "editor");
    [this.nodes, this.elements] = [[], []];
  }

  /** Marks the smallest node that holds `offset`, and of those the deepest. */
  pointAt(offset: number) {
    let [best, least] = [-1, Infinity];
    for (const [index, { range }] of this.nodes.entries()) {
      if (range && range.from <= offset && offset < range.to && range.to - range.from <= least) {
        [best, least] = [index, range.to - range.from];
      }
    }
    this.point(best, "panel");
  }

  /** `reveal` says what to scroll, which is never what the pointer is over. */
  private point(index: number, reveal: "editor" | "panel" | "both") {
    if (index === this.current) return;
    this.elements[this.current]?.classList.remove("marked");
    this.current = index;
    const element: Element | undefined = this.elements[index];
    element?.classList.add("marked");
    this.panel.setAttribute("aria-activedescendant", element?.id ?? "");
    if (reveal !== "editor") element?.scrollIntoView({ block: "nearest", inline: "nearest" });
    // This may be called as the editor updates, when it takes no changes.
    queueMicrotask(() => this.editor.mark(this.nodes[this.current]?.range ?? null, reveal !== "panel"));
  }

  private edit() {
    const range = this.nodes[this.current]?.range;
    if (range) this.editor.select(range);
  }

  private press(event: KeyboardEvent) {
    const [next, previous, last] = [this.current + 1, this.current - 1, this.nodes.length - 1];
    const moves = { ArrowDown: next, ArrowRight: next, ArrowUp: previous, ArrowLeft: previous, Home: 0, End: last };
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Enter") this.edit();
    else if (event.key in moves) this.point(Math.min(Math.max(moves[event.key as keyof typeof moves], 0), last), "both");
    else return;
    event.preventDefault();
  }
}
