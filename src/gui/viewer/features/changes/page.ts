// What the panel says, as paragraphs of tagged text that wrap at any width.
import {
  type Clock,
  type Episode,
  type Finding,
  type Report,
  timeText,
  visibleText,
} from '../../../../query';
import { reasonOf } from '../../../../system/errors';
import type { TextRun } from '../../../../tk';
import type { ChangesState } from '../../model/changes';
import { countText, counted } from '../../model/counts';

export interface Paragraph {
  readonly style: 'verdict' | 'note' | 'heading' | 'why' | 'example' | 'place';
  readonly runs: readonly TextRun[];
  /** The index of the finding that it is a part of. */
  readonly finding?: number;
}

export type Tone = 'error' | 'warning' | 'accent';

const LONGEST_EXAMPLE = 160;

const KINDS: Readonly<Record<Finding['kind'], Tone>> = {
  new: 'error',
  failure: 'error',
  gone: 'warning',
  fewer: 'warning',
  more: 'warning',
  value: 'accent',
  number: 'accent',
};

const VERDICTS: Readonly<Record<Report['verdict'], string>> = {
  trouble: 'Trouble found',
  quiet: 'No trouble found',
  'too-little': 'Too little to judge',
};

/** A paragraph is one line of the widget, whatever the log holds. */
function run(text: string, ...tags: string[]): TextRun {
  return { text: visibleText(text).replace(/[\n\t]/g, ' '), tags };
}

function paragraph(style: Paragraph['style'], text: string, ...tags: string[]): Paragraph {
  return { style, runs: [run(text, ...tags)] };
}

function moment(clock: Clock, time: number): string {
  return timeText(clock, time, false).replace('T', ' ');
}

function describeEpisode(clock: Clock, { end, source }: Episode): string {
  const ending = end === undefined ? 'lasts to the end of the log' : `ended at ${moment(clock, end)}`;
  return `It showed first in ${source}, and ${ending}.`;
}

function verdictOf({ verdict, timeline, compared }: Report): Paragraph[] {
  const worst = verdict === 'trouble' ? timeline?.episodes.at(0) : undefined;
  const tags = verdict === 'trouble' ? ['trouble'] : [];
  const lead =
    timeline && worst
      ? [
          paragraph('verdict', `Trouble began at ${moment(timeline.clock, worst.onset)}`, ...tags),
          paragraph('note', describeEpisode(timeline.clock, worst)),
        ]
      : [paragraph('verdict', VERDICTS[verdict], ...tags)];
  return [...lead, paragraph('note', compared, 'quiet')];
}

function otherEpisodes({ timeline }: Report): Paragraph[] {
  if (!timeline || timeline.episodes.length < 2) return [];
  const { clock, episodes } = timeline;
  return [
    paragraph('heading', 'Other episodes'),
    ...episodes
      .slice(1)
      .map((each) => paragraph('note', `${moment(clock, each.onset)}. ${describeEpisode(clock, each)}`)),
  ];
}

function findingOf({ kind, why, example, count, expected }: Finding, finding: number): Paragraph[] {
  const text = example.message || example.text;
  const counts = `${counted(count, 'entry', 'entries')}, ${countText(Math.round(expected))} expected`;
  const parts: Paragraph[] = [
    { style: 'why', runs: [run(kind.toUpperCase(), KINDS[kind]), run(`  ${why}`)] },
    paragraph('example', text.length > LONGEST_EXAMPLE ? `${text.slice(0, LONGEST_EXAMPLE)}…` : text),
    {
      style: 'place',
      runs: [run(`${example.file}:${example.line}`, 'link'), run(`  ·  ${counts}`, 'quiet')],
    },
  ];
  return parts.map((part) => ({ ...part, finding }));
}

function findingsOf({ verdict, findings }: Report): Paragraph[] {
  if (findings.length === 0)
    return verdict === 'trouble' ? [paragraph('note', 'No one message or value stands out.')] : [];
  const heading =
    verdict === 'trouble' ? counted(findings.length, 'finding', 'findings') : 'Differences that are no trouble';
  return [paragraph('heading', heading), ...findings.flatMap(findingOf)];
}

export function pageOf(state: ChangesState): Paragraph[] {
  const notice = (title: string, text: string): Paragraph[] => [
    paragraph('verdict', title),
    paragraph('note', text, 'quiet'),
  ];
  switch (state.kind) {
    case 'done':
      return [verdictOf, findingsOf, otherEpisodes].flatMap((part) => part(state.report));
    case 'failed':
      return notice('The log could not be judged', reasonOf(state.error));
    case 'stopped':
      return notice('Stopped', 'Nothing was judged. Run again starts over.');
    default:
      return notice('Looking for what changed…', 'Escape stops.');
  }
}

export function plainText(page: readonly Paragraph[]): string {
  const lines = page.map(({ style, runs }) => {
    const lead = { heading: '\n', example: '    ', place: '    ', verdict: '', note: '', why: '' }[style];
    return `${lead}${runs.map(({ text }) => text).join('')}\n`;
  });
  return lines.join('');
}
