// The command that shows a finding's entries, as one would type it.
import { templateWords } from '../../log/templates/template';
import { typedName, typedWord } from '../../system/programs';
import { filterWords } from '../filter/filter';
import type { MergeRequest } from '../merge/merge';
import { isPipe } from '../merge/merged-source';
import type { Finding } from './report';

export interface ComparedLogs {
  readonly judged: MergeRequest;
  readonly baseline?: MergeRequest;
}

export function commandOf({ example, filters }: Finding, logs: ComparedLogs): string | undefined {
  const log = example.offset === undefined ? (logs.baseline ?? logs.judged) : logs.judged;
  if (log.operands.some(({ path }) => isPipe(path))) return undefined;
  const words = [
    ...(filters.length > 0 ? filters.flatMap(filterWords) : ['--line', String(example.line)]),
    ...(log.templates ?? []).flatMap(templateWords),
    ...(log.merge ? ['--merge'] : []),
    ...(log.rotated ? ['--rotated'] : []),
  ];
  return ['xpg', ...words.map(typedWord), ...log.operands.map(({ path }) => typedName(path))].join(' ');
}
