// Writes the page, but for its WebAssembly module, to the folder that is its argument.

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const folder = process.argv[2];

/** @param {string[]} path */
const read = (...path) => readFileSync(join(here, ...path), "utf8").replaceAll("\r\n", "\n");

/** The pages and the programs of the manual that need no files and no input. */
const PAGES = ["tour", "language", "matching", "macros", "collections", "text", "system", "zlisp", "cell"];
const PROGRAMS = ["search.scm", "interpreter.scm"];

/** @param {string} name */
function examplesOf(name) {
  const text = read(`../../../docs/${name}.md`);
  const page = text.slice(2, text.indexOf("\n"));
  const examples = [];
  let [heading, count] = [page, 0];
  for (const [, title, language, options, code] of text.matchAll(/^#+ (.*)$|^```(\w*)(.*)\n([^]*?)^```$/gm)) {
    if (title) [heading, count] = [title.replaceAll("`", ""), 0];
    else if (["scheme", "zlisp", "cell"].includes(language) && !options.endsWith(".sld")) {
      // A line that shows an error would end the run, or keep it from starting.
      const text = code.replace(/^.*; error: .*\n/gm, "");
      examples.push({ page, title: ++count > 1 ? `${heading} (${count})` : heading, language, text });
    }
  }
  return examples;
}

const programs = PROGRAMS.map((title) => {
  return { page: "Programs", title, language: "scheme", text: read("../../../docs/examples", title) };
});

const { metafile } = await build({
  absWorkingDir: here,
  entryPoints: ["page.ts", "worker.ts", "page.css"],
  outdir: folder,
  bundle: true,
  minify: true,
  metafile: true,
  define: { EXAMPLES: JSON.stringify([...PAGES.flatMap(examplesOf), ...programs]) },
});
copyFileSync(join(here, "index.html"), join(folder, "index.html"));

// CodeMirror's licence asks that its notice go with each copy.
const packages = Object.keys(metafile.inputs).flatMap((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
const notices = [...new Set(packages)].map((path) => `${basename(path)}\n\n${read(path, "LICENSE")}`);
writeFileSync(join(folder, "licences.txt"), [read("../LICENSE"), ...notices].join("\n"));
