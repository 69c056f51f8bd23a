// The systemd journal in a window.
import { utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useDesktop, view } from '../support/desktop';
import { file, scratch } from '../support/files';
import { writeJournal } from '../support/journals';

useDesktop();

function folderWithJournal(name) {
  const entries = [50, 30, 0.5].map((hours) => ({
    time: Date.now() - hours * 3_600_000,
    MESSAGE: `${hours} hours old`,
    SYSLOG_IDENTIFIER: 'shop',
  }));
  writeJournal(scratch(`${name}/journal/m/system.journal`), entries);
  return scratch(name);
}

test('a folder with a journal and an older README opens on the entries, with their program', async () => {
  const folder = folderWithJournal('log');
  utimesSync(file('log/README', 'The logs are in the journal.\n'), 1e9, 1e9);
  const window = await view(folder);
  await expect.poll(() => window.page[0]).toMatch(/shop.*50 hours old/);
});

test('the part before --since is read once that filter is removed', async () => {
  const window = await view(folderWithJournal('recent'), '--since', '-1h');
  await expect.poll(() => window.page.join()).toMatch(/^[^,]*0\.5 hours old/);
  await window.clickAt('.fRabove.chips.row.chip0.remove', 4, 4);
  await expect.poll(() => window.page.join()).toMatch(/50 hours.*30 hours.*0\.5 hours/);
});
