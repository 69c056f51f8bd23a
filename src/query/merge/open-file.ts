import { applyTemplates } from '../../log/source-templates';
import type { Template } from '../../log/templates/template';
import { FileSource } from '../../text/input/file-source';
import type { SourceOptions } from '../../text/input/source';
import type { LogFile } from './log-file';
import { currentPath } from './current-path';

/** Opens one file of a merge by itself, with the merge's settings. Throws a UserError if it cannot. */
export function openFile(
  file: LogFile,
  request: Pick<SourceOptions, 'encoding' | 'splitsEntries'> & {
    readonly templates?: readonly Template[];
  },
  options: SourceOptions,
): FileSource {
  const { encoding, templates, splitsEntries } = request;
  const { zone, syntax, modifiedAt, datedBy } = file;
  const read = (options.follow && file.follow) || file.read;
  const member = read && { read, modifiedAt };
  const path = options.follow ? file.path : currentPath(file);
  const all = { ...options, encoding, splitsEntries, zone, syntax, datedBy, member };
  return applyTemplates(new FileSource(path, all), templates);
}
