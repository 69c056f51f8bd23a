// Opens another file, in a window of its own.
import { dirname } from 'node:path';
import { chooseFilesToOpen } from '../../../kit';
import type { Contribution, Host } from '../host';

export function openFile({ window, file, opener }: Host): Contribution {
  async function choose(): Promise<void> {
    const initialdir = file.source.canReopen ? dirname(file.name) : undefined;
    const paths = await chooseFilesToOpen(window, { title: 'Open', initialdir, multiple: true });
    for (const path of paths) opener.openFile(path);
  }
  return { commands: [{ label: 'Open...', menu: 'File/open', keys: ['Ctrl+O'], run: choose }] };
}
