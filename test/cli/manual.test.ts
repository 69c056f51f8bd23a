// The manual is run: its commands work, its output is the real one, and what it names exists.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { VIEWER_OPTIONS } from '../../src/cli/option-table';
import { usageOf } from '../../src/cli/usage';
import { shell, useWarmProcess } from '../support/commands';
import { ROOT } from '../support/files';
import { writeManualFiles } from '../support/manual-files';
import { runPasted } from '../support/reports';

useWarmProcess();

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const filesIn = (folder) => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`);
const captures = (text, pattern) => [...text.matchAll(pattern)].map(([, capture]) => capture);
const blocksOf = (text, language) =>
  captures(text, new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms')).join('');

const GUIDE = 'docs/guide.md';
const USER_PAGES = ['README.md', GUIDE, ...filesIn('docs/reference')];
const PAGES = [...USER_PAGES, 'docs/architecture.md', 'docs/performance.md'];
const MAN_PAGE = read('share/xpg.1').replaceAll('\\-', '-');

/** The line must succeed, and say nothing on standard error. */
function outputOf(command) {
  const isLoneCall = /^xpg [^|&;<>$]*$/.test(command.replace(/'[^']*'/g, ''));
  const { status, stdout, stderr } = isLoneCall
    ? runPasted(command)
    : shell(`export TZ=UTC; xpg() { "$0" "$@"; }; ${command}`);
  expect({ command, status, stderr }).toEqual({ command, status: 0, stderr: '' });
  // The rows of CSV end in CRLF.
  return stdout.replaceAll('\r\n', '\n');
}

/** A line of "…" stands for one or more lines. */
function patternOf(printed) {
  const literal = printed.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`^${literal.replaceAll('…\n', '(?:.*\n)+')}$`);
}

describe('the manual prints the real output in', () => {
  const [, ...sections] = read(GUIDE).split(/^## /m);
  const titled = sections.map((section) => [section.split('\n')[0], section]);
  const others = USER_PAGES.filter((page) => page !== GUIDE && blocksOf(read(page), 'console'));
  test.each([...titled, ...others.map((page) => [page, read(page)])])('%s', (_, section) => {
    writeManualFiles();
    const [, ...turns] = blocksOf(section, 'console').split(/^\$ /m);
    expect(turns).not.toEqual([]);
    for (const turn of turns) {
      const [command, ...printed] = turn.split('\n');
      expect(outputOf(command)).toMatch(patternOf(printed.join('\n')));
    }
  });
});

describe('the examples find something in', () => {
  const NEEDS_NO_WINDOW = /--(stdout|output|count|save-view)/;
  const ENDLESS_OR_OUTSIDE =
    /--follow|--install-desktop|\/var\/log|journal:|\w:[/~]|docker|kubectl/;
  const examples = [
    ...USER_PAGES.map((page) => [page, blocksOf(read(page), 'sh')]),
    ['the man page', captures(MAN_PAGE, /^\.EX\n(.*?)^\.EE/gms).join('')],
    ['--help', usageOf('xpg')],
  ]
    .map(([name, text]) => [
      name,
      captures(text, /^ *(xpg .*?)(?: {2}| #|$)/gm).filter(
        (line) => !ENDLESS_OR_OUTSIDE.test(line),
      ),
    ])
    .filter(([, commands]) => commands.length > 0);

  test.each(examples)('%s', (_, commands) => {
    writeManualFiles();
    // What would open a window prints its rows instead.
    for (const command of commands)
      outputOf(NEEDS_NO_WINDOW.test(command) ? command : `${command} --stdout`);
  });
});

test('every option that the manual names exists', () => {
  const known = new Set([
    ...VIEWER_OPTIONS.map(({ name }) => name),
    ...['--help', '--version', '--sm-client-id', '--sealed', '--state'],
  ]);
  const texts = [...USER_PAGES, ...filesIn('helps')].map(read);
  const named = [...texts, MAN_PAGE, usageOf('xpg')].flatMap((text) =>
    captures(text.replace(/^(npm|systemctl) .*/gm, ''), /(?<![\w-])(--[a-z][a-z-]*)/g),
  );
  expect(named).toContain('--count-by');
  expect(named.filter((name) => !known.has(name))).toEqual([]);
});

describe('links', () => {
  const anchorsOf = (path) =>
    captures(read(path), /^#+ (.*)/gm).map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = PAGES.flatMap((page) =>
    captures(read(page), /\]\((?!https?:)([^)]+)\)/g).map((link) => {
      const [path, anchor] = link.split('#');
      return { page, target: path ? join(dirname(page), path) : page, anchor };
    }),
  );

  test('lead to a file, and to a heading in it', () => {
    const isBroken = ({ target, anchor }) =>
      !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    expect(links.filter(isBroken)).toEqual([]);
  });

  test('reach every page and picture', () => {
    const targets = links.map(({ target }) => target);
    const files = [...PAGES.slice(1), ...filesIn('docs/pictures')];
    expect(files.filter((path) => !targets.includes(path))).toEqual([]);
  });
});
