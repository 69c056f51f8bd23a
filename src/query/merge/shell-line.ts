// The command that opens a log, quoted for a shell.
import { templateArguments } from '../../log/templates/template';
import { pastableWord } from '../../system/programs';
import type { MergeRequest } from './request';
import { operandWords, sourceChoiceWords } from './source-choices';

export function shellLine(options: readonly string[], log: MergeRequest): string {
  const { operands, templates = [], encoding, merge, rotated } = log;
  const words = [
    ...options,
    ...templates.flatMap(templateArguments),
    ...(encoding ? ['--encoding', encoding] : []),
    ...(merge || rotated ? (log.sourceChoices ?? []).flatMap(sourceChoiceWords) : []),
    ...(merge ? ['--merge'] : []),
    ...(rotated ? ['--rotated'] : []),
  ];
  const names = operands.flatMap((_, index) => operandWords(operands, index));
  return ['xpg', ...words, ...names].map(pastableWord).join(' ');
}
