// The classic window. The numbers are those of the original, with the DejaVu fonts.
import { readFileSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  ENTRY,
  TEXT,
  launch,
  selectionOf,
  until,
  useDesktop,
  view,
  xdotool,
} from '../support/desktop';
import { AWKWARD_NAME, file, numberedLines, scratch } from '../support/files';

useDesktop();

const SHORT =
  'start: Error in /etc/my.conf\tnow\nsecond\n\nan error, and an ERROR\nquiet\nwarning\nquiet too\nend error\n';
const short = () => file('short.txt', SHORT);
const long = () =>
  file(
    'long.txt',
    numberedLines(5000, (line) => (line % 1700 === 0 ? `needle ${line}` : undefined)),
  );

function placeOf(window, widget) {
  const [x, y] = window.point(widget, 0, 0).map((at, index) => at - window.point('.', 0, 0)[index]);
  return `${window.ask('winfo', 'width', widget)}x${window.ask('winfo', 'height', widget)}+${x}+${y}`;
}

test('names, sizes and places are those of the original', async () => {
  const window = await launch('shofil.tk', [short()], { env: { WINLOCX: '60', WINLOCY: '40' } });
  expect([
    window.name,
    ...['title', 'iconname', 'geometry', 'minsize'].map((name) => window.ask('wm', name, '.')),
  ]).toMatchInlineSnapshot(`
    [
      "shofil.tk",
      "'xpg' file browser --- short.txt",
      "xpg",
      "896x819+60+40",
      "375 128",
    ]
  `);
  await window.showOptions();
  const widgets = ['.fRtopbar', '.fRsearch', '.fRothropts', '.fRmain'].flatMap((frame) =>
    window.list('winfo', 'children', frame),
  );
  const fixed = widgets.filter((widget) => !widget.endsWith('textFilename'));
  expect(
    fixed.map(
      (widget) => `${widget} ${window.ask('winfo', 'class', widget)} ${placeOf(window, widget)}`,
    ),
  ).toMatchInlineSnapshot(`
    [
      ".fRtopbar.buttExit Button 39x25+0+2",
      ".fRtopbar.buttHelp Button 45x25+39+2",
      ".fRtopbar.buttSide Button 80x25+84+2",
      ".fRtopbar.buttClear Button 73x25+164+2",
      ".fRtopbar.buttOpts Button 91x25+237+2",
      ".fRtopbar.buttPrint Button 65x25+328+2",
      ".fRsearch.buttSEARCH Button 117x25+0+29",
      ".fRsearch.labSTR Label 65x21+117+31",
      ".fRsearch.entSTR Entry 368x25+182+29",
      ".fRsearch.buttGETmatches Button 195x25+550+29",
      ".fRsearch.labPLUSMINUS Label 32x21+745+31",
      ".fRsearch.optbuttPLUSMINUS Menubutton 51x19+777+32",
      ".fRsearch.labLINES Label 68x21+828+31",
      ".fRothropts.labSRCHOPTS Label 164x23+2+56",
      ".fRothropts.chkbuttDIRECTION Checkbutton 81x17+166+59",
      ".fRothropts.chkbuttCASE Checkbutton 86x17+247+59",
      ".fRothropts.chkbuttMATCH Checkbutton 68x17+333+59",
      ".fRothropts.fRspacer1 Frame 10x1+401+67",
      ".fRothropts.labSAMOPTS Label 82x23+411+56",
      ".fRothropts.chkbuttSAMCASE Checkbutton 86x17+493+59",
      ".fRothropts.chkbuttSAMNOT Checkbutton 47x17+579+59",
      ".fRothropts.fRspacer2 Frame 15x1+626+67",
      ".fRothropts.buttcolor Button 61x23+779+56",
      ".fRothropts.buttfont Button 54x23+840+56",
      ".fRothropts.buttmenu Menubutton 37x19+742+58",
      ".fRothropts.buttvars Button 58x23+684+56",
      ".fRmain.text Text 883x725+0+81",
      ".fRmain.scrolly Scrollbar 13x738+883+81",
      ".fRmain.scrollx Scrollbar 883x13+0+806",
    ]
  `);
  expect([window.lineCount, window.option(TEXT, 'background')]).toEqual(['Lines, of 8', '#6E6EFF']);
  await window.click('.fRtopbar.buttSide');
  await expect.poll(() => placeOf(window, '.fRmain.scrolly')).toMatch(/\+0\+\d+$/);
  await window.click('.fRtopbar.buttExit');
  await expect.poll(() => window.program.status).toBe(0);
});

