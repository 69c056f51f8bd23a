// Set-up runs before any package is installed, so it is plain JavaScript with Node alone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import bundle from '../load-bundle.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Writes to standard error, since xpg's standard output may be piped on. @param {string} message */
export function say(message) {
  process.stderr.write(`xpg set-up: ${message}\n`);
}

/** @param {string} message @returns {never} */
export function giveUp(message) {
  say(message);
  process.exit(2);
}

/**
 * Returns the exit status.
 * @param {readonly string[]} command
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function run([program, ...args], options = {}) {
  const { status, error } = spawnSync(program, args, { cwd: root, stdio: [0, 2, 2], ...options });
  if (error) giveUp(`cannot run ${program}: ${error.message}`);
  return status ?? 1;
}

/** Runs npm quietly and with no package's scripts. @param {readonly string[]} args */
export function runNpm(args) {
  return run(['npm', ...args, '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error']);
}

export function ensureNpmPackages() {
  const stamp = join(root, 'node_modules/.xpg-lock');
  const lock = readFileSync(join(root, 'package-lock.json'), 'utf8');
  // npm leaves out the native packages that do not suit the Node that runs it.
  const wanted = `${process.version} ${process.arch}\n${lock}`;
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  say('installing the npm packages');
  // `npm install --global GIT-URL` gets here with its own settings in the environment.
  const local = ['--global=false', '--location=project', '--dry-run=false', '--prefix', root];
  if (runNpm(['ci', '--include=dev', ...local]) !== 0) giveUp('npm ci failed');
  writeFileSync(stamp, wanted);
}

/** @param {string} path @returns {number} */
function lastChange(path) {
  const stats = statSync(path);
  const inside = stats.isDirectory() ? readdirSync(path) : [];
  return Math.max(stats.mtimeMs, ...inside.map((name) => lastChange(join(path, name))));
}

export function ensureBuilt() {
  ensureNpmPackages();
  // The bytecode is written last and for this version of Node, so its time dates the build.
  const built = statSync(bundle.bytecodePath('main'), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const inputs = ['src', 'scripts', 'package.json'];
  if (inputs.every((input) => lastChange(join(root, input)) < built)) return;
  say('building');
  if (run([process.execPath, 'scripts/setup/build.mjs']) !== 0) giveUp('the build failed');
}
