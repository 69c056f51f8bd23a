// The commands that open a workbench from any window.
import { chooseFilesToOpen } from '../../../kit';
import type { Command, Contribution, FeatureHost } from '../host';

export function toWorkbench({ window, opener, layout }: FeatureHost): Contribution {
  async function openFolder(): Promise<void> {
    const [path] = await chooseFilesToOpen(window, { title: 'Open a folder', folders: 'only' });
    if (path !== undefined)
      opener.openWorkbench({ operands: [{ path }], merge: true, rotated: true });
  }

  const carryOver: Command = {
    label: 'Open in the workbench',
    menu: 'File/open',
    keys: ['W'],
    run: () => opener.openWorkbench(),
  };
  return {
    commands: [
      { label: 'Open a folder...', menu: 'File/open', keys: ['Ctrl+B'], run: openFolder },
      ...(layout.editsFilters ? [] : [carryOver]),
    ],
  };
}
