// A window on JSON whose entries share lines.
import { expect, test } from 'vitest';
import { useDesktop, view } from '../support/desktop';
import { file } from '../support/files';

useDesktop();

test("--line and Ctrl+G count the file's lines", async () => {
  const array = (line) =>
    JSON.stringify(Array.from({ length: 200 }, (_, n) => ({ msg: `m${line}-${n}` })));
  const path = file('a', [1, 2, 3].map((line) => `${array(line)}\n`).join(''));
  const window = await view(path, '--columns', 'line,message', '--line', '3');
  await expect.poll(() => window.page[1]).toMatch(/^3 +m3-0/);
  await window.goTo('2');
  await expect.poll(() => window.page[1]).toMatch(/^2 +m2-0/);
});
