// What the panel says, as paragraphs of tagged text that wrap at any width.
import { type Example, type Finding, visibleText } from '../../../../query';
import { reasonOf } from '../../../../system/errors';
import type { TextRun } from '../../../../tk';
import type { ChangesState, Judgement } from '../../model/changes';
import { grouped, counted } from '../../../../system/numbers';

export interface Paragraph {
  readonly style: 'verdict' | 'note' | 'heading' | 'why' | 'example' | 'place';
  readonly runs: readonly TextRun[];
  /** The index of the finding that it is a part of. */
  readonly finding?: number;
}

export type Tone = 'error' | 'warning' | 'accent';

const LONGEST_EXAMPLE = 140;

const KINDS: Readonly<Record<Finding['kind'], Tone>> = {
  new: 'error',
  failure: 'error',
  gone: 'warning',
  fewer: 'warning',
  more: 'warning',
  value: 'accent',
  number: 'accent',
};

/** A paragraph is one line of the widget, whatever the log holds. */
function run(text: string, ...tags: string[]): TextRun {
  return { text: visibleText(text).replace(/[\n\t]/g, ' '), tags };
}

function paragraph(style: Paragraph['style'], text: string, ...tags: string[]): Paragraph {
  return { style, runs: [run(text, ...tags)] };
}

/** The verdict's first clause stands out. */
function verdictOf({ report, sentences: [verdict, ...others] }: Judgement): Paragraph[] {
  const [lead] = verdict.split(', ');
  const tags = report.verdict === 'trouble' ? ['trouble'] : [];
  return [
    { style: 'verdict', runs: [run(lead, ...tags), run(verdict.slice(lead.length), 'plain')] },
    ...others.map((sentence) => paragraph('note', sentence, 'quiet')),
  ];
}

/** A long message loses its middle, since many start with ids and end with the reason. */
function exampleText({ message, fields, text }: Example): string {
  const characters = [...(message.trim() || fields || text)];
  if (characters.length <= LONGEST_EXAMPLE) return characters.join('');
  const head = LONGEST_EXAMPLE / 4;
  return characters.toSpliced(head, characters.length - LONGEST_EXAMPLE, ' … ').join('');
}

function findingOf({ kind, why, example, count, expected }: Finding, finding: number): Paragraph[] {
  const place = `${example.offset === undefined ? 'baseline ' : ''}${example.file}:${example.line}`;
  const isOfCount = kind !== 'number' && kind !== 'failure';
  const beside = isOfCount ? `, ${grouped(Math.round(expected))} expected` : '';
  const counts = counted(count, 'entry', 'entries') + beside;
  const parts: Paragraph[] = [
    { style: 'why', runs: [run(kind.toUpperCase(), KINDS[kind]), run(`  ${why}`)] },
    paragraph('example', exampleText(example)),
    {
      style: 'place',
      runs: [run(place, 'link'), run(`  ·  ${counts}`, 'quiet')],
    },
  ];
  return parts.map((part) => ({ ...part, finding }));
}

function findingsOf({ report: { verdict, findings } }: Judgement): Paragraph[] {
  if (findings.length === 0)
    return verdict === 'trouble' ? [paragraph('note', 'No one message or value stands out.')] : [];
  const heading =
    verdict === 'trouble'
      ? counted(findings.length, 'finding', 'findings')
      : 'Different, but no sign of trouble';
  return [paragraph('heading', heading), ...findings.flatMap(findingOf)];
}

export function pageOf(state: ChangesState): Paragraph[] {
  const notice = (title: string, text: string): Paragraph[] => [
    paragraph('verdict', title),
    paragraph('note', text, 'quiet'),
  ];
  switch (state.kind) {
    case 'done':
      return [...verdictOf(state), ...findingsOf(state)];
    case 'failed':
      return notice('The log could not be judged', reasonOf(state.error));
    case 'stopped':
      return notice('Stopped', 'Nothing was judged. Run again starts over.');
    default:
      return notice('Looking for what changed…', 'Escape stops.');
  }
}