test('the environment gives the file and the geometry', async () => {
  const env = {
    WINLOCX: '10',
    WINLOCY: '20',
    WINSIZEX: '750',
    WINSIZEY: '450',
    SHOFILENAME: file(AWKWARD_NAME, 'text'),
  };
  const window = await launch('shofil.tk', [], { env });
  await expect.poll(() => window.page).toEqual(['text']);
  expect(window.ask('wm', 'geometry', '.')).toBe('750x450+10+20');
  expect(window.ask('.fRtopbar.textFilename', 'get', '1.0', '1.end')).toBe(
    `File: ${AWKWARD_NAME}  Dir: ${scratch()}`,
  );
});

test('keys, the wheel and the scrollbar move as they do in a Tk text', async () => {
  const window = await view(long());
  const tops = {
    Next: 'row 23',
    Down: 'row 24',
    Up: 'row 23',
    Prior: 'row 1',
    End: 'row 4977',
    Home: 'row 1',
  };
  for (const [key, top] of Object.entries(tops)) {
    await window.press(key);
    await expect.poll(() => window.page[0]).toBe(top);
  }
  await window.clickAt(TEXT, 100, 100, 5, 2);
  await expect.poll(() => window.page[0]).toBe('row 6');
  window.ask(window.option('.fRmain.scrolly', 'command'), 'moveto', 0.5);
  await expect
    .poll(() => [window.page[0], window.list('.fRmain.scrolly', 'get')[0]])
    .toEqual(['row 2501', '0.5']);
});

test('an idle window does not wake', async () => {
  const window = await view(short());
  const task = `/proc/${window.program.child.pid}/task`;
  const wakings = () =>
    readdirSync(task)
      .map(
        (thread) =>
          /\nvoluntary_ctxt_switches:\s*(\d+)/.exec(
            readFileSync(`${task}/${thread}/status`, 'utf8'),
          )[1],
      )
      .join();
  let before;
  await expect.poll(() => before === (before = wakings()), { interval: 1500 }).toBe(true);
});

describe('Search(again)', () => {
  test('hits add up, a note gives their total, and it starts again in the other colour', async () => {
    const window = await view(short());
    await window.search('');
    await expect.poll(() => window.note()).toBe("Need a search string for 'Search (again)'.");
    await window.closeNote();
    const hits = ['start: [Error]', 'an [error]', 'an error, and an [ERROR]', 'end [error]'];
    for (const count of [1, 2, 3, 4]) {
      await window.search('error');
      await expect.poll(() => window.hits).toEqual(hits.slice(0, count));
    }
    const color = () => window.ask(TEXT, 'tag', 'cget', 'sel', '-background');
    expect(color()).toBe('#00C8C8');
    await window.search();
    await expect
      .poll(() => window.note())
      .toMatch(/found\/high-lighted: 4\n[^]*\(Line.Column\): 8.9$/);
    await window.closeNote();
    await window.search();
    await expect.poll(() => [window.hits, color()]).toEqual([[hits[0]], '#C8C800']);
  });

  test('CaseSense, Backward after "no match", and RegExp with an empty match', async () => {
    const window = await view(short());
    await window.clickOption('chkbuttCASE');
    await window.search('missing');
    await expect.poll(() => window.note()).toMatch(/^No string match for string:\nmissing/);
    await window.closeNote();
    await window.clickOption('chkbuttDIRECTION');
    await window.search('error');
    await window.search();
    await expect.poll(() => window.hits).toEqual(['an [error]', 'end [error]']);
    await window.clickOption('chkbuttDIRECTION');
    await window.clickOption('chkbuttMATCH');
    await window.search('^$');
    await expect.poll(() => window.list(TEXT, 'tag', 'ranges', 'target')).toEqual(['3.0', '4.0']);
    await window.search();
    await expect.poll(() => window.note()).toContain('high-lighted: 1');
    await window.closeNote();
    await window.search('(');
    await expect.poll(() => window.note()).toContain('Bad regular expression');
  });

  test('a far hit comes with four more lines, and a click sets the start', async () => {
    const window = await view(long());
    await window.search('needle');
    await expect
      .poll(() => window.page)
      .toEqual(expect.arrayContaining(['needle 1700', 'row 1704']));
    await window.clickText('row 1702');
    await window.search('row');
    await expect
      .poll(() => window.page[Number(window.list(TEXT, 'tag', 'ranges', 'sel')[0]) - 1])
      .toBe('row 1702');
  });

  test('Tcl and shell characters are text, and ClearStr can be undone', async () => {
    const text = '[exit] $x "{\\ %W';
    const window = await view(file('a', `a ${text} b`));
    await window.search(text);
    await expect.poll(() => window.tagged()).toEqual([text]);
    for (const expected of ['', text]) {
      await window.click('.fRtopbar.buttClear');
      await expect.poll(() => window.ask(ENTRY, 'get')).toBe(expected);
    }
  });

  test('Escape cancels a slow search, and the window answers meanwhile', async () => {
    const window = await view(
      file(
        'a',
        numberedLines(200_000, (line) => `${'a'.repeat(19)}! ${line}`),
      ),
      '--search-options',
      'regexp',
    );
    await window.search('^(a+)+$');
    await expect.poll(() => window.status).toContain('Searching...');
    await window.press('End');
    await expect.poll(() => window.page.at(-1)).toMatch(/ 200000$/);
    await window.press('Escape');
    await expect.poll(() => window.status).toBe('Searching: cancelled.');
  });
});

