// A stage's nodes as elements. A program's text only ever becomes text nodes.

import type { Node, Stage } from "./outline.ts";

/** What to show, and within it the element of each node. */
export interface Drawing {
  roots: Element[];
  elements: Element[];
}

export function draw(stage: Stage, nodes: Node[]): Drawing {
  return stage === "trees" ? trees(nodes) : boxes(nodes, stage === "data");
}

export function html(tag: string, className: string, ...children: (string | Element)[]): HTMLElement {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

function svg(tag: string, attributes: Record<string, string | number>, ...children: (string | Element)[]): Element {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** A box for each node. The style sheet makes a row of tokens of them, or a table of instructions. */
function boxes(nodes: Node[], areNested: boolean): Drawing {
  const [roots, open]: Element[][] = [[], []];
  const elements = nodes.map(({ depth, kind, label, role }) => {
    const parts = [html("span", "role", role), html("span", "kind", kind), html("span", `label token-${kind}`, label)];
    const element = html("div", depth === 0 ? "node root" : "node", ...parts.filter((it) => it.textContent));
    if (areNested && depth > 0) open[depth - 1].append(element);
    else roots.push(element);
    return (open[depth] = element);
  });
  return { roots, elements };
}

/** In pixels. The labels are monospaced, so none has to be measured. */
const [CHARACTER, PADDING, GAP, HEIGHT, LEVEL] = [7.3, 14, 8, 36, 62];

/** A picture for each top-level form. */
function trees(nodes: Node[]): Drawing {
  const starts = nodes.flatMap((node, index) => (node.depth === 0 ? [index] : []));
  const drawings = starts.map((start, index) => tree(nodes.slice(start, starts[index + 1])));
  return { roots: drawings.flatMap((it) => it.roots), elements: drawings.flatMap((it) => it.elements) };
}

/** Where the nodes of a subtree lie, across, from its root: the outer edges at each of its levels. */
type Contour = { left: number; right: number }[];

/** As Reingold and Tilford do: each subtree goes as near its elder siblings as their contours allow. */
function layOut(nodes: Node[], widths: number[], parents: number[]): { xs: number[]; contour: Contour } {
  const xs = nodes.map(() => 0);
  const children = nodes.map((): number[] => []);
  parents.forEach((parent, index) => children[parent]?.push(index));
  const contours: Contour[] = [];
  for (let index = nodes.length - 1; index >= 0; index--) {
    const below: Contour = [];
    for (const child of children[index]) {
      const clearances = contours[child].map((edges, level) => (below[level]?.right ?? -Infinity) + GAP - edges.left);
      const x = (xs[child] = Math.max(0, ...clearances));
      for (const [level, { left, right }] of contours[child].entries()) {
        below[level] = { left: below[level]?.left ?? left + x, right: right + x };
      }
    }
    const middle = (xs[children[index].at(-1) ?? index] ?? 0) / 2;
    for (const child of children[index]) xs[child] -= middle;
    const centred = below.map(({ left, right }) => ({ left: left - middle, right: right - middle }));
    contours[index] = [{ left: -widths[index] / 2, right: widths[index] / 2 }, ...centred];
  }
  xs[0] = GAP - Math.min(...contours[0].map((it) => it.left));
  for (let index = 1; index < nodes.length; index++) xs[index] += xs[parents[index]];
  return { xs, contour: contours[0] };
}

function tree(nodes: Node[]): Drawing {
  const widths = nodes.map(({ kind, label }) => Math.max(kind.length * 0.85, label.length) * CHARACTER + PADDING);
  const open: number[] = [];
  const parents = nodes.map(({ depth }, index) => ((open[depth] = index), open[depth - 1] ?? -1));
  const { xs, contour } = layOut(nodes, widths, parents);
  const [edges, roles]: Element[][] = [[], []];
  const elements = nodes.map(({ depth, kind, label, role }, index) => {
    const [x, y, width] = [xs[index], GAP + depth * LEVEL, widths[index]];
    if (depth > 0) {
      const [above, between] = [xs[parents[index]], y - (LEVEL - HEIGHT) / 2];
      edges.push(svg("path", { d: `M${above} ${y - LEVEL + HEIGHT}V${between}H${x}V${y}` }));
      if (role) roles.push(svg("text", { class: "role", x: x + 4, y: y - 3 }, role));
    }
    return svg(
      "g",
      { class: "node", "data-kind": kind },
      svg("rect", { x: x - width / 2, y, width, height: HEIGHT, rx: 6 }),
      svg("text", { class: label ? "kind" : "label", x, y: y + (label ? 13 : 22) }, kind),
      svg("text", { class: "label", x, y: y + 28 }, label),
    );
  });
  const width = xs[0] + Math.max(...contour.map((it) => it.right)) + GAP;
  const size = { width, height: contour.length * LEVEL, role: "none" };
  return { roots: [svg("svg", size, ...edges, ...roles, ...elements)], elements };
}
