// What a log of several files adds to a window.
import type { Command, Contribution, FeatureHost } from '../../host';
import { readEarlierWhenNeeded } from './earlier-entries';
import { hidingCommands } from './file-menu';
import { tellNotes } from './notes';
import { offerAsOwnFile, showInOwnFile } from './own-file';

export function merged(host: FeatureHost): Contribution {
  const { source } = host.file;
  if (!source.hasParts) {
    offerAsOwnFile(host);
    return {};
  }
  tellNotes(host);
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