describe('the mouse', () => {
  test('button 3 selects up to spaces or tabs, and button 2 tells where button 1 was', async () => {
    const window = await view(short());
    await window.clickText('my.conf', 3);
    await expect.poll(() => window.tagged()).toEqual(['/etc/my.conf']);
    expect(selectionOf('primary')).toBe('/etc/my.conf');
    await window.clickText('ning');
    await window.clickText('ning', 2);
    await expect.poll(() => window.note()).toContain('numbers): 6.3\n');
  });

  test('a double click selects a word', async () => {
    const window = await view(short());
    await window.clickText('RROR', 1, 2);
    await expect.poll(() => window.tagged()).toEqual(['ERROR']);
  });

  test('a drag goes on past the edge, and the selection survives scrolling', async () => {
    const window = await view(long());
    await until(() => window.page.includes('row 2'));
    await window.moveTo(TEXT, ...window.placeOf('row 2'));
    xdotool('mousedown', 1, 'mousemove', ...window.point(TEXT, 300, 900));
    await until(() => Number(window.page[0].slice(4)) > 200);
    xdotool('mouseup', 1);
    await window.press('End');
    await expect.poll(() => window.page.at(-1)).toBe('row 5000');
    const selected = selectionOf('primary');
    expect(selected.length).toBeGreaterThan(1500);
    expect(readFileSync(scratch('long.txt'), 'utf8').slice(6, 6 + selected.length)).toBe(selected);
    await window.press('Home', 'ctrl+c');
    await expect.poll(() => window.tagged()[0]).toMatch(/^row 2\nrow 3\n/);
    await expect.poll(() => selectionOf('clipboard')).toBe(selected);
  });

  test('a large selection with emoji arrives whole', async () => {
    const text = numberedLines(3000, (line) => `é😀中 ${line}`);
    const window = await view(file('a', text));
    await window.press('ctrl+a', 'ctrl+c');
    await expect.poll(() => selectionOf('clipboard')).toBe(text);
    expect(selectionOf('primary')).toBe(text);
    await window.search('😀');
    await expect.poll(() => selectionOf('primary')).toBe('😀');
  });
});

describe('ShowAllMatches', () => {
  test('opens a window with a heading and rows, which can be filtered again', async () => {
    const window = await view(short());
    window.ask('.fRsearch.optbuttPLUSMINUS.menu', 'invoke', 1);
    const extract = await window.extract('warning|START');
    await expect
      .poll(() => extract.page)
      .toEqual([
        `File:    ${scratch('short.txt')}`,
        "Strings: 'warning|START'  (any case, plus or minus 1 line)",
        'Matches: 2 lines, of 8',
        ...[
          '*1 : start: Error in /etc/my.conf\tnow ',
          ' 2 : second ',
          '',
          ' 5 : quiet ',
          '*6 : warning ',
          ' 7 : quiet too ',
        ],
      ]);
    await extract.clickOption('chkbuttSAMNOT');
    const second = await extract.extract('quiet|1');
    await expect.poll(() => second.rows.map((row) => row.slice(0, 2))).toEqual([' 1', ' 2', ' 6']);
    expect([extract.name, second.page[2]]).toEqual([
      'shofil.tk #2',
      "   then: 'quiet|1'  (NOT, any case)",
    ]);
    await second.search('n');
    await expect.poll(() => second.hits).toEqual([' 1 : start: Error i[n]']);
  });

  test('the process ends with the last of its windows', async () => {
    const window = await view(short());
    const extract = await window.extract('error');
    await window.click('.fRtopbar.buttExit');
    await until(() => !window.isOpen);
    await extract.click('.fRtopbar.buttExit');
    await expect.poll(() => window.program).toMatchObject({ status: 0, stderr: '' });
  });

  test('Escape stops a slow extract, and its heading says so', async () => {
    const path = file(
      'a',
      numberedLines(200_000, (line) => (line === 1 ? 'aa' : `${'a'.repeat(19)}!`)),
    );
    const window = await view(path, '--matches', '^(a+)+$', '--regexp');
    await expect.poll(() => window.status).toContain('Extracting...');
    await window.press('Escape');
    await expect.poll(() => window.page[2]).toContain('STOPPED');
  });
});
