// What the panel says, as paragraphs of tagged text that wrap at any width.
import { type Finding, visibleText } from '../../../../query';
import { reasonOf } from '../../../../system/errors';
import type { TextRun } from '../../../../tk';
import type { ChangesState, Freshness, FindingText, DescribedReport } from '../../model/changes';
import { counted } from '../../../../system/numbers';

export interface Paragraph {
  readonly style: 'verdict' | 'note' | 'heading' | 'lead' | 'example' | 'place';
  readonly runs: readonly TextRun[];
  /** The index of the finding that the paragraph belongs to. */
  readonly finding?: number;
}

export type LabelColor = 'error' | 'warning' | 'accent';

function labelColorOf({ kind, role }: Finding): LabelColor {
  if (role === 'change' || kind === 'value') return 'accent';
  return role === 'cause' || kind === 'failure' ? 'error' : 'warning';
}

/** Line ends in the log's text become blanks, so that a paragraph is always one line of the widget. */
function run(text: string, ...tags: string[]): TextRun {
  return { text: visibleText(text).replace(/[\n\t]/g, ' '), tags };
}

function paragraph(style: Paragraph['style'], text: string, ...tags: string[]): Paragraph {
  return { style, runs: [run(text, ...tags)] };
}

/** The note for each way in which a report may be out of date. */
const STALE_NOTES: Readonly<Partial<Record<Freshness, string>>> = {
  'catching-up': 'Catching up with the log…',
  stopped: 'Stopped, and not watching. Run again starts over.',
  unfollowed: 'Not watching. Follow (F) keeps the report current.',
  outgrown: 'The log has changed since. Follow (F) keeps the report current.',
};

/** The verdict's first clause is emphasised. A quiet verdict that may be out of date gives its last time. */
function verdictOf(
  { report, sentences, until }: DescribedReport,
  freshness: Freshness,
): Paragraph[] {
  const [first, ...others] = sentences;
  const staleNote = STALE_NOTES[freshness];
  const isDated = staleNote !== undefined && report.verdict === 'quiet';
  const verdict = isDated ? first.replace(/\.$/, ` up to ${until}.`) : first;
  const watching = freshness === 'watching' && `Watching. The last entry is at ${until}.`;
  const note = staleNote ? `${isDated ? '' : `This holds up to ${until}. `}${staleNote}` : watching;
  const [lead] = verdict.split(', ');
  const tags = report.verdict === 'trouble' ? ['trouble'] : [];
  return [
    { style: 'verdict', runs: [run(lead, ...tags), run(verdict.slice(lead.length), 'plain')] },
    ...(note ? [paragraph('note', note)] : []),
    ...others.map((sentence) => paragraph('note', sentence, 'quiet')),
  ];
}

/** A finding's paragraphs: its example lines, and then its time, its place and the statistics. */
function findingOf(
  own: Finding,
  { label, lines: [first, ...more], place }: FindingText,
  finding: number,
): Paragraph[] {
  const parts: Paragraph[] = [
    { style: 'lead', runs: [run(label.toUpperCase(), labelColorOf(own)), run(`  ${first}`)] },
    ...more.map((line) => paragraph('example', line)),
    { style: 'place', runs: [run(place, 'link'), run(`  ·  ${own.why}`, 'quiet')] },
  ];
  return parts.map((part) => ({ ...part, finding }));
}

function findingsOf({ report: { verdict, findings }, texts }: DescribedReport): Paragraph[] {
  if (findings.length === 0)
    return verdict === 'trouble' ? [paragraph('note', 'No one message or value stands out.')] : [];
  const heading =
    verdict === 'trouble'
      ? counted(findings.length, 'finding', 'findings')
      : 'Different, but no sign of trouble';
  return [
    paragraph('heading', heading),
    ...findings.flatMap((each, at) => findingOf(each, texts[at], at)),
  ];
}

export function pageOf(state: ChangesState, freshness: Freshness): Paragraph[] {
  const notice = (title: string, text: string): Paragraph[] => [
    paragraph('verdict', title),
    paragraph('note', text, 'quiet'),
  ];
  switch (state.kind) {
    case 'done':
      return [...verdictOf(state, freshness), ...findingsOf(state)];
    case 'failed':
      return notice('The log could not be judged', reasonOf(state.error));
    case 'stopped':
      return notice(
        'Stopped',
        'Nothing was judged, and nothing is watched. Run again starts over.',
      );
    default:
      return notice('Looking for what changed…', 'Escape stops.');
  }
}
