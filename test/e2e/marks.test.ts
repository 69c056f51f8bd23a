// Marks on lines.
import { expect, test } from 'vitest';
import { useDesktop, view } from '../support/desktop';
import { scratch } from '../support/files';
import { searchInTwoProcesses } from '../support/samples';

useDesktop();

test('marks come back in another process, and two processes lose none', async () => {
  await searchInTwoProcesses('m', 'q');
  const window = await view(scratch('long.txt'));
  await window.linesCounted(5000);
  for (const [key, line] of [
    ['F2', 2000],
    ['bracketright', 3000],
    ['shift+F2', 2000],
  ]) {
    await window.press(key);
    await expect.poll(() => window.tagged('marked')).toEqual([`needle ${line}\n`]);
  }
});
