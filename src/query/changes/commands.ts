// The command that shows a finding's entries, as one would type it.
import { templateWords } from '../../log/templates/template';
import { typedName, typedWord } from '../../system/programs';
import { nameOf } from '../../text/core/origins';
import type { Source } from '../../text/input/source';
import { parseFieldTest } from '../filter/entry-tests';
import { type Filter, filterOf, filterWords } from '../filter/filter';
import type { MergeRequest } from '../merge/merge';
import { isPipe, requestOf } from '../merge/merged-source';
import { sourceZoneWords } from '../merge/source-zones';
import { zoneWords } from '../merge/zone-words';
import type { ChangesRequest } from './index';
import type { Example, Finding } from './report';

/** What came through a pipe is gone, so no command shows it. */
function spelt(options: readonly string[], log: MergeRequest): string | undefined {
  const { operands, templates = [], encoding, merge, rotated } = log;
  if (operands.some(({ path }) => isPipe(path))) return undefined;
  const words = [
    ...options,
    ...templates.flatMap(templateWords),
    ...(encoding ? ['--encoding', encoding] : []),
    ...(merge || rotated ? (log.sourceZones ?? []).flatMap(sourceZoneWords) : []),
    ...(merge ? ['--merge'] : []),
    ...(rotated ? ['--rotated'] : []),
  ];
  const names = operands.flatMap(({ path }, index) => [
    ...zoneWords(operands, index).map(typedWord),
    typedName(path),
  ]);
  return ['xpg', ...words.map(typedWord), ...names].join(' ');
}

/** `--line` counts in one file. A member of an archive has no path, so filters pick its line. */
function commandForLine(example: Example, source: Source): string | undefined {
  const { file, row: line = example.line } = example;
  const log = requestOf(source);
  const options = ['--line', String(line)];
  if (!log.merge && !log.rotated) return spelt(options, log);
  const origin = source.files.find((each) => nameOf(each) === file);
  if (origin && !('read' in origin))
    return spelt(options, { ...log, operands: [origin], merge: false, rotated: false });
  const tests = [`file=${file}`, `line=${line}`].map((text) => parseFieldTest(text, true));
  return spelt(
    tests.flatMap((test) => filterWords(filterOf(test))),
    log,
  );
}

/** The user's filters hold for a finding too. But `--since` only says where to suspect, and no time applies to a baseline. */
function holdsFor({ test, not }: Filter, isBaseline: boolean): boolean {
  if (test.kind === 'since') return not && !isBaseline;
  return !(test.kind === 'until' && isBaseline);
}

export function commandOf(
  { example, filters }: Finding,
  request: ChangesRequest,
): string | undefined {
  const baseline = example.offset === undefined ? request.baseline : undefined;
  const source = baseline ?? request.source;
  if (filters.length === 0) return commandForLine(example, source);
  const asked = request.filters.filter((filter) => holdsFor(filter, !!baseline));
  return spelt([...new Set([...asked, ...filters])].flatMap(filterWords), requestOf(source));
}
