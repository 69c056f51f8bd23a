// The summary's values with their counts, for the clipboard and for a file.
import {
  type Table,
  byFrequency,
  countHeadings,
  figureCells,
  numberCell,
  splitPair,
  tableFormatter,
} from '../../../../query';
import { UserError } from '../../../../system/errors';
import { writeAll } from '../../../../system/files';
import { pacer } from '../../../../system/pacing';
import type { FeatureHost } from '../../host';
import {
  type SavedFormat,
  chooseFileToSave,
  formatOfName,
  offeredTypes,
  saveFile,
} from '../../saving';
import type { RowSelection } from './row-selection';
import type { ValueCounter } from './value-counter';
import { describeCaveats } from './wording';

const CHUNK_LENGTH = 64 * 1024;

function cellsOf(value: string, { keys }: ValueCounter): string[] {
  return keys.length > 1 ? splitPair(value) : [value];
}

/** Each line is a count, the values as they are, and any sum, with tabs between. */
export function copiedText({ rows, values }: RowSelection, counter: ValueCounter): string {
  const counts = new Map(rows.map(({ value, count, figures }) => [value, [count, figures?.sum]]));
  // A value stays ticked when it is no longer listed.
  const unlisted = new Set(values.filter((value) => !counts.has(value)));
  const table = counter.breakdown.taken;
  for (let row = 0; row < table.size && unlisted.size > 0; row++)
    if (unlisted.delete(table.text(row)))
      counts.set(table.text(row), [table.countOf(row), table.figures.of(row)?.sum]);
  const lineOf = (value: string): string => {
    const [count = 0, sum = ''] = counts.get(value) ?? [];
    return [count, ...cellsOf(value, counter), ...(counter.spec.summed ? [sum] : [])].join('\t');
  };
  return values.map(lineOf).join('\n');
}

/** The most frequent value comes first. The counts are copied, since a followed log may grow. */
function* savedText(
  table: Table,
  counter: ValueCounter,
  format: SavedFormat | undefined,
): Generator<string> {
  const names = countHeadings({ keys: counter.keys, table });
  const formatter = tableFormatter(format === 'jsonl' ? 'json' : format, names);
  const rows = byFrequency(table);
  const counts = table.counts.slice();
  const isArray = format === 'json';
  yield isArray ? '[' : formatter.heading;
  for (const [at, row] of rows.entries()) {
    const text = formatter.row([
      numberCell(counts[row]),
      ...cellsOf(table.text(row), counter).map((cell) => cell || undefined),
      ...(counter.spec.summed ? figureCells(table, row) : []),
    ]);
    yield isArray ? `${at > 0 ? ',' : ''}\n${text.trimEnd()}` : text;
  }
  if (isArray) yield '\n]\n';
}

/** A file cannot say that its counts are partial, so only a whole count is saved. */
export async function saveSummary(host: FeatureHost, counter: ValueCounter): Promise<void> {
  const { snapshot } = counter;
  if (snapshot.state === 'counting')
    throw new UserError('Nothing was saved: the count has not ended yet.');
  if (snapshot.state === 'stopped')
    throw new UserError('Nothing was saved: the count was stopped. F5 counts again.');
  const table = counter.breakdown.taken;
  const caveats = describeCaveats(counter);
  const initialfile = `${host.file.names.stem}-summary.txt`;
  const path = await chooseFileToSave(host, {
    title: 'Save the summary as',
    initialfile,
    ...offeredTypes(host),
  });
  if (path === undefined) return;
  await saveFile(host, path, async (fd: number, abort: AbortSignal) => {
    const pace = pacer(abort);
    let held = '';
    for (const text of savedText(table, counter, formatOfName(path))) {
      held += text;
      if (held.length < CHUNK_LENGTH) continue;
      writeAll(fd, Buffer.from(held));
      held = '';
      await pace();
    }
    writeAll(fd, Buffer.from(held));
  });
  if (caveats) host.notices.flash(`Saved ${path}. ${caveats}`);
}
