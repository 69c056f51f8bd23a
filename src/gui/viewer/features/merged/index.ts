// The commands and notices of a window whose log is merged from several files.
import type { Command, Contribution, FeatureHost } from '../../host';
import { readEarlierWhenNeeded } from './earlier-entries';
import { hidingCommands } from './file-menu';
import { showNotes } from './notes';
import { registerOwnFileWindow, showInOwnFile } from './own-file';

export function merged(host: FeatureHost): Contribution {
  const { source } = host.file;
  if (!source.hasParts) {
    registerOwnFileWindow(host);
    return {};
  }
  showNotes(host);
  readEarlierWhenNeeded(host);
  const commands: Command[] = [
    ...hidingCommands(host),
    {
      label: 'Notes on the files',
      menu: 'File/files',
      isEnabled: () => !!source.notes?.length,
      run: () => host.window.note((source.notes ?? []).map(({ text }) => text).join('\n')),
    },
    {
      label: 'Show this row in its own file',
      menu: 'Go/jump',
      keys: ['Return'],
      run: () => showInOwnFile(host),
    },
  ];
  return { commands };
}
