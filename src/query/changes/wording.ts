// The report of what changed, in words: one screen that can be pasted into a ticket.
import { printable } from '../../system/file-names';
import type { Clock } from '../count/clock';
import { painted, paintedAsLevel } from '../output/paint';
import {
  type Episode,
  type Example,
  type Finding,
  type Report,
  BASELINE_ADVICE,
  roleOf,
} from './report';
import { sparklines } from './sparkline';
import { shortTimeText, dateTimeText, spanText } from './time-text';

const USUAL_WIDTH = 100;
const LEAST_WIDTH = 40;
const SCREEN_LINES = 30;
/** This many findings are shown even if a narrow screen has no room for them. */
const LEAST_FINDINGS = 5;
const MOST_QUIET_FINDINGS = 3;
const MOST_EPISODES = 12;
const MOST_LINES_OF_MESSAGE = 6;
const INDENT = ' '.repeat(3);
const BOLD = '1';
const FAINT = '2';
const VERDICT_CODES: Readonly<Record<Report['verdict'], string>> = {
  trouble: '1;31',
  quiet: '1;32',
  'too-little': '1;33',
};

/** The words that send the reader to an option, or to a window's control. */
export interface Advice {
  /** A sentence on how to compare with a good run. It may be empty. */
  readonly baseline: string;
  /** The option that lists all episodes and findings. Without one, the text lists every episode in full. */
  readonly fullList?: string;
}

const TERMINAL_ADVICE: Advice = { baseline: BASELINE_ADVICE, fullList: '--output json' };

export interface WordingOptions {
  readonly advice?: Advice;
  readonly width?: number;
  readonly isColoured?: boolean;
  /** Gives the command that shows a finding's entries, if there is one. */
  readonly commandOf?: (finding: Finding) => string | undefined;
}

function headline({ verdict, isGuess, timeline, findings }: Report): string {
  if (verdict === 'quiet') return 'No trouble found.';
  if (verdict === 'too-little') return 'Too little to judge.';
  if (isGuess) return 'The run seems to have failed.';
  const worst = timeline?.episodes.at(0);
  if (!timeline || !worst)
    return findings.some(({ kind }) => kind === 'failure') ? 'The run failed.' : 'Trouble found.';
  const { onset, end, service } = worst;
  const start = `Trouble began at ${dateTimeText(timeline.clock, onset)}${service && `, first in ${service}`}`;
  if (end === undefined) return `${start}, and lasts to the end of the log.`;
  if (end - onset < 1000) return `${start}, and was not seen again.`;
  return `${start}, and ended at ${shortTimeText(timeline.clock, end, onset)}, ${spanText(end - onset)} later.`;
}

/** The line that a watcher prints when an episode has ended. */
export function endText(clock: Clock, { onset, end = onset, service }: Episode): string {
  const began = `The trouble that began at ${dateTimeText(clock, onset)}${service && `, first in ${service},`}`;
  if (end - onset < 1000) return `${printable(began)} was not seen again.\n`;
  return `${printable(began)} ended at ${shortTimeText(clock, end, onset)}, after ${spanText(end - onset)}.\n`;
}

/** A line for each episode, in order of time. A single episode is left to the headline. */
function episodeLines({ verdict, timeline }: Report, { fullList }: Advice): string[] {
  if (verdict !== 'trouble' || !timeline || timeline.episodes.length < 2) return [];
  const { clock, episodes } = timeline;
  const lineOf = ({ onset, end, service, message }: Episode): string => {
    const until =
      end === undefined
        ? ' and on'
        : end - onset < 1000
          ? ''
          : ` to ${shortTimeText(clock, end, onset)}`;
    const head = `- ${dateTimeText(clock, onset)}${until}${service && `, ${service}`}: `;
    if (!fullList) return head + message;
    return head + cut(message, Math.max(LEAST_WIDTH / 2, USUAL_WIDTH - head.length - 1));
  };
  const inOrder = episodes.toSorted((a, b) => a.onset - b.onset);
  const shown = inOrder.filter(
    (each, at) => !fullList || each === episodes[0] || at >= inOrder.length - MOST_EPISODES,
  );
  const rest =
    shown.length < episodes.length ? ` These are the latest, and ${fullList} lists them all:` : '';
  return [`There were ${episodes.length} episodes${rest ? `.${rest}` : ':'}`, ...shown.map(lineOf)];
}

/** The verdict, its impact, the episodes, what was compared, and what could not be. */
export function verdictSentences(report: Report, advice: Advice = TERMINAL_ADVICE): string[] {
  const { impact = [], caveats = [] } = report;
  const compared = report.compared.replace(BASELINE_ADVICE, advice.baseline).trimEnd();
  return [headline(report), ...impact, ...episodeLines(report, advice), compared, ...caveats].map(
    printable,
  );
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

/** The log's own words: the message, any fields of an entry that is all fields, and the exception. */
export function exampleLines({ text, message, fields, exceptionLine }: Example): string[] {
  const [first, ...more] = message.trim().split(/\r?\n/, MOST_LINES_OF_MESSAGE);
  const words = [first, fields].filter(Boolean).join(' ') || text.trim();
  return [words, ...more, ...(exceptionLine ? [exceptionLine] : [])];
}

/** What follows a place whose line has another number in xpg's windows and commands. */
export function rowText(row: number | undefined): string {
  return row === undefined ? '' : ` (line ${row} in xpg)`;
}

/** When and where a finding's example was written. */
export function placeText({ example, service }: Finding): string {
  const { time, offset, file, line, row, source } = example;
  const place = `${offset === undefined ? 'baseline ' : ''}${file}:${line}${rowText(row)}`;
  const when = time?.replace('T', ' ').replace(/\.\d+/, '');
  return [when, service !== source && service, place].filter(Boolean).join('  ');
}

/** The word that heads a finding: its role in the episode, or else the kind of difference. */
export function labelOf(finding: Finding): string {
  const { kind } = finding;
  if (kind === 'gone' || kind === 'number') return kind === 'gone' ? 'stopped' : 'slower';
  return kind === 'failure' || kind === 'fewer' || roleOf(finding) === 'other'
    ? kind
    : roleOf(finding);
}

/** A command is never cut or broken, so that it can be copied. */
function findingLines(finding: Finding, rank: number, options: Required<WordingOptions>): string[] {
  const { width, isColoured, commandOf } = options;
  const { why, example } = finding;
  const label = `${labelOf(finding)}:`;
  const room = width - INDENT.length;
  const [words, ...more] = exampleLines(example).map(printable);
  const [first, ...rest] = [`${label} ${words}`, ...more].flatMap((each) => wrapped(each, room));
  const paint = (text: string): string =>
    isColoured ? paintedAsLevel(text, example.level ?? '') : text;
  const command = commandOf(finding);
  return [
    painted(`${`${rank}.`.padEnd(INDENT.length)}${label}`, isColoured ? BOLD : undefined) +
      paint(first.slice(label.length)),
    ...rest.map((line) => INDENT + paint(line)),
    ...wrapped(printable(`${placeText(finding)}  ${why}`), room).map((line) => INDENT + line),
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
  const { advice = TERMINAL_ADVICE } = given;
  const options = { width, isColoured, commandOf, advice };
  const { verdict, findings } = report;
  const [verdictLines, ...others] = verdictSentences(report, advice).map((each) =>
    wrapped(each, width),
  );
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
  if (shown < findings.length && advice.fullList)
    lines.push(`${findings.length - shown} more: ${advice.fullList} lists them all.`);
  return `${lines.join('\n')}\n`;
}
