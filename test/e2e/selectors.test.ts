// The colour selector and the font selector.
import { describe, expect, test } from 'vitest';
import { run } from '../support/commands';
import { launch, opening, pickColor, useDesktop } from '../support/desktop';

useDesktop();

const answered = (window) =>
  expect.poll(() => window.program.status !== undefined && window.program);

describe('the colour selector', () => {
  test('keeps sliders, numbers, hex and swatch in step, and Return is OK', async () => {
    const window = await launch('sho_colorvals_via_sliders3rgb.tk', ['1', '2', '3']);
    window.fill('.fRbuttons.entHEX', '6e6eff');
    expect(window.ask('.fRred.entry', 'get')).toBe('110');
    window.ask('.fRgreen.scale', 'set', 16);
    window.fill('.fRblue.entry', '254');
    expect(window.option('.labSWATCH', 'background')).toBe('#6E10FE');
    await window.press('Return');
    await answered(window).toMatchObject({ status: 0, stdout: '110 16 254 6E10FE\n', stderr: '' });
  });

  test('names a number that is out of range, and takes its correction', async () => {
    const window = await launch('sho_colorvals_via_sliders3rgb.tk', ['1', '2', '3']);
    window.fill('.fRblue.entry', '300');
    await window.press('Return');
    await expect.poll(() => window.note()).toBe('Blue: "300" is not a number from 0 to 255.');
    await window.closeNote();
    window.fill('.fRblue.entry', '254');
    await window.press('Return');
    await answered(window).toMatchObject({ status: 0, stdout: '1 2 254 0102FE\n' });
  });

  test('Escape is Cancel', async () => {
    const window = await launch('select_RGBcolor_standAlone.tk');
    await window.press('Escape');
    await answered(window).toMatchObject({ status: 0, stdout: '', stderr: '' });
  });

  test('refuses a bad colour in its arguments', () => {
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

  test('narrows its list, and answers with the family that is left', async () => {
    const window = await launch('select_tkFont_standAlone.tk', [FONT]);
    window.fill('.fRleft.entFILTER', 'sans MONO');
    expect(window.list('.fRleft.listbox', 'get', 0, 'end')).toEqual(['DejaVu Sans Mono']);
    await window.press('Return');
    await answered(window).toMatchObject({ stdout: `${FONT.replace('Sans', 'Sans Mono')}\n` });
  });

  test('answers with a size in points and with italics', async () => {
    const window = await launch('select_tkFont_standAlone.tk', [FONT]);
    window.fill('.fRleft.entFILTER', 'sans MONO');
    window.fill('.fRright.fRsize.entSIZE', '9');
    await window.click('.fRright.fRsize.radbuttPOINTS');
    await window.click('.fRright.fRstyle.chkbuttITALIC');
    await window.press('Return');
    await answered(window).toMatchObject({
      stdout:
        '-family {DejaVu Sans Mono} -size 9 -weight bold -slant italic -underline 0 -overstrike 0\n',
    });
  });

  test('ColorMe colours its window', async () => {
    const window = await launch('select_tkFont_standAlone.tk', [FONT]);
    await pickColor('102030', () => window.click('.fRbuttons.buttCOLORME'));
    await expect.poll(() => window.option('.', 'background')).toBe('#102030');
  });

  test('Help opens its help', async () => {
    const window = await launch('select_tkFont_standAlone.tk', [FONT]);
    const help = await opening(() => window.click('.fRbuttons.buttHELP'));
    await expect.poll(() => help.page[0]).toBe('The font selector');
  });
});
