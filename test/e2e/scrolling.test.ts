// Moving through a file with keys, the wheel and the scrollbar.
import { expect, test } from 'vitest';
import { TEXT, useDesktop, view } from '../support/desktop';
import { longFile } from '../support/samples';

useDesktop();

test('the arrow and page keys move as they do in a Tk text', async () => {
  const window = await view(longFile(1700));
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
});

test('the keys of pagers move by a page and to either end', async () => {
  const window = await view(longFile());
  for (const [key, top] of [
    ['space', 'row 23'],
    ['b', 'row 1'],
    ['G', 'row 4977'],
    ['g', 'row 1'],
  ]) {
    await window.press(key);
    await expect.poll(() => window.page[0]).toBe(top);
  }
});

test('the wheel scrolls as it does in a Tk text', async () => {
  const window = await view(longFile(1700));
  await window.clickAt(TEXT, 100, 100, 5, 2);
  await expect.poll(() => window.page[0]).toBe('row 6');
});

test('the scrollbar moves to a fraction of the file', async () => {
  const window = await view(longFile(1700));
  window.ask(window.option('.fRmain.scrolly', 'command'), 'moveto', 0.5);
  await expect
    .poll(() => [window.page[0], window.list('.fRmain.scrolly', 'get')[0]])
    .toEqual(['row 2501', '0.5']);
});
