// Run by `run`, in a folder that has the binary and the client.
const assert = require('node:assert/strict');
const { writeFileSync } = require('node:fs');
const { resolve } = require('node:path');
const { test } = require('node:test');
const { DebugClient } = require('@vscode/debugadapter-testsupport');

const ORDERS = `(define-record-type item (make-item name price) item? (name name) (price price))
(define (taxer rate)
  (lambda (item)
    (let ((net (price item)))
      (* net rate))))
(define (total items)
  (let ((prices (map (taxer 2) items)))
    (apply + prices)))
(display (total (list (make-item "tea" 3) (make-item "jam" 4))))
`;
const thread = { threadId: 1 };

/** Runs `check` with a client whose adapter has started, and the path of a file with `text`. */
function session(name, text, check) {
  test(name, async () => {
    const program = resolve('program.scm');
    writeFileSync(program, text);
    const client = new DebugClient(resolve('osier'), 'dap', 'osier');
    client.defaultTimeout = 60_000;
    await client.start();
    try {
      await check(client, program);
    } finally {
      await client.stop();
    }
  });
}

async function variables(client, { variablesReference }) {
  return (await client.variablesRequest({ variablesReference })).body.variables;
}

const shown = (all) => all.map(({ name, value }) => `${name}=${value}`);

async function step(client, request, line) {
  const [stack] = await Promise.all([client.assertStoppedLocation('step', { line }), client[request](thread)]);
  return stack.body.stackFrames.map((frame) => frame.name);
}

session('a program runs to its end, and prints', ORDERS, (client, program) =>
  Promise.all([
    client.configurationSequence(),
    client.launch({ program }),
    client.assertOutput('stdout', '14'),
    client.waitForEvent('terminated'),
  ]));

session('a breakpoint shows variables, data and values', ORDERS, async (client, program) => {
  await client.hitBreakpoint({ program }, { path: program, line: 5 });
  const frameId = (await client.stackTraceRequest(thread)).body.stackFrames[0].id;
  const [locals, captured] = (await client.scopesRequest({ frameId })).body.scopes;
  const [item, net] = await variables(client, locals);
  assert.deepEqual(shown([net]), ['net=3']);
  assert.deepEqual(shown(await variables(client, item)), ['name="tea"', 'price=3']);
  assert.deepEqual(shown(await variables(client, captured)), ['rate=2']);
  const value = await client.evaluateRequest({ frameId, expression: '(+ net rate)' });
  assert.equal(value.body.result, '5');
});

session('a condition chooses the stop', ORDERS, async (client, program) => {
  const breakpoints = [{ line: 5, condition: '(> net 3)' }];
  const [stack] = await Promise.all([
    client.assertStoppedLocation('breakpoint', { path: program, line: 5 }),
    client.waitForEvent('initialized').then(async () => {
      await client.setBreakpointsRequest({ source: { path: program }, breakpoints });
      await client.configurationDoneRequest();
    }),
    client.launch({ program }),
  ]);
  const frameId = stack.body.stackFrames[0].id;
  assert.equal((await client.evaluateRequest({ frameId, expression: '(name item)' })).body.result, '"jam"');
});

session('steps go in, out and over', ORDERS, async (client, program) => {
  await client.hitBreakpoint({ program }, { path: program, line: 9 });
  assert.deepEqual(await step(client, 'stepInRequest', 7), ['total', 'top level']);
  assert.deepEqual(await step(client, 'stepInRequest', 4), ['lambda', 'total', 'top level']);
  await step(client, 'nextRequest', 5);
  assert.deepEqual(await step(client, 'stepOutRequest', 7), ['total', 'top level']);
  await step(client, 'nextRequest', 8);
});

session('an uncaught error stops', '(define (first x)\n  (car x))\n(first 1)', async (client, program) => {
  await Promise.all([
    client.configurationSequence(),
    client.launch({ program }),
    client.assertStoppedLocation('exception', { path: program, line: 2, column: 3 }),
  ]);
  assert.equal((await client.exceptionInfoRequest(thread)).body.exceptionId, 'osier::run::wrong_type');
  const [exited] = await Promise.all([client.waitForEvent('exited'), client.continueRequest(thread)]);
  assert.equal(exited.body.exitCode, 1);
});

session('a loop is paused', '(begin (display "on") (let spin () (spin)))', async (client, program) => {
  await Promise.all([client.configurationSequence(), client.launch({ program }), client.assertOutput('stdout', 'on')]);
  await Promise.all([client.assertStoppedLocation('pause', { line: 1 }), client.pauseRequest(thread)]);
});
