// Installs the npm package outside the checkout, as a user would, and tries its command, library, types and server.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node';

const TIGER = 'node_modules/pomdp-leeway/examples/tiger.leeway';
/** δ at a loss of 25%, and the nominal value. */
const EXPECTED = { delta: 0.01486, value: 19.37 };

const USER_PROGRAM = `
import { analyse, evaluate, load, type RunResult } from 'pomdp-leeway';

const source = await load('${TIGER}');
const result: RunResult = await analyse(source, { name: 'Drift' });
const { worstValue } = await evaluate(source, 0, { name: 'Drift' });
// @ts-expect-error The types must be there to refuse this.
const mistyped: string = result.delta;
console.log(JSON.stringify({ delta: result.delta, value: worstValue }));
`;

const folder = mkdtempSync(join(tmpdir(), 'leeway user '));
const run = (command, args, options) =>
  execFileSync(command, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe', timeout: 300_000, ...options });

function assertTiger(delta, value) {
  assert.deepEqual({ delta: Number(delta.toPrecision(4)), value: Number(value.toPrecision(4)) }, EXPECTED);
}

function install() {
  run('npm', ['pack', '--pack-destination', folder], { cwd: '.' });
  const [tarball] = readdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  run('npm', ['install', '--offline', '--no-audit', '--no-fund', `./${tarball}`]);
}

function tryCommand() {
  const { results } = JSON.parse(run('node_modules/.bin/leeway', ['run', TIGER, '--name', 'Drift', '--json']));
  assertTiger(results[0].delta, results[0].nominalValue);
}

function tryLibrary() {
  writeFileSync(join(folder, 'user.ts'), USER_PROGRAM);
  const compiler = resolve('node_modules/typescript/bin/tsc');
  run(process.execPath, [compiler, '--strict', '--module', 'nodenext', '--target', 'es2022', 'user.ts']);
  const { delta, value } = JSON.parse(run(process.execPath, ['user.js']));
  assertTiger(delta, value);
}

async function tryServer() {
  const server = spawn('node_modules/.bin/leeway-server', ['--stdio'], { cwd: folder, timeout: 60_000 });
  const connection = createProtocolConnection(server.stdout, server.stdin);
  connection.onClose(() => connection.dispose());
  connection.listen();
  const { capabilities } = await connection.sendRequest('initialize', { processId: process.pid, capabilities: {} });
  server.kill();
  assert.ok(capabilities.executeCommandProvider.commands.includes('leeway.run'));
}

try {
  install();
  tryCommand();
  tryLibrary();
  await tryServer();
  console.log(`The packed command, library and server work on Node ${process.versions.node}.`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
