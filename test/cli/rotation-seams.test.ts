// What becomes of the lines on each side of a rotation, by every route.
import { appendFileSync, readFileSync, readdirSync, renameSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { start, useWarmProcess, xpg } from '../support/commands';
import { file, scratch, script } from '../support/files';

useWarmProcess();

const at = (second, text) => `2026-05-04T08:00:${String(second).padStart(2, '0')}Z ${text}\n`;
const docker = (second, log) =>
  `${JSON.stringify({ log, stream: 'stdout', time: `2026-05-04T08:00:0${second}.1Z` })}\n`;
const FAILED = at(2, 'ERROR till jammed');
const BEFORE = at(0, 'INFO open') + FAILED;
const AFTER = at(8, 'INFO sold') + at(9, 'ERROR last');
const ERRORS = ['--level', 'error', '--plain', '--stdout'];
const MESSAGES = ['--level', 'error', '--columns', 'message', '--stdout'];
const ART = '\n   __ till 4.1 __\n  |______________|\n';
const TABLE = 'time,level,message\n';
const row = (second, level, text) => `2026-05-04 08:00:0${second},${level},${text}\n`;
const FRAME = '\tat till.Drawer.open(Drawer.java:7)\n';
const LAST = at(9, 'ERROR last');

/** A follower watches its file once it has opened it. */
function watches({ child }) {
  const folder = `/proc/${child.pid}/fdinfo`;
  return readdirSync(folder).some((fd) =>
    /^inotify /m.test(readFileSync(`${folder}/${fd}`, 'utf8')),
  );
}

const CASES = [
  ['a banner', `Till 4.0\n${BEFORE}`, `Till 4.1\n${AFTER}`, ERRORS, FAILED + LAST],
  ['a banner in one file', BEFORE, `Till 4.1\n  by us\n${AFTER}`, ERRORS, FAILED + LAST],
  ['an indented banner', ART + BEFORE, ART + AFTER, ERRORS, FAILED + LAST],
  ['a cut trace', FRAME + BEFORE, FRAME + AFTER, ERRORS, FAILED + FRAME + LAST],
  ['a cut list', BEFORE, `  coins: 3\n${AFTER}`, ERRORS, `${FAILED}  coins: 3\n${LAST}`],
  ['a cut exception', BEFORE, `till.Jam: x\n${AFTER}`, ERRORS, `${FAILED}till.Jam: x\n${LAST}`],
  [
    'a row of names',
    TABLE + row(0, 'INFO', 'open') + row(2, 'ERROR', 'jammed'),
    TABLE + row(8, 'INFO', 'sold') + row(9, 'ERROR', 'last'),
    ERRORS,
    row(2, 'ERROR', 'jammed') + row(9, 'ERROR', 'last'),
  ],
  [
    "Docker's parts",
    docker(0, '{"level":"info","msg":"open"}\n') + docker(2, '{"msg":"till jam'),
    docker(6, 'med","level":"error"}\n') + docker(9, '{"level":"error","msg":"last"}\n'),
    MESSAGES,
    'till jammed\nlast\n',
  ],
  [
    "CRI's parts",
    at(0, 'stdout F INFO open') + at(2, 'stdout P ERROR till '),
    at(5, 'stdout P ERROR jam') + at(6, 'stdout F med') + at(9, 'stdout F ERROR last'),
    MESSAGES,
    'till ERROR jammed\nlast\n',
  ],
];

describe.each(CASES)('%s', (name, older, newer, options, expected) => {
  const folder = (route) => `${name} ${route}`;
  const other = [1, 3, 4, 7].map((second) => at(second, 'INFO other')).join('');

  test('in a rotated set, and in a folder', () => {
    file(`${folder('set')}/till.log.1`, older);
    file(`${folder('set')}/other.log`, other);
    const log = file(`${folder('set')}/till.log`, newer);
    expect(xpg('--rotated', ...options, log).stdout).toBe(expected);
    expect(xpg(...options, folder('set')).stdout).toBe(expected);
  });

  test.each(['file', 'folder'])('in a followed %s', async (route) => {
    const log = file(`${folder(route)}/till.log`, older);
    const operand = route === 'file' ? log : scratch(folder(route));
    const errors = start(script('xpg'), ['--follow', ...options, operand]);
    await expect.poll(() => watches(errors)).toBe(true);
    renameSync(log, `${log}.1`);
    appendFileSync(log, newer);
    await expect.poll(() => errors.stdout).toBe(expected);
  });
});
