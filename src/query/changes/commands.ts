// The command that shows a finding's entries, as one would type it.
import { nameOf } from '../../text/core/origins';
import type { Source } from '../../text/input/source';
import { parseFieldTest } from '../filter/entry-tests';
import { filterOf, filterWords } from '../filter/filter';
import type { MergeRequest } from '../merge/request';
import { requestOf } from '../merge/merged-source';
import { isPipe } from '../sources/address';
import { shellLine } from '../merge/shell-line';
import type { ChangesRequest } from './index';
import type { Example, Finding } from './report';

/** Returns undefined for a pipe, whose text cannot be read again. */
function commandLine(options: readonly string[], log: MergeRequest): string | undefined {
  return log.operands.some(({ path }) => isPipe(path)) ? undefined : shellLine(options, log);
}

/** `--line` counts in one file. A member of an archive has no path, so filters pick its line. */
function commandForLine(example: Example, source: Source): string | undefined {
  const { file, row: line = example.line } = example;
  const log = requestOf(source);
  const options = ['--line', String(line)];
  if (!log.merge && !log.rotated) return commandLine(options, log);
  const origin = source.files.find((each) => nameOf(each) === file);
  if (origin && !('read' in origin))
    return commandLine(options, { ...log, operands: [origin], merge: false, rotated: false });
  const tests = [`file=${file}`, `line=${line}`].map((text) => parseFieldTest(text, true));
  return commandLine(
    tests.flatMap((test) => filterWords(filterOf(test))),
    log,
  );
}

export function commandOf(
  { example, filters, scope = [] }: Finding,
  request: ChangesRequest,
): string | undefined {
  const baseline = example.offset === undefined ? request.baseline : undefined;
  const source = baseline ?? request.source;
  if (filters.length === 0) return commandForLine(example, source);
  return commandLine([...scope, ...filters].flatMap(filterWords), requestOf(source));
}
