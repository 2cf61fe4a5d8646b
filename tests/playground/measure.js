// See `measure`, which runs this from the repository's root.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { instantiate } from "../../target/playground/osier.mjs";

const [SITE, MOST_BYTES, MOST_RATIO, ROUNDS] = ["target/playground-site", 1_500_000, 3, 7];

const sizes = readdirSync(SITE).map((file) => {
  const bytes = readFileSync(`${SITE}/${file}`);
  return { file, bytes: bytes.length, gzip: gzipSync(bytes).length };
});
const total = sizes.reduce((sum, it) => sum + it.gzip, 0);
console.table([...sizes, { file: "all", bytes: sizes.reduce((sum, it) => sum + it.bytes, 0), gzip: total }]);

function time(work) {
  const started = performance.now();
  work();
  return Math.round(performance.now() - started);
}

const module = await WebAssembly.compile(readFileSync(`${SITE}/osier.wasm`));
const speeds = [];
for (const workload of ["fib", "trees"]) {
  const path = `tests/bench/workloads/core/${workload}.scm`;
  const program = { language: "scheme", text: readFileSync(path, "utf8") };
  const [native, node] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    let [expected, printed] = ["", ""];
    native.push(time(() => (expected = execFileSync(process.argv[2], ["--no-native", path], { encoding: "utf8" }))));
    // The page, too, has a new instance for each run.
    const osier = await instantiate(module, (text) => (printed += text));
    node.push(time(() => assert.deepEqual(osier("run", program), {})));
    assert.equal(printed, expected);
  }
  const best = { native: Math.min(...native), node: Math.min(...node) };
  speeds.push({ workload, ...best, ratio: Number((best.node / best.native).toFixed(2)), "first in node": node[0] });
}
console.log(`Milliseconds, the best of ${ROUNDS}:`);
console.table(speeds);

assert.ok(total <= MOST_BYTES, `the download is over ${MOST_BYTES} bytes`);
assert.ok(speeds.every((it) => it.ratio <= MOST_RATIO), `Node takes over ${MOST_RATIO} times as long`);
