// The report of what changed, in words: one screen that can be pasted into a ticket.
import { printable } from '../../system/file-names';
import { painted, paintedAsLevel } from '../output/paint';
import type { Example, Finding, Report } from './report';
import { momentNear, momentText, spanText, sparklines } from './sparkline';

const USUAL_WIDTH = 100;
const LEAST_WIDTH = 40;
const SCREEN_LINES = 30;
/** So many are shown even if a narrow screen has no room for them. */
const LEAST_FINDINGS = 5;
const MOST_QUIET_FINDINGS = 3;
const MOST_OTHER_EPISODES = 3;
const INDENT = ' '.repeat(3);
const BOLD = '1';
const FAINT = '2';
const VERDICT_CODES: Readonly<Record<Report['verdict'], string>> = {
  trouble: '1;31',
  quiet: '1;32',
  'too-little': '1;33',
};

export interface WordingOptions {
  readonly width?: number;
  readonly isColoured?: boolean;
  /** Gives the command that shows a finding's entries, if there is one. */
  readonly commandOf?: (finding: Finding) => string | undefined;
}

function headline({ verdict, timeline, findings }: Report): string {
  if (verdict === 'quiet') return 'No trouble found.';
  if (verdict === 'too-little') return 'Too little to judge.';
  const worst = timeline?.episodes.at(0);
  if (!timeline || !worst)
    return findings.some(({ kind }) => kind === 'failure') ? 'The run failed.' : 'Trouble found.';
  const { onset, end, source } = worst;
  const start = `Trouble began at ${momentText(timeline.clock, onset)}${source && `, first in ${source}`}`;
  if (end === undefined) return `${start}, and lasts to the end of the log.`;
  const length = end > onset ? `, ${spanText(end - onset)} later` : '';
  return `${start}, and ended at ${momentNear(timeline.clock, end, onset)}${length}.`;
}

function otherEpisodes({ verdict, timeline }: Report): string[] {
  if (verdict !== 'trouble' || !timeline || timeline.episodes.length < 2) return [];
  const { clock } = timeline;
  const [worst, ...others] = timeline.episodes;
  const named = others
    .slice(0, MOST_OTHER_EPISODES)
    .map(
      ({ onset, source }) => `${momentNear(clock, onset, worst.onset)}${source && ` in ${source}`}`,
    );
  const more = others.length > named.length ? `, and ${others.length - named.length} more` : '';
  return [
    `${others.length > 1 ? 'Lesser episodes' : 'A lesser episode'} began at ${named.join(', ')}${more}.`,
  ];
}

/** The verdict, then any other episodes, then what was compared. */
export function verdictSentences(report: Report): string[] {
  return [headline(report), ...otherEpisodes(report), report.compared].map(printable);
}

function cut(text: string, width: number): string {
  const characters = [...text];
  return characters.length > width ? `${characters.slice(0, width - 1).join('')}…` : text;
}

function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/**
 * An entry that is all fields gives its message, and then the others. A line that is too long loses
 * its stamp and other headings first, since its message says more.
 */
function exampleText({ text, message, fields, level }: Example, room: number): string {
  const [first] = message.trim().split(/\r?\n/);
  const afterLevel = (...parts: string[]): string =>
    cut(printable([level?.toUpperCase(), ...parts].filter(Boolean).join(' ')), room);
  if (fields !== undefined && (first || fields)) return afterLevel(first, fields);
  const whole = printable(text.trim());
  if (whole.length <= room || first === '') return cut(whole, room);
  const at = text.indexOf(first);
  const after = at < 0 ? '' : text.slice(at + first.length);
  // A quoted message keeps both its quotes.
  const rest = (after.startsWith('"') && text[at - 1] === '"' ? '"' : '') + first + after;
  return afterLevel(rest);
}

/** A command is never cut or broken, so that it can be copied. */
function findingLines(finding: Finding, rank: number, options: Required<WordingOptions>): string[] {
  const { width, isColoured, commandOf } = options;
  const { kind, why, example } = finding;
  const label = `${`${rank}.`.padEnd(INDENT.length)}${kind}:`;
  const [first, ...rest] = wrapped(`${kind}: ${printable(why)}`, width - INDENT.length);
  const side = example.offset === undefined ? 'baseline ' : '';
  const place = `${side}${printable(example.file)}:${example.line}`;
  const room = Math.max(LEAST_WIDTH / 2, width - INDENT.length - place.length - 2);
  const text = exampleText(example, room);
  const command = commandOf(finding);
  return [
    painted(label, isColoured ? BOLD : undefined) + first.slice(kind.length + 1),
    ...rest.map((line) => INDENT + line),
    `${INDENT}${place}  ${isColoured ? paintedAsLevel(text, example.level ?? '') : text}`,
    ...(command ? [INDENT + painted(command, isColoured ? FAINT : undefined)] : []),
  ];
}

function timelineLines({ verdict, timeline }: Report, options: Required<WordingOptions>): string[] {
  if (!timeline || verdict === 'too-little' || timeline.activity.entries.length < 2) return [];
  const { clock, activity, episodes } = timeline;
  const onset = verdict === 'trouble' ? episodes.at(0)?.onset : undefined;
  const { entries, errors, axis } = sparklines(clock, activity, onset, options.width);
  return ['', entries, options.isColoured ? paintedAsLevel(errors, 'error') : errors, ...axis];
}

export function reportText(report: Report, given: WordingOptions = {}): string {
  const { isColoured = false, commandOf = (): undefined => undefined } = given;
  const width = Math.max(LEAST_WIDTH, given.width ?? USUAL_WIDTH);
  const options = { width, isColoured, commandOf };
  const { verdict, findings } = report;
  const [verdictLines, ...others] = verdictSentences(report).map((each) => wrapped(each, width));
  const lines = [
    ...verdictLines.map((line) => painted(line, isColoured ? VERDICT_CODES[verdict] : undefined)),
    ...others.flat(),
    ...timelineLines(report, options),
  ];
  const isTrouble = verdict === 'trouble';
  if (findings.length > 0)
    lines.push('', ...(isTrouble ? [] : ['Different, but no sign of trouble:']));
  let shown = 0;
  for (const finding of findings.slice(0, isTrouble ? undefined : MOST_QUIET_FINDINGS)) {
    const own = findingLines(finding, shown + 1, options);
    if (shown >= LEAST_FINDINGS && lines.length + own.length >= SCREEN_LINES) break;
    lines.push(...own);
    shown++;
  }
  if (shown < findings.length)
    lines.push(`${findings.length - shown} more: --output json lists them all.`);
  return `${lines.join('\n')}\n`;
}
