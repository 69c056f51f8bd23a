import { describe, expect, test } from 'vitest';
import { run } from '../support/commands';
import {
  TEXT,
  launch,
  opening,
  pickColor,
  pickFontSize,
  useDesktop,
  view,
} from '../support/desktop';
import { file } from '../support/files';

useDesktop();

const answered = (window) =>
  expect.poll(() => window.program.status !== undefined && window.program);

describe('the colour selector', () => {
  test('keeps sliders, numbers, hex and swatch in step, and Return is OK', async () => {
    const window = await launch('sho_colorvals_via_sliders3rgb.tk', ['1', '2', '3']);
    window.fill('.fRbuttons.entHEX', '6e6eff');
    expect(window.ask('.fRred.entry', 'get')).toBe('110');
    window.ask('.fRgreen.scale', 'set', 16);
    window.fill('.fRblue.entry', '300');
    await window.press('Return');
    await expect.poll(() => window.note()).toBe('Blue: "300" is not a number from 0 to 255.');
    await window.closeNote();
    window.fill('.fRblue.entry', '254');
    expect(window.option('.labSWATCH', 'background')).toBe('#6E10FE');
    await window.press('Return');
    await answered(window).toMatchObject({ status: 0, stdout: '110 16 254 6E10FE\n', stderr: '' });
  });

  test('Escape is Cancel, and a bad colour is refused', async () => {
    const window = await launch('select_RGBcolor_standAlone.tk');
    await window.press('Escape');
    await answered(window).toMatchObject({ status: 0, stdout: '', stderr: '' });
    expect(run('select_RGBcolor_standAlone.tk', ['1', '2', '256'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('from 0 to 255'),
    });
  });
});

describe('the font selector', () => {
  const FONT =
    '-family {DejaVu Sans} -size -14 -weight bold -slant roman -underline 0 -overstrike 0';

  test.each([
    [[FONT]],
    [FONT.split(' ')],
    [['-family', 'DejaVu Sans', '-size', '-14', '-weight', 'bold']],
    [['DejaVu Sans', '-14', 'bold']],
  ])('takes a font as %j', async (args) => {
    const window = await launch('select_tkFont.tk', args);
    await window.click('.fRbuttons.buttOK');
    await answered(window).toMatchObject({ status: 0, stdout: `${FONT}\n`, stderr: '' });
  });

  test('narrows its list, and has points, italics, ColorMe and Help', async () => {
    const window = await launch('select_tkFont_standAlone.tk', [FONT]);
    window.fill('.fRleft.entFILTER', 'sans MONO');
    expect(window.list('.fRleft.listbox', 'get', 0, 'end')).toEqual(['DejaVu Sans Mono']);
    window.fill('.fRright.fRsize.entSIZE', '9');
    await window.click('.fRright.fRsize.radbuttPOINTS');
    await window.click('.fRright.fRstyle.chkbuttITALIC');
    await pickColor('102030', () => window.click('.fRbuttons.buttCOLORME'));
    await expect.poll(() => window.option('.', 'background')).toBe('#102030');
    const help = await opening(() => window.click('.fRbuttons.buttHELP'));
    await expect.poll(() => help.page[0]).toBe('The font selector');
    await window.press('Return');
    await answered(window).toMatchObject({
      stdout:
        '-family {DejaVu Sans Mono} -size 9 -weight bold -slant italic -underline 0 -overstrike 0\n',
    });
  });
});

test('WinColor and TxtFont change one window, and can be kept for the next', async () => {
  const window = await view(file('a', 'text'));
  const other = await window.extract('text');
  const lookOf = (each) => [
    each.option(TEXT, 'background'),
    each.option(TEXT, 'foreground'),
    each.ask('font', 'configure', each.option(TEXT, 'font'), '-size'),
  ];
  await pickColor('101040', () => window.clickOption('buttcolor'));
  await pickFontSize('20', () => window.clickOption('buttfont'));
  await expect.poll(() => lookOf(window)).toEqual(['#101040', '#FFFFFF', '-20']);
  expect(lookOf(other)).toEqual(['#6E6EFF', '#000000', '-14']);
  await window.choose('Keep colour and font as default');
  await expect.poll(() => window.status).toContain('New windows');
  expect(lookOf(await view(file('b', '')))).toEqual(['#101040', '#FFFFFF', '-20']);
});
