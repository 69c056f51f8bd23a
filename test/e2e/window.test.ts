// The classic window. The numbers are those of the original, with the DejaVu fonts.
import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { launch, useDesktop, view } from '../support/desktop';
import { AWKWARD_NAME, file, scratch } from '../support/files';
import { shortFile } from '../support/samples';

useDesktop();

/** Tk 9 makes every check box 3 pixels wider, the original's too. That is taken off again. */
function growthOf(window, widget) {
  const each = window.ask('set', 'tk_version') === '8.6' ? 0 : 3;
  const ofWidget = (path) => (window.ask('winfo', 'class', path) === 'Checkbutton' ? each : 0);
  const row = window
    .list('pack', 'slaves', window.ask('winfo', 'parent', widget))
    .filter((path) => window.list('pack', 'info', path).includes('left'));
  const before = row.slice(0, Math.max(0, row.indexOf(widget)));
  return { own: ofWidget(widget), before: before.reduce((sum, path) => sum + ofWidget(path), 0) };
}

function placeOf(window, widget) {
  const [x, y] = window.point(widget, 0, 0).map((at, index) => at - window.point('.', 0, 0)[index]);
  const { own, before } = growthOf(window, widget);
  const width = window.number('winfo', 'width', widget) - own;
  return `${width}x${window.ask('winfo', 'height', widget)}+${x - before}+${y}`;
}

test('the names, size and place of the window are those of the original', async () => {
  const window = await launch('shofil.tk', [shortFile()], {
    env: { WINLOCX: '60', WINLOCY: '40' },
  });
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
});

test('the names, sizes and places of the widgets are those of the original', async () => {
  const window = await launch('shofil.tk', [shortFile()], {
    env: { WINLOCX: '60', WINLOCY: '40' },
  });
  await window.linesCounted(8);
  await window.showOptions();
  window.ask('update', 'idletasks');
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
});

test('the window counts the lines of the file', async () => {
  const window = await view(shortFile());
  await expect.poll(() => window.lineCount).toBe('Lines, of 8');
});

test('the side button moves the scrollbar to the left', async () => {
  const window = await view(shortFile());
  await window.click('.fRtopbar.buttSide');
  await expect.poll(() => placeOf(window, '.fRmain.scrolly')).toMatch(/\+0\+\d+$/);
});

test('Exit ends the program', async () => {
  const window = await view(shortFile());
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
  await expect.poll(() => window.ask('wm', 'geometry', '.')).toBe('750x450+10+20');
  expect(window.ask('.fRtopbar.textFilename', 'get', '1.0', '1.end')).toBe(
    `File: ${AWKWARD_NAME}  Dir: ${scratch()}`,
  );
});

test('an idle window does not wake', async () => {
  const window = await view(shortFile());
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

test('-geometry wins over the environment', async () => {
  const host = await launch('shofil.tk', ['-geometry', '600x400+5+5', file('a', 'host')], {
    env: { WINSIZEX: '900', WINLOCX: '99' },
  });
  await expect.poll(() => host.ask('wm', 'geometry', '.')).toBe('600x400+5+5');
});

test('-use embeds the window in another', async () => {
  const host = await view(file('a', 'host'));
  host.ask(
    'place',
    host.ask('frame', '.box', '-container', 1),
    '-x',
    0,
    '-y',
    100,
    '-width',
    500,
    '-height',
    250,
  );
  const guest = await launch('shofil.tk', [
    '-use',
    host.ask('winfo', 'id', '.box'),
    file('b', 'guest'),
  ]);
  await expect
    .poll(() => [guest.page, guest.ask('winfo', 'width', '.')])
    .toEqual([['guest'], '500']);
});
