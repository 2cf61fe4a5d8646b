// Each stage's dump as one shape, a flat list of nodes, so that no depth of nesting needs recursion.

import type { Answers, Datum, Span, Tree, Variable } from "./osier.ts";
import type { Places, Range } from "./places.ts";

export type Stage = "tokens" | "data" | "trees" | "bytecode";

/** Its children follow it, one level deeper. */
export interface Node {
  depth: number;
  kind: string;
  label: string;
  /** What it is to its parent, or an instruction's number. */
  role: string;
  range: Range | null;
}

export interface Outline {
  nodes: Node[];
  isCut: boolean;
}

/** More would make the page slow. */
const MOST_NODES = 3000;
const MOST_DEPTH = 100;
const LONGEST_LABEL = 48;

type Entry = Omit<Node, "range"> & { span: Span | null };

export function outline(dump: Answers[Stage], places: Places): Outline {
  const nodes: Node[] = [];
  let isCut = false;
  for (const { span, label, ...rest } of entries(dump)) {
    if (nodes.length === MOST_NODES) return { nodes, isCut: true };
    if (rest.depth > MOST_DEPTH) isCut = true;
    else nodes.push({ ...rest, label: shorten(label), range: places.own(span) });
  }
  return { nodes, isCut };
}

function shorten(label: string): string {
  return label.length > LONGEST_LABEL ? label.slice(0, LONGEST_LABEL).toWellFormed() + "…" : label;
}

function* entries(dump: Answers[Stage]): Generator<Entry> {
  if ("tokens" in dump) {
    for (const { kind, text, span } of dump.tokens) {
      if (kind !== "whitespace") yield { depth: 0, kind, label: text, role: "", span };
    }
  } else if ("data" in dump) {
    const parts = (it: Datum) => [...(it.items ?? []), ...[it.tail, it.datum].filter((part) => part !== undefined)];
    for (const [datum, depth] of walk(dump.data, parts)) {
      yield { depth, kind: datum.kind, label: datumLabel(datum), role: "", span: datum.span };
    }
  } else if ("trees" in dump) {
    for (const [tree, depth] of walk(dump.trees, (it) => it.children)) {
      const role = ["test", "then", "else"].includes(tree.role) ? tree.role : "";
      yield { depth, kind: tree.kind, label: treeLabel(tree), role, span: tree.span };
    }
  } else {
    for (const form of dump.forms) {
      for (const [index, { name, span, instructions }] of form.procedures.entries()) {
        yield { depth: 0, kind: index === 0 ? "top level" : "procedure", label: name ?? (index === 0 ? "" : "lambda"), role: "", span };
        for (const [number, { op, operands, span }] of instructions.entries()) {
          yield { depth: 1, kind: op, label: operands.join(" "), role: String(number), span };
        }
      }
    }
  }
}

function* walk<T>(roots: T[], children: (node: T) => T[]): Generator<[T, number]> {
  const open = [roots.values()];
  while (open.length > 0) {
    const next = open.at(-1)!.next();
    if (next.done) open.pop();
    else {
      yield [next.value, open.length - 1];
      open.push(children(next.value).values());
    }
  }
}

function datumLabel({ kind, value, label }: Datum): string {
  if (kind === "string") return JSON.stringify(value);
  if (kind === "character") return `#\\${characterName(value as string)}`;
  return Array.isArray(value) ? value.join(" ") : String(value ?? label ?? "");
}

function characterName(character: string): string {
  const name = { " ": "space", "\n": "newline", "\t": "tab" }[character];
  return name ?? (/[\p{C}\s]/u.test(character) ? `x${character.codePointAt(0)!.toString(16)}` : character);
}

function treeLabel({ datum, name, variable, params, rest, library }: Tree): string {
  const spell = (it: Variable) => ("local" in it ? `${it.local}#${it.id}` : it.global);
  if (params) return `(${[...params.map(spell), ...(rest ? [".", spell(rest)] : [])].join(" ")})`;
  if (library) return `(${library.join(" ")})`;
  return variable ? spell(variable) : (datum ?? name ?? "");
}
