// Odd files and changing files, in the window.
import {
  appendFileSync,
  mkdirSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { shell, start } from '../support/commands';
import {
  LONG_WORK,
  MENU,
  TEXT,
  launch,
  opening,
  selectionOf,
  until,
  useDesktop,
  view,
} from '../support/desktop';
import { file, numberedLines, scratch } from '../support/files';
import { copyAndTruncate, renameAndCreate } from '../support/rotation';

useDesktop();

test('an empty file opens, and every key is harmless in it', async () => {
  const window = await view(file('a', ''));
  await window.clickAt(TEXT, 50, 50);
  await window.press(
    ...'End G g space b m w l bracketright Return ctrl+a ctrl+c Right F5'.split(' '),
  );
  await window.search('x');
  await expect.poll(() => window.note()).toMatch(/^No string match/);
  await expect.poll(() => [window.lineCount, window.program.stderr]).toEqual(['Lines, of 0', '']);
});

describe('a file in a code page', () => {
  const text = 'Ошибка подключения к базе данных';
  const viewCyrillic = () => view(file('a', iconv.encode(`${text}\r\n`, 'windows-1251')));

  test('is searched and selected as text', async () => {
    const window = await viewCyrillic();
    await window.search('БАЗЕ');
    await expect.poll(() => window.tagged()).toEqual(['базе']);
    expect(selectionOf('primary')).toBe('базе');
  });

  test('has its encoding shown, which can be changed in every window on the file', async () => {
    const window = await viewCyrillic();
    const extract = await window.extract(' ');
    await window.showOptions();
    expect(window.findEntry('Encoding: windows-1251')?.[0]).toBe(`${MENU}.file`);
    await window.choose('koi8-r');
    const misread = iconv.decode(iconv.encode(text, 'windows-1251'), 'koi8-r');
    await expect.poll(() => [window.page, extract.rows]).toEqual([[misread], [`*1 : ${misread} `]]);
  });
});

test('a guessed code page is said, with the way to change it', async () => {
  const window = await view(file('a', iconv.encode('Ошибка подключения к базе\n', 'windows-1251')));
  await expect
    .poll(() => window.status)
    .toMatch(/windows-1251\. That is a guess: Encoding, in the File menu/);
  expect(window.program.stderr).toBe('');
});

test('a file whose name is not UTF-8 opens in the background, and comes back with the session', async () => {
  writeFileSync(Buffer.from(scratch('caf\xe9.log'), 'latin1'), 'its text\n');
  const window = await opening(() => shell(String.raw`"$0" $'caf\xe9.log'`));
  expect(window.ask('wm', 'title', '.')).toBe("'xpg' file browser --- café.log");
  const [program, ...args] = window.command;
  const restored = await opening(() => start(program, args));
  await expect.poll(() => [window.page, restored.page]).toEqual([['its text'], ['its text']]);
});

describe('odd characters', () => {
  const viewOddLine = () => view(file('a', '😀\t中e\u0301\0 \x1b[31mre\x1b[0md 😀x word\n'));

  test('are shown, with the colours of their escapes', async () => {
    const window = await viewOddLine();
    await expect.poll(() => window.page).toEqual(['😀\t中e\u0301^@ red 😀x word']);
    const lastTag = () => window.list(TEXT, 'tag', 'names', '1.9').at(-1);
    await expect
      .poll(() => window.ask(TEXT, 'tag', 'cget', lastTag(), '-foreground'))
      .toBe('#CD0000');
  });

  test('do not shift the highlight of a hit', async () => {
    const window = await viewOddLine();
    await window.search('red 😀');
    await expect.poll(() => window.tagged()).toEqual(['red 😀']);
  });

  test('do not shift the word under the mouse, after a highlight', async () => {
    const window = await viewOddLine();
    await window.search('red 😀');
    await until(() => window.tagged().length > 0);
    await window.clickAt(
      TEXT,
      ...window
        .list(TEXT, 'bbox', '1.end - 4 chars')
        .slice(0, 2)
        .map((at) => Number(at) + 2),
      3,
    );
    await expect.poll(() => window.tagged()).toEqual(['word']);
  });
});

describe('a line of 100 MB', () => {
  async function viewHugeLine() {
    const window = await view(
      file('a', `start ${'0123456789'.repeat(10_000_000)} needle end\nsecond\n`),
    );
    await expect.poll(() => window.page[0]).toMatch(/^start 0123/);
    return window;
  }

  test('shows a hit at its far end', async () => {
    const window = await viewHugeLine();
    await window.search('NEEDLE');
    await expect.poll(() => window.tagged()).toEqual(['needle']);
    await expect
      .poll(() => window.list(TEXT, 'bbox', 'sel.first').map(Number)[2])
      .toBeGreaterThan(0);
  });

  test('scrolls sideways', async () => {
    const window = await viewHugeLine();
    window.ask(window.option('.fRmain.scrollx', 'command'), 'moveto', 0.5);
    await expect.poll(() => window.page[0]).toMatch(/^\d+$/);
  });

  test('wraps, and scrolls by screen row at its end', async () => {
    const window = await viewHugeLine();
    await window.press('w', 'End');
    await expect.poll(() => window.page.slice(-3).join('')).toMatch(/789 needle endsecond$/);
    const [, secondLine] = window.page;
    await window.press('Up', 'Up', 'Down', 'Down');
    await expect.poll(() => window.page[1]).toBe(secondLine);
  });
});

test('a damaged compressed file shows what could be read, and says so', async () => {
  const packed = gzipSync(numberedLines(50_000));
  const window = await view(file('a.gz', packed.subarray(0, packed.length / 2)));
  await expect.poll(() => window.note()).toContain('The gzip data is damaged');
  await expect.poll(() => window.page[0]).toBe('row 1');
});

test('a search waits for the rest of a file that is still being unpacked', async () => {
  const window = await view(
    file(
      'a.gz',
      Buffer.concat([...Array(150).fill(gzipSync(numberedLines(100_000))), gzipSync('needle')]),
    ),
  );
  await window.search('needle');
  await expect
    .poll(() => [window.tagged(), window.note()], LONG_WORK)
    .toEqual([['needle'], undefined]);
});

describe('a pipe', () => {
  const piped = (env) => launch('xpg', ['-f'], { stdin: 'pipe', env });

  test('shows text as it arrives', async () => {
    const window = await piped();
    window.program.child.stdin.write('one\ntw');
    await expect.poll(() => window.page).toEqual(['one', 'tw']);
    window.program.child.stdin.write('o\n');
    await expect.poll(() => window.page).toEqual(['one', 'two']);
  });

  test('that is still open does not keep the program from ending', async () => {
    const window = await piped();
    window.program.child.stdin.write('one\ntw');
    await until(() => window.page.includes('one'));
    await window.press('q');
    await expect.poll(() => window.program.status).toBe(0);
  });

  test('asks at TOTBYTES2CHECK, which doubles at More', async () => {
    const window = await piped({ TOTBYTES2CHECK: '1000' });
    window.program.child.stdin.end('123456789\n'.repeat(1000));
    await expect.poll(() => window.lineCount).toBe('Lines, of 100');
    await window.click('.topmsg.fRbutts.buttMore');
    await expect.poll(() => window.lineCount).toBe('Lines, of 200');
    await window.click('.topmsg.fRbutts.buttStop');
    await expect.poll(() => window.status).toBe('Stopped reading after 2000 bytes, as you asked.');
  });

  test('Exit at that question ends it', async () => {
    const window = await piped({ TOTBYTES2CHECK: '2' });
    window.program.child.stdin.write('a line\n');
    await window.click('.topmsg.fRbutts.buttExit');
    await expect.poll(() => window.program.status).toBe(0);
  });
});

describe('following', () => {
  test('the view sticks to the end only while the user is there', async () => {
    const path = file('a', numberedLines(100));
    const window = await view(path, '--follow');
    appendFileSync(path, 'new 1\nne');
    await expect.poll(() => window.page.slice(-2)).toEqual(['new 1', 'ne']);
    await window.press('Home');
    await expect.poll(() => window.page[0]).toBe('row 1');
    appendFileSync(path, 'w 2\nnew 3\n');
    await until(() => window.lineCount === 'Lines, of 103');
    expect(window.page[0]).toBe('row 1');
    await window.press(...Array(5).fill('Next'));
    await expect.poll(() => window.page.at(-1)).toBe('new 3');
    appendFileSync(
      path,
      numberedLines(50, (line) => `more ${line}`),
    );
    await expect.poll(() => window.page.at(-1)).toBe('more 50');
  });

  test('an extract grows, also by a line that arrives in halves', async () => {
    const path = file('a', numberedLines(100));
    const window = await view(path, '--follow');
    const extract = await window.extract('new');
    appendFileSync(path, 'new 1\nne');
    await expect.poll(() => window.page.slice(-2)).toEqual(['new 1', 'ne']);
    appendFileSync(path, 'w 2\n');
    await expect.poll(() => extract.rows).toEqual(['*101 : new 1 ', '*102 : new 2 ']);
  });

  test.each([
    ['renaming', renameAndCreate],
    ['copying and truncating', copyAndTruncate],
  ])('the old lines and their rows stay in view after a rotation by %s', async (_how, rotate) => {
    const path = file('a', 'old 1\nold 2');
    const window = await view(path, '--follow');
    const extract = await window.extract('2');
    await expect.poll(() => extract.rows).toEqual(['*2 : old 2 ']);
    rotate(path);
    appendFileSync(path, 'new 1\nnew 2\n');
    await expect
      .poll(() => [window.page, extract.rows])
      .toEqual([
        ['old 1', 'old 2', 'new 1', 'new 2'],
        ['*2 : old 2 ', '*2 : new 2 '],
      ]);
  });

  test('a successor that cannot be opened is told', async () => {
    const path = file('a', 'old\n');
    const window = await view(path, '--follow');
    renameSync(path, `${path}.1`);
    mkdirSync(path);
    await expect
      .poll(() => window.status)
      .toContain(`Cannot open ${path}: it is a folder, not a file.`);
    await expect.poll(() => window.page).toEqual(['old']);
  });

  test('a truncated file starts afresh, in its extracts too', async () => {
    const path = file('a', numberedLines(100));
    const window = await view(path);
    const extract = await window.extract('new');
    await window.choose('Follow');
    writeFileSync(path, 'new after truncation\n');
    await expect
      .poll(() => [window.page, extract.rows])
      .toEqual([['new after truncation'], ['*1 : new after truncation ']]);
  });

  test('a file that is deleted after a truncation and a rotation stays in view, and that is told', async () => {
    const path = file('a', numberedLines(100));
    const window = await view(path);
    const extract = await window.extract('new');
    await window.choose('Follow');
    writeFileSync(path, 'new after truncation\n');
    await until(() => extract.rows.length === 1);
    renameSync(path, `${path}.1`);
    writeFileSync(path, 'old\nnew after rotation\n');
    await expect
      .poll(() => extract.rows)
      .toEqual(['*1 : new after truncation ', '*2 : new after rotation ']);
    rmSync(path);
    await expect.poll(() => window.status).toContain('deleted');
    await expect
      .poll(() => window.page)
      .toEqual(['new after truncation', 'old', 'new after rotation']);
  });
});

describe('without following', () => {
  test('growth is told', async () => {
    const path = file('a', numberedLines(200_000));
    const window = await view(path, '+100');
    await expect.poll(() => window.page[0]).toBe('row 100');
    appendFileSync(path, 'more\n');
    await expect.poll(() => window.status).toContain('has grown');
  });

  test('a truncation is told until F5 reloads the file', async () => {
    const path = file('a', numberedLines(200_000));
    const window = await view(path, '+100');
    await until(() => window.page[0] === 'row 100');
    truncateSync(path, 0);
    await until(() => window.status.includes('CHANGED'));
    await window.press('Next', 'End');
    writeFileSync(
      path,
      numberedLines(500, (line) => `other ${line}`),
    );
    await window.press('F5');
    await expect
      .poll(() => [window.lineCount, window.status, window.note()])
      .toEqual(['Lines, of 500', '', undefined]);
  });

  test('F5 reloads at the same line', async () => {
    const path = file(
      'a',
      numberedLines(500, (line) => `other ${line}`),
    );
    const window = await view(path);
    await window.goTo('300');
    await expect.poll(() => window.page[0]).toBe('other 300');
    writeFileSync(path, numberedLines(400));
    await window.press('F5');
    await expect.poll(() => window.page[0]).toBe('row 300');
  });
});
