import { chmodSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const ROOT = resolve(__dirname, '../..');

/** Spaces, quotes, $, brackets, a leading dash and accents. */
export const AWKWARD_NAME = `-é "a" 'b' $HOME [exit] {c.log`;

const TEMPORARY = realpathSync(tmpdir());
const FOREIGN_VARIABLES =
  /^(XDG_\w+_HOME|XDG_CURRENT_DESKTOP|DESKTOP_SESSION|GTK_THEME|DBUS_SESSION_BUS_ADDRESS|XDG_RUNTIME_DIR|WIN(LOC|SIZE)[XY]|FEDIR|FE_PRINT_CMD|SHOFILENAME|TOTBYTES2CHECK|SESSION_MANAGER|DESKTOP_AUTOSTART_ID|VISUAL|EDITOR|NODE_EXTRA_CA_CERTS)$/;

/** For the few tests that run npm, which needs the user's own settings. */
export const OUTER_ENVIRONMENT = { ...process.env };

export function enterScratch() {
  for (const name of Object.keys(process.env))
    if (FOREIGN_VARIABLES.test(name)) delete process.env[name];
  process.env.HOME = mkdtempSync(join(TEMPORARY, 'xpg-test-'));
  process.env.XPG_CHOOSER = 'tk';
  process.env.LC_ALL = 'C.UTF-8';
  // V8's four compiler threads would compete with the other tests for the cores.
  process.env.NODE_OPTIONS = '--v8-pool-size=1';
}

export function leaveScratch() {
  rmSync(scratch(), { recursive: true, force: true, maxRetries: 5 });
}

export function scratch(name = '') {
  return join(process.env.HOME, name);
}

export function file(name, content) {
  mkdirSync(dirname(scratch(name)), { recursive: true });
  writeFileSync(scratch(name), content);
  return scratch(name);
}

export function shellScript(name, body) {
  const path = file(name, `#!/bin/sh\n${body}\n`);
  chmodSync(path, 0o755);
  return path;
}

export function script(name) {
  return join(ROOT, 'scripts', name);
}

/** "row 1" to "row N", unless `textOf` gives a line other text. */
export function numberedLines(count, textOf = () => undefined) {
  return Array.from(
    { length: count },
    (_, index) => `${textOf(index + 1) ?? `row ${index + 1}`}\n`,
  ).join('');
}
