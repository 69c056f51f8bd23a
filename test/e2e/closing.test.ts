// Closing a window throws no work away.
import { existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { launch, until, useDesktop, xdotool } from '../support/desktop';
import { file, numberedLines, scratch } from '../support/files';

useDesktop();

describe('a window that is closed during a save', () => {
  const text = numberedLines(200);

  /** The save cannot end until More has been pressed. */
  async function startSave() {
    const env = { TOTBYTES2CHECK: '1000' };
    const window = await launch('shofil.tk', [file('a.gz', gzipSync(text))], { env });
    await until(() => window.has('.topmsg.fRbutts.buttMore'));
    await window.press('ctrl+s');
    await window.chooseFile(scratch('saved'));
    await until(() => window.status.includes('Saving'));
    return window;
  }

  test.each([
    ['a key', (window) => window.press('ctrl+w')],
    ['Exit', (window) => window.ask('.fRtopbar.buttExit', 'invoke')],
    ['the window manager', (window) => window.press('alt+F4')],
  ])('by %s finishes the save first', async (_how, close) => {
    const window = await startSave();
    await close(window);
    await expect.poll(() => window.status).toContain('will close when the writing is done');
    await window.click('.topmsg.fRbutts.buttMore');
    await expect.poll(() => window.program.status).toBe(0);
    expect(readFileSync(scratch('saved'), 'utf8')).toBe(text);
  });

  test('by a script that destroys it says that nothing was saved', async () => {
    const window = await startSave();
    window.ask('after', 'idle', ['destroy', '.']);
    await expect.poll(() => window.program.stderr).toContain('Nothing was saved');
    expect(existsSync(scratch('saved'))).toBe(false);
  });
});

describe('the title-block maker', () => {
  async function exitWithDrawing() {
    const window = await launch('xpg-title');
    window.fill('.fRentry1.ent1', 'a line');
    await window.click('.fRentry1.ent1');
    xdotool('key', 'Return');
    await until(() => window.option('.fRstatus.labelCOUNTtxtlines', 'text') === '1');
    await window.click('.fRbuttons.buttEXIT');
    return window;
  }

  test('keeps an unsaved drawing at Cancel, and drops it at Discard', async () => {
    const window = await exitWithDrawing();
    await window.click('.topunsaved.fRbutts.buttCancel');
    await until(() => !window.has('.topunsaved'));
    await window.click('.fRbuttons.buttEXIT');
    await window.click('.topunsaved.fRbutts.buttDiscard');
    await expect.poll(() => window.program.status).toBe(0);
  });

  test('saves an unsaved drawing at Save, and then closes', async () => {
    const window = await exitWithDrawing();
    await window.click('.topunsaved.fRbutts.buttSave');
    await window.chooseFile(scratch('a.png'));
    await expect.poll(() => window.program.status).toBe(0);
    expect(readFileSync(scratch('a.png')).toString('latin1', 1, 4)).toBe('PNG');
  });
});
