// The image finder and the title-block maker.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  launch,
  opening,
  pickColor,
  pickFontSize,
  until,
  useDesktop,
  xdotool,
} from '../support/desktop';
import { AWKWARD_NAME, file, scratch, shellScript } from '../support/files';

useDesktop();

describe('the image finder', () => {
  const NAMES = ['a b.jpg', 'c:d.jpg', 'e\nf.jpg'];

  function finder() {
    for (const name of [...NAMES, 'other.png', 'sub/G.JPG']) file(name, '');
    shellScript(
      'bin/display',
      'printf "%s\\0" "$@" >> ~/shown; until /bin/rm ~/next 2>&-; do /bin/sleep 0.02; done',
    );
    const PATH = `${scratch('bin')}:${process.execPath.replace(/\/[^/]*$/, '')}`;
    return launch('xpg-images', [], { env: { PATH } });
  }

  async function count(window) {
    await window.click('.fRbuttons.buttCOUNT');
    await until(() => window.note('.topCount'));
    const found = parseInt(window.note('.topCount'));
    await window.closeNote('.topCount');
    return found;
  }

  test('has the name of the original', async () => {
    const window = await finder();
    expect(window.name).toBe('find_and_imageViewer_FrontEnd.tk');
  });

  test('counts anew each time', async () => {
    const window = await finder();
    expect(await count(window)).toBe(3);
    rmSync(scratch(NAMES[0]));
    expect(await count(window)).toBe(2);
  });

  test('lists the files of all levels, in any case, in a viewer', async () => {
    const window = await finder();
    rmSync(scratch(NAMES[0]));
    await window.click('.fRlevels.radbuttLEVELSall');
    await window.click('.fRsense.radbuttNOSENSE');
    const list = await opening(() => window.click('.fRbuttons.buttPRINT'));
    await expect.poll(() => list.page).toEqual(['c:d.jpg', 'e\\nf.jpg', 'sub/G.JPG'].map(scratch));
  });

  test('shows the files in order, with progress and a Stop', async () => {
    const window = await finder();
    const progress = () => window.option('.fRbuttons.labelPROGRESS', 'text');
    const shown = () =>
      readFileSync(scratch('shown'), 'utf8')
        .split('\0')
        .filter((word) => word.endsWith('.jpg'));
    await window.click('.fRbuttons.buttLAUNCH');
    await expect.poll(progress).toBe('Showing 1 of 3');
    file('next', '');
    await expect
      .poll(() => [progress(), shown()])
      .toEqual(['Showing 2 of 3', NAMES.slice(0, 2).map(scratch)]);
    await window.click('.fRbuttons.buttSTOP');
    await expect.poll(progress).toBe('Stopped.');
    expect(shown()).toHaveLength(2);
  });

  test('names a number that is not one', async () => {
    const window = await finder();
    window.fill('.fRfileAge.entryFILEAGE', '3 days');
    await window.click('.fRbuttons.buttCOUNT');
    await expect
      .poll(() => window.note('.topErr'))
      .toContain('File Age: "3 days" is not a whole number');
  });

  test('names a viewer that is not installed', async () => {
    const window = await finder();
    await window.click('.fRdisplayPgm.radbuttDPGM3');
    await window.click('.fRbuttons.buttLAUNCH');
    await expect
      .poll(() => window.note('.topErr'))
      .toBe('The viewer program "eog" is not installed.');
  });
});

