// What a log of several files adds to a window.
import { MergedSource } from '../../../../query';
import type { Command, Contribution, Host } from '../../host';
import { hidingCommands } from './hiding';
import { listNotes, tellNotes } from './notes';
import { offerAsOwnFile, showInOwnFile } from './own-file';

export function merged(host: Host): Contribution {
  const { source } = host.file;
  if (!(source instanceof MergedSource)) {
    offerAsOwnFile(host);
    return {};
  }
  tellNotes(host, source);
  const commands: Command[] = [
    ...hidingCommands(host),
    {
      label: 'Notes on the files',
      menu: 'File/files',
      isEnabled: () => source.merge.notes.length > 0,
      run: () => listNotes(host, source),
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
