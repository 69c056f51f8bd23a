// From a match to its place, its record and its time; marks, history, looks, saving and keys.
import { existsSync, linkSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../src/gui/viewer/commands';
import { ENTRY, MENU, TEXT, opening, until, useDesktop, view, xdotool } from '../support/desktop';
import { AWKWARD_NAME, ROOT, file, numberedLines, scratch } from '../support/files';

useDesktop();

const long = () =>
  file(
    'long.txt',
    numberedLines(5000, (line) => (line % 1000 === 0 ? `needle ${line}` : undefined)),
  );

test("the licence log: one user's check-outs, with their dates", async () => {
  const log = [
    '0:10:00 (lmgrd) TIMESTAMP 5/1/2026',
    '8:01:10 (vendor) OUT: "cad" abc00@host1',
    '8:02:00 (vendor) OUT: "cad" xyz11@host2',
    '9:00:00 (vendor) IN: "cad" abc00@host1',
    '0:10:00 (lmgrd) TIMESTAMP 5/2/2026',
    '7:30:00 (vendor) OUT: "cam" abc00@host1',
  ];
  async function extractByClicks(window, text) {
    await window.click(ENTRY);
    xdotool('type', text);
    return opening(() => window.click('.fRsearch.buttGETmatches'));
  }
  const outs = await extractByClicks(
    await view(file('licence.log', log.join('\n'))),
    'out:|timestamp',
  );
  const ofUser = await extractByClicks(outs, 'abc00|timestamp');
  await expect
    .poll(() => ofUser.rows)
    .toEqual([1, 2, 5, 6].map((line) => `*${line} : ${log[line - 1]} `));
  expect(ofUser.tagged('extracted')).toEqual([
    'TIMESTAMP',
    'OUT:',
    'abc00',
    'TIMESTAMP',
    'OUT:',
    'abc00',
  ]);
});

describe('an extract', () => {
  test('shows a row in the file on a double click or Return, and opens that window again', async () => {
    const window = await view(long());
    const extract = await window.extract('needle');
    await extract.clickText('needle 3000', 1, 2);
    await expect.poll(() => window.tagged('target')).toEqual(['needle 3000\n']);
    await window.click('.fRtopbar.buttExit');
    await until(() => !window.isOpen);
    await extract.clickText('needle 2000');
    const again = await opening(() => extract.press('Return'));
    await expect
      .poll(() => again.page)
      .toEqual(expect.arrayContaining(['row 1995', 'needle 2000', 'row 2005']));
  });

  test('widens in place when N changes', async () => {
    const extract = await view(long(), '--matches', 'needle 2');
    extract.ask('.fRsearch.optbuttPLUSMINUS.menu', 'invoke', 1);
    await expect
      .poll(() => extract.rows)
      .toEqual([' 1999 : row 1999 ', '*2000 : needle 2000 ', ' 2001 : row 2001 ']);
    expect(extract.page[1]).toContain('plus or minus 1 line');
  });

  test('has RegExp and Records switches', async () => {
    const window = await view(file('a', 'fine\nfailed\n  at code 42\nfine 4\n'));
    await window.choose('SAM RegExp');
    await window.choose('SAM Records');
    const extract = await window.extract('\\d{2}');
    await expect.poll(() => extract.rows).toEqual([' 2 : failed ', '*3 :   at code 42 ']);
  });

  test('leaves a strip along the scrollbar, and a click on it goes to the match', async () => {
    const window = await view(long());
    await window.extract('needle');
    await expect.poll(() => window.list('.fRmain.overview', 'find', 'all')).toHaveLength(5);
    await window.clickAt(
      '.fRmain.overview',
      4,
      Math.round(0.6 * window.number('winfo', 'height', '.fRmain.overview')),
    );
    await expect.poll(() => window.tagged('target')).toEqual(['needle 3000\n']);
  });
});

test('Ctrl+G goes to a line, a percentage or a time', async () => {
  const stamp = (line) => new Date(Date.UTC(2026, 0, 1, 12, 0, line)).toISOString();
  const window = await view(
    file(
      'a',
      numberedLines(20_000, (line) => `${stamp(line)} line ${line}`),
    ),
  );
  for (const [typed, line] of [
    ['1234', 1234],
    ['50%', 10_001],
    ['14:05', 7500],
  ]) {
    await window.goTo(typed);
    await expect.poll(() => window.page[0]).toBe(`${stamp(line)} line ${line}`);
  }
  const extract = await window.extract('0.000Z');
  await extract.goTo('14:05:01');
  await expect.poll(() => extract.page[0]).toMatch(/^\*7510 /);
  await window.goTo('soon');
  await expect.poll(() => window.note()).toContain('"soon" is not a line number');
  const plain = await view(long());
  await plain.goTo('14:05');
  await expect.poll(() => plain.note()).toContain('no timestamps');
});

test('all visible matches are tinted, and strings can keep colours of their own', async () => {
  const window = await view(file('a', 'one two\ntwo three\nOne\n'));
  for (const text of ['one', 'three']) {
    window.fill(ENTRY, text);
    await window.press('ctrl+k');
    await until(() => window.tagged('kept0').length > 0);
  }
  await window.search('two');
  await expect
    .poll(() => ['sel', 'found', 'kept0', 'kept1'].map((tag) => window.tagged(tag)))
    .toEqual([['two'], ['two', 'two'], ['one', 'One'], ['three']]);
  await window.press('ctrl+u');
  await expect.poll(() => window.tagged('kept0')).toEqual([]);
});

test('marks and history come back in another process, and two processes lose nothing', async () => {
  const windows = [await view(long()), await view(scratch('long.txt'))];
  for (const [index, window] of windows.entries()) {
    await window.search(`needle ${index + 2}`);
    await until(() => window.tagged().length > 0);
    await window.press('m', 'q');
    await expect.poll(() => window.program.status).toBe(0);
  }
  const window = await view(scratch('long.txt'));
  for (const [key, line] of [
    ['F2', 2000],
    ['bracketright', 3000],
    ['shift+F2', 2000],
  ]) {
    await window.press(key);
    await expect.poll(() => window.tagged('marked')).toEqual([`needle ${line}\n`]);
  }
  await window.click(ENTRY);
  for (const [key, text] of [
    ['Up', 'needle 3'],
    ['Up', 'needle 2'],
    ['Down', 'needle 3'],
    ['Down', ''],
  ]) {
    await window.press(key);
    await expect.poll(() => window.ask(ENTRY, 'get')).toBe(text);
  }
});

test('line numbers, wrapping by screen row, zoom and themes', async () => {
  const words = numberedLines(3000).replaceAll('\n', ' ');
  const window = await view(file('a', `short\n${words}\nlast\n`));
  await window.press('l');
  await expect
    .poll(() => window.page.map((line) => line.trim().slice(0, 7)))
    .toEqual(['1 short', '2 row 1', '3 last']);
  await window.press('l', 'w');
  await until(() => window.page.length > 10);
  const { page } = window;
  expect(words.startsWith(page.slice(1).join(''))).toBe(true);
  await window.press('Down', 'Down', 'Down');
  await expect.poll(() => window.page[0]).toBe(page[3]);

  const size = () => window.ask('font', 'configure', window.option(TEXT, 'font'), '-size');
  await window.press('ctrl+plus', 'ctrl+plus');
  await expect.poll(size).toBe('-17');
  await window.press('ctrl+0');
  await expect.poll(size).toBe('-14');
  for (const [theme, colors] of [
    ['Dark theme', ['#24272E', '#FFFFFF']],
    ['Light theme', ['#F4F3EE', '#000000']],
  ]) {
    await window.choose(theme);
    for (const widget of [TEXT, '.fRtopbar.buttExit']) {
      await expect
        .poll(() => ['background', 'foreground'].map((name) => window.option(widget, name)))
        .toEqual(colors);
    }
  }
});

test('F10 opens the Menu in a window too narrow for its button', async () => {
  const window = await view(long(), '-geometry', '500x400+20+20');
  xdotool('mousemove', 1200, 1000);
  await window.press('F10');
  await until(() => window.has(MENU) && window.ask('focus') === MENU);
  expect(window.has('.fRsearch.optbuttPLUSMINUS.menu')).toBe(false);
  // Up from the first entry: the encodings, then the last theme.
  xdotool('key', 'Up', 'Up', 'Return');
  await expect.poll(() => window.option(TEXT, 'background')).toBe('#24272E');
  await until(() => !window.has(MENU));
  xdotool('key', 'G');
  await expect.poll(() => window.page.at(-1)).toBe('needle 5000');
});

describe('saving', () => {
  async function save(window, path) {
    await window.press('ctrl+s');
    await window.chooseFile(path);
  }

  test('an extract, and then a selection over it, as UTF-8', async () => {
    const window = await view(
      file('a', Buffer.from('un café\r\nthé\r\n', 'utf16le')),
      '--matches',
      'CAFÉ',
    );
    const target = scratch(AWKWARD_NAME);
    await until(() => window.rows.length > 0);
    await save(window, target);
    await expect
      .poll(() => existsSync(target) && readFileSync(target, 'utf8'))
      .toBe(`${window.page.join('\n')}\n`);
    await window.clickText('café', 3);
    await save(window, target);
    await window.click('.topreplace.fRbutts.buttReplace');
    await expect.poll(() => readFileSync(target, 'utf8')).toBe('café');
    expect(readdirSync(scratch()).filter((name) => name.startsWith('.xpg'))).toEqual([]);
  });

  test('never over the file that is shown, by any name or link', async () => {
    const path = file('a.txt', 'one\ntwo\n');
    symlinkSync(path, scratch('soft.txt'));
    linkSync(path, scratch('hard.txt'));
    const window = await view(path, '--matches', 'one');
    for (const name of ['a.txt', 'soft.txt', 'hard.txt']) {
      await save(window, scratch(name));
      await expect.poll(() => window.note()).toContain('xpg never changes those');
      await window.closeNote();
    }
    expect(readFileSync(path, 'utf8')).toBe('one\ntwo\n');
  });
});

describe('keys', () => {
  test('of pagers and of editors', async () => {
    const window = await view(long());
    for (const [key, top] of [
      ['space', 'row 23'],
      ['b', 'row 1'],
      ['G', 'row 4977'],
      ['g', 'row 1'],
    ]) {
      await window.press(key);
      await expect.poll(() => window.page[0]).toBe(top);
    }
    await window.press('slash');
    xdotool('type', 'needle');
    xdotool('key', 'Return');
    const hitLine = () =>
      window.hits.length && window.page[parseInt(window.list(TEXT, 'tag', 'ranges', 'sel')[0]) - 1];
    await expect.poll(hitLine).toBe('needle 1000');
    for (const [key, line] of [
      ['n', 2000],
      ['F3', 3000],
      ['N', 2000],
      ['shift+F3', 1000],
      ['n', 2000],
    ]) {
      await window.press(key);
      await expect.poll(hitLine).toBe(`needle ${line}`);
    }
    await window.press('ctrl+w');
    await expect.poll(() => window.program.status).toBe(0);
  });

  test('plain letters only type while the entry has the focus', async () => {
    const window = await view(long());
    await window.press('ctrl+f');
    xdotool('type', 'q G/nbwmlF');
    await expect.poll(() => window.ask(ENTRY, 'get')).toBe('q G/nbwmlF');
    expect([window.page[0], window.status]).toEqual(['row 1', '']);
  });

  test('Ctrl+O opens another file, and F1 the help', async () => {
    const window = await view(long());
    await window.press('ctrl+o');
    const other = await opening(() => window.chooseFile(file(AWKWARD_NAME, 'other text')));
    await expect.poll(() => other.page).toEqual(['other text']);
    const help = await opening(() => window.press('F1'));
    expect(help.ask('wm', 'title', '.')).toBe("'xpg' file browser --- shofil.hlp");
  });

  test('the help names every key', () => {
    const words = new Set(
      readFileSync(`${ROOT}/helps/shofil.hlp`, 'utf8').split('\nKEYS\n')[1].split(/\s+/),
    );
    expect(COMMANDS.flatMap(({ keys }) => keys).filter((key) => !words.has(key))).toEqual([]);
  });
});
