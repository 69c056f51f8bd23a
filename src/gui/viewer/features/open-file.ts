// Opens another file, in a window of its own.
import { dirname } from 'node:path';
import { chooseFile } from '../../../tk';
import type { Contribution, Host } from '../host';

export function openFile({ window, file, opener }: Host): Contribution {
  async function choose(): Promise<void> {
    const initialdir = file.source.canReopen ? dirname(file.name) : undefined;
    const path = await chooseFile(window.app.root, 'open', { title: 'Open', initialdir });
    if (path !== undefined) opener.openFile(path);
  }
  return { commands: [{ label: 'Open...', menu: 'file', keys: ['Ctrl+O'], run: choose }] };
}
