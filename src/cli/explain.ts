// --explain, which says how each file is read and needs no display.
import { type Explanation, EXPLAINED, explanationLines } from '../log';
import { explainFiles, leftOutText, tableFormatter } from '../query';
import { printable } from '../system/file-names';
import { type ViewerRequest, logsNamedIn } from './option-table';
import { complain, print } from './terminal';

/** The status is 0, or 2 if a file that was named could not be read. */
export async function printExplanations(request: ViewerRequest): Promise<number> {
  const [log] = logsNamedIn({ ...request, merge: true });
  const table = request.format && tableFormatter(request.format, ['file', ...EXPLAINED]);
  const textOf = (name: string, explanation: Explanation): string =>
    table
      ? table.row([name, ...EXPLAINED.map((part) => explanation[part].join('\n'))])
      : `${[printable(name), ...explanationLines(explanation).map((line) => `  ${line}`)].join('\n')}\n\n`;
  let status = 0;
  print(table?.heading ?? '');
  for await (const file of explainFiles(log)) {
    if ('explanation' in file) print(textOf(file.name, file.explanation));
    else complain(printable(leftOutText(file)));
    if ('isNamed' in file && file.isNamed) status = 2;
  }
  return status;
}