describe('the title-block maker', () => {
  const CANVAS = '.fRcanvas.can';
  const counters = (window) =>
    ['txtlines', 'images']
      .map((name) => window.option(`.fRstatus.labelCOUNT${name}`, 'text'))
      .join();
  const placeOf = (window, tag) => window.list(CANVAS, 'coords', tag).map(Number);

  async function add(window, entry, text) {
    window.fill(entry, text);
    await window.click(entry);
    await window.press('Return');
  }

  const addLine = (window, text) => add(window, '.fRentry1.ent1', text);

  function redSquare(window, format) {
    const photo = window.ask('image', 'create', 'photo');
    window.ask(photo, 'put', 'red', '-to', 0, 0, 40, 40);
    window.ask(photo, 'write', scratch(AWKWARD_NAME), '-format', format);
    return scratch(AWKWARD_NAME);
  }

  const addRedSquare = (window) => add(window, '.fRfile.entFILENAME', redSquare(window, 'png'));

  async function drag(window, from, to) {
    await window.moveTo(CANVAS, ...from);
    xdotool('mousedown', 1, 'mousemove', ...window.point(CANVAS, ...to), 'mouseup', 1);
  }

  async function launchWithLineAndImage() {
    const window = await launch('xpg-title');
    await addLine(window, '[exit] $x');
    await addRedSquare(window);
    await expect.poll(() => counters(window)).toBe('1,1');
    return window;
  }

  async function raiseLines(window) {
    await window.click('.fRbuttons.buttRAISELINES');
    await expect
      .poll(() => window.ask(CANVAS, 'type', window.list(CANVAS, 'find', 'all').at(-1)))
      .toBe('text');
  }

  test('raises the lines above the images', async () => {
    await raiseLines(await launchWithLineAndImage());
  });

  test('drags an item, no further than the edge', async () => {
    const window = await launchWithLineAndImage();
    await drag(window, [60, 20], [160, 120]);
    await expect.poll(() => placeOf(window, 'TAGline')).toEqual([100, 100]);
    await drag(window, [10, 10], [500, 700]);
    await expect.poll(() => placeOf(window, 'TAGimg')).toEqual([490, 260]);
  });

  test('deletes the item under button 3, and nothing on a miss', async () => {
    const window = await launchWithLineAndImage();
    await window.clickAt(CANVAS, 800, 20, 3);
    await window.clickAt(CANVAS, 10, 10, 3);
    await expect.poll(() => counters(window)).toBe('1,0');
  });

  test('undoes a clearing, a deletion and a drag', async () => {
    const window = await launchWithLineAndImage();
    await drag(window, [10, 10], [500, 700]);
    await until(() => placeOf(window, 'TAGimg')[0] === 490);
    await window.clickAt(CANVAS, 500, 270, 3);
    await until(() => counters(window) === '1,0');
    await window.click('.fRbuttons.buttCLEAR');
    await expect.poll(() => counters(window)).toBe('0,0');
    await window.click('.fRstatus.buttUNDO');
    await window.press('ctrl+z', 'ctrl+z');
    await expect.poll(() => [counters(window), placeOf(window, 'TAGimg')]).toEqual(['1,1', [0, 0]]);
  });

  test("a click picks up a line's font and colour", async () => {
    const window = await launch('xpg-title');
    const summary = () => window.option('.fRbuttons.labelCOLORS', 'text');
    await addLine(window, 'first');
    await pickColor('00FF00', () => window.click('.fRbuttons.buttCOLOR1'));
    await pickFontSize('12', () => window.click('.fRbuttons.buttFONT'));
    await expect.poll(summary).toMatch(/COLOR: #00FF00[^]*-size -12/);
    await window.clickAt(CANVAS, 20, 20);
    await expect.poll(summary).toMatch(/COLOR: #ffffff[^]*-size -34/);
  });

  test('a bad image gets a message, and the drawing stays', async () => {
    const window = await launch('xpg-title');
    await addLine(window, 'kept');
    const gif = readFileSync(redSquare(window, 'gif'));
    for (const [path, cause] of [
      [file('a.png', 'text'), 'not a GIF or PNG'],
      [file('b.gif', gif.subarray(0, 11)), 'cut short'],
      [file('c.gif', gif.subarray(0, -8)), 'cut short'],
      [scratch('c'), 'no such file'],
    ]) {
      await add(window, '.fRfile.entFILENAME', path);
      await expect.poll(() => window.note()).toContain(cause);
      await window.closeNote();
    }
    expect(counters(window)).toBe('1,0');
    await add(window, '.fRfile.entFILENAME', file('d.gif', gif));
    await expect.poll(() => counters(window)).toBe('1,1');
  });

  test('the saved PNG has the pixels of the canvas', async () => {
    const window = await launch('xpg-title');
    await pickColor('102080', () => window.click('.fRbuttons.buttCOLORbkGND'));
    await addLine(window, '█ é');
    await drag(window, [10, 10], [110, 60]);
    await addRedSquare(window);
    await expect.poll(() => counters(window)).toBe('1,1');
    await window.click('.fRstatus.buttSAVE');
    await window.chooseFile(scratch('out.png'));
    await until(() => existsSync(scratch('out.png')));
    const saved = window.ask(
      'image',
      'create',
      'photo',
      '-format',
      'png',
      '-file',
      scratch('out.png'),
    );
    const sizeOf = (...words) =>
      ['width', 'height'].map((side) => window.ask(words[0], side, words[1]));
    expect(sizeOf('image', saved)).toEqual(sizeOf('winfo', CANVAS));
    const pixels = [
      [39, 39],
      [40, 40],
      [110, 70],
      [130, 70],
    ].map((point) => window.ask(saved, 'get', ...point));
    expect(pixels).toEqual(['255 0 0', '16 32 128', '255 255 255', '16 32 128']);
  });
});
