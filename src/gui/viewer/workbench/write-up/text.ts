// The write-up of a log, as Markdown: the verdict, the findings, the marks and the commands.
import { type Finding, type MergeRequest, loadChangesText } from '../../../../query';
import { reasonOf } from '../../../../system/errors';
import { fullPath, printable, readableName } from '../../../../system/file-names';
import { FileChangedError, type Source } from '../../../../text';
import type { ReportModule } from '../../features/changes/judging';
import { markedEntries } from '../../features/marks/marked-entries';
import type { Marks } from '../../features/marks/marks';
import type { Changes } from '../../model/changes';
import { codeSpan, prose } from '../../model/markdown';
import { placeNow, quoted, quotedEntry } from './quoting';
import { reproducing } from './reproducing';

export interface WriteUpInput {
  readonly source: Source;
  /** What the window calls the log. */
  readonly name: string;
  readonly changes: Pick<Changes, 'state' | 'scope' | 'freshness' | 'offsetsAreValid'>;
  readonly marks: Marks;
  readonly windowCommand: (log: MergeRequest) => string;
}

function heading(number: number, ...parts: (string | undefined)[]): string {
  return `### ${number}. ${parts.filter(Boolean).join(', ')}`;
}

function verdictPart({ changes }: WriteUpInput, reports: ReportModule): string[] {
  const { state, scope, freshness } = changes;
  if (state.kind === 'failed')
    return [prose(`The log could not be judged: ${printable(reasonOf(state.error))}`)];
  if (state.kind !== 'done') return ['The log was not judged.'];
  const [verdict, ...others] = reports.verdictSentences(state.report, { baseline: '' });
  const good = (scope.baselines ?? []).map((path) =>
    codeSpan(printable(readableName(fullPath(path)))),
  );
  return [
    `**${prose(verdict)}**`,
    // A sentence about an episode is a list item, whose dash must not be escaped.
    ...others.map((each) => (each.startsWith('- ') ? `- ${prose(each.slice(2))}` : prose(each))),
    ...(good.length > 0 ? [`The good run is ${good.join(', ')}.`] : []),
    ...(freshness === 'whole' ? [] : [`This holds up to ${prose(state.until)}.`]),
  ];
}

/** A build's finding quotes the lines that it picked. Other findings quote the whole entry, if it can be read. */
async function evidenceOf(
  { source, changes }: WriteUpInput,
  { example }: Finding,
  isBuild: boolean,
  abort: AbortSignal,
): Promise<string> {
  const { offset, text, message, exceptionLine } = example;
  if (isBuild) return quoted(message);
  try {
    if (offset !== undefined && changes.offsetsAreValid && !source.isRewritten)
      return await quotedEntry(source.document, offset, abort);
  } catch (error) {
    if (!(error instanceof FileChangedError)) throw error;
  }
  return quoted([text, exceptionLine].filter(Boolean).join('\n'));
}

function placeOf({ source, changes }: WriteUpInput, { example }: Finding): string {
  const { offset, file, line } = example;
  const asRead = codeSpan(`${printable(file)}:${line}`);
  if (offset === undefined) return `${asRead} of the good run`;
  const own = changes.offsetsAreValid ? source.document.index.lineAt(offset) : undefined;
  return own === undefined ? `${asRead}, as it was called then` : placeNow(source, own, line);
}

async function findingsPart(
  input: WriteUpInput,
  reports: ReportModule,
  abort: AbortSignal,
): Promise<string[]> {
  const { state } = input.changes;
  if (state.kind !== 'done' || state.report.findings.length === 0) return [];
  const { verdict, findings, timeline } = state.report;
  const parts = [verdict === 'trouble' ? '## Findings' : '## Different, but no sign of trouble'];
  for (const [index, finding] of findings.entries()) {
    const { example, why, service = example.source } = finding;
    const label = reports.labelOf(finding).replace(/^./, (letter) => letter.toUpperCase());
    const time = example.time?.replace('T', ' ');
    parts.push(
      heading(index + 1, label, prose(printable(service)), time),
      `At ${placeOf(input, finding)}${reports.rowText(example.row)}. ${prose(printable(why))}`,
      await evidenceOf(input, finding, !timeline, abort),
    );
  }
  return parts;
}

async function marksPart(
  input: WriteUpInput,
  reports: ReportModule,
  abort: AbortSignal,
): Promise<string[]> {
  const { source, marks, name, changes } = input;
  const { document } = source;
  if (marks.lines.length === 0) return [];
  if (source.isRewritten)
    return [
      '## Marks',
      'The log has been rewritten, so the marked entries cannot be quoted.',
      ...marks.lines.flatMap((line) => (marks.noteAt(line) ? `Note: ${marks.noteAt(line)}` : [])),
    ];
  const entries = markedEntries(marks, source, name).map((entry) => {
    const offset = document.index.offsetOf(entry.line) as number;
    const line = document.origins.placeOf(entry.line).line;
    return { ...entry, example: { offset, line, row: undefined as number | undefined } };
  });
  // In a build log, a mark's line number counts line feeds, as a finding's does.
  const isBuild = changes.state.kind === 'done' && !changes.state.report.timeline;
  const numbered = isBuild ? await reports.numberedByLineFeeds(document, entries, abort) : entries;
  const parts = ['## Marks'];
  for (const [index, { line, time, note, example }] of numbered.entries())
    parts.push(
      heading(index + 1, 'Mark', time.replace('T', ' ')),
      `At ${placeNow(source, line, example.line)}${reports.rowText(example.row)}.`,
      // A note is the user's own Markdown, so it is not escaped.
      ...(note ? [`Note: ${note}`] : []),
      await quotedEntry(document, example.offset, abort),
    );
  return parts;
}

export async function writeUpText(input: WriteUpInput, abort: AbortSignal): Promise<string> {
  const { source, name, changes, marks, windowCommand } = input;
  const reports = await loadChangesText();
  await marks.placed;
  source.checkFile();
  const paragraphs = [
    `# ${prose(printable(name))}`,
    ...verdictPart(input, reports),
    ...(await findingsPart(input, reports, abort)),
    ...(await marksPart(input, reports, abort)),
    '## To reproduce',
    ...reproducing(source, changes.scope, windowCommand),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
