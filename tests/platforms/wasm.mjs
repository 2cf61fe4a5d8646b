// Runs each test that a module exports in an instance of its own: node wasm.mjs MODULE [FILTER]
import { readFileSync } from "node:fs";

const [path, filter = ""] = process.argv.slice(2);
const module = new WebAssembly.Module(readFileSync(path));
const names = WebAssembly.Module.exports(module).map(({ name }) => name);
let [passed, failed] = [0, 0];
for (const name of names.filter((name) => name.includes("::") && name.includes(filter))) {
  const notes = [];
  const host = {
    milliseconds: () => performance.timeOrigin + performance.now(),
    report: (at, length) => notes.push(Buffer.from(exports.memory.buffer, at >>> 0, length).toString()),
  };
  const { exports } = new WebAssembly.Instance(module, { host });
  try {
    exports[name]();
    passed += 1;
    console.log(`test ${name} ... ok`);
  } catch (error) {
    failed += 1;
    console.log([`test ${name} ... FAILED`, ...notes.slice(-2), error.stack].join("\n"));
  }
}
console.log(`test result: ${passed} passed; ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
