// The commands that give the report and the window again, from any folder.
import {
  type MergeRequest,
  asOneLog,
  filterWords,
  isLocal,
  isPipe,
  requestOf,
  shellLine,
} from '../../../../query';
import { fullPath } from '../../../../system/file-names';
import { type Source, rotatedCopies } from '../../../../text';
import { rereadableLog } from '../../copy-command';
import type { ChangesScope } from '../../model/changes';
import { codeBlock } from '../../model/markdown';
import { currentLocationOf } from '../../model/current-names';

/**
 * The log as it can be read now. If a rotation has moved text since it was read, the older copies are included.
 */
function logNow(source: Source): MergeRequest {
  const log = { ...rereadableLog(requestOf(source)), follow: false };
  const named = new Set(log.operands.map(({ path }) => path));
  const hasRotated = source.files.some((file) => {
    if (!isLocal(file) || isPipe(file.path)) return false;
    const { path } = currentLocationOf(source, file);
    const wasNamed = !source.hasParts || named.has(fullPath(file.path));
    return wasNamed && !named.has(path) && rotatedCopiesOf(log).includes(path);
  });
  return hasRotated ? { ...log, rotated: true } : log;
}

function rotatedCopiesOf({ operands }: MergeRequest): string[] {
  return operands
    .filter(isLocal)
    .flatMap(({ path }) => rotatedCopies(path).map((copy) => copy.path));
}

/** The paragraphs of the section. `windowCommand` gives the window's own command for a log. */
export function reproducing(
  source: Source,
  { filters, baselines = [] }: ChangesScope,
  windowCommand: (log: MergeRequest) => string,
): string[] {
  const log = logNow(source);
  if (log.operands.length === 0)
    return ['The log came through a pipe, so no command can read it again.'];
  const good = baselines.filter((path) => !isPipe(path)).map(fullPath);
  const options = [
    ...['--changes', '--stdout'],
    ...filters.flatMap(filterWords),
    ...good.flatMap((path) => ['--baseline', path]),
  ];
  const readsMore = !log.rotated && asOneLog(log, good).rotated && rotatedCopiesOf(log).length > 0;
  const lacksPipe =
    log.operands.length < requestOf(source).operands.length || good.length < baselines.length;
  return [
    readsMore ? "The report, which then takes in the log's older copies too:" : 'The report:',
    codeBlock(shellLine(options, log), 'sh'),
    'The window, with its filters:',
    codeBlock(windowCommand(log), 'sh'),
    ...(lacksPipe ? ['These commands lack what came through a pipe.'] : []),
  ];
}
