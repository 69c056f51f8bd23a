// Reads examples of each tally to learn what it means, and tells apart the failures that share a pattern.
import { exceptionLineOf, exceptionOf } from '../../log/exception';
import { Field } from '../../log/fields';
import { Level } from '../../log/levels/levels';
import { logOf } from '../../log/log';
import { pacer } from '../../system/pacing';
import { type Filter, textFilter } from '../filter/filter';
import { type Cell, lastOf } from './cells';
import type { Tally } from './census';
import { classify, isFailure } from './meanings/classify';
import type { Meaning } from './meanings/table';
import type { UserRow } from './meanings/user-table';
import type { Side } from './sides';

/** What one entry says. */
export interface Reading {
  readonly meaning: Meaning;
  /** The unit that it names, or else the program that wrote it, or else its source. */
  readonly service: string;
  readonly program?: string;
  readonly message: string;
  readonly exceptionLine?: string;
  /** Its stamp counts from the boot, so its date is a guess. */
  readonly isSinceBoot: boolean;
}

/** A tally, or the part of one whose entries say the same. Its reading is that of one of them. */
export interface Series extends Readonly<Tally>, Reading {
  readonly side: Side;
  /** These filters select the series from among the entries of its tally. */
  readonly narrowing: readonly Filter[];
  /** What its exception says, without the values, if all that were read agree. */
  readonly gist?: string;
}

/** Every entry is read of a tally with no more than the first number, until the second is used up. */
const READ_IN_FULL = { ofTally: 1000, inAll: 12_000 } as const;
/** Past this many tallies, the others are classified by their patterns, with no look at an entry. */
const MOST_READ = 12_000;
/** Messages that differ in more ways than this differ only in their values. */
const MOST_VARIANTS = 12;
const PROGRAM = new Field('program');
const PYTHON_FRAME = /\bFile ".*", line \d+/;
const VALUE = /\S*\d\S*/g;
const QUOTED = /(["'`]).*?\1|\S*[/@]\S*/g;

type Reader = (tally: Tally, line: number) => Reading & { readonly text: string };

function readerOf(side: Side, userRows: readonly UserRow[]): Reader {
  const { document, format } = side;
  const log = logOf(document);
  const recordAt = (line: number): ReturnType<typeof log.readLine>['record'] =>
    log.readLine(document.index.offsetOf(line) as number, format).record;
  return ({ pattern, level, source }, line) => {
    // Some loggers stamp each line of a trace, and a line of source code fits no phrase.
    const isSourceCode =
      level >= Level.warn && line > 0 && PYTHON_FRAME.test(recordAt(line - 1).lineText());
    const record = recordAt(line);
    const [message] = record.messageText().trim().split('\n', 1);
    const exception = exceptionOf(record);
    const exceptionLine = exception && exceptionLineOf(record, exception);
    const program = PROGRAM.text(record);
    const { meaning, service } = classify({ pattern, level, message, exceptionLine }, userRows);
    return {
      meaning: isSourceCode && !exception && /\s\s/.test(record.lineText()) ? 'normal' : meaning,
      service: service ?? program ?? source,
      program,
      message,
      exceptionLine,
      isSinceBoot: record.parser.stamp()?.kind === 'boot',
      text: `${record.lineText()}\n${exceptionLine ?? ''}`,
    };
  };
}

export function gistOf(text: string): string {
  return text.replace(QUOTED, '*').replace(VALUE, '*');
}

interface Variant {
  readonly reading: Reading;
  readonly cells: Cell[];
  readonly texts: Set<string>;
}

/** The longest plain text that all the entries of a variant hold, and none of the others. */
function phraseOf(variant: Variant, all: readonly Variant[]): string | undefined {
  const { service, message, exceptionLine = '' } = variant.reading;
  const words = `${exceptionLine}\n${message}`;
  const candidates = [/[A-Za-z][A-Za-z_.:, -]*[A-Za-z]/g, /\w[\w.@=-]*/g]
    .flatMap((expression): string[] => words.match(expression) ?? [])
    .sort((a, b) => b.length - a.length);
  return [service, `${service}[`, ...candidates.slice(0, 40)].find(
    (phrase) =>
      /^[\w .:,@=[-]+$/.test(phrase) &&
      all.every((each) =>
        [...each.texts].every((text) => text.includes(phrase) === (each === variant)),
      ),
  );
}

function variantsOf(tally: Tally, read: Reader): Variant[] {
  const readings = tally.cells.map(({ firstLine }) => read(tally, firstLine));
  const wordsOf = ({ meaning, message, exceptionLine }: Reading): string =>
    exceptionLine ?? (meaning === 'change' ? message : '');
  let variants: Variant[] = [];
  for (const mask of [
    (text: string): string => text.replace(VALUE, '*'),
    gistOf,
    (): string => '',
  ]) {
    const byKey = new Map<string, Variant>();
    readings.forEach((reading, at) => {
      const key = `${reading.meaning}\n${reading.service}\n${mask(wordsOf(reading))}`;
      const variant = byKey.get(key) ?? { reading, cells: [], texts: new Set<string>() };
      byKey.set(key, variant);
      variant.cells.push(tally.cells[at]);
      variant.texts.add(reading.text);
    });
    variants = [...byKey.values()];
    if (variants.length <= MOST_VARIANTS + new Set(readings.map(({ service }) => service)).size)
      break;
  }
  return variants;
}

function split(tally: Tally, side: Side, read: Reader): Series[] {
  const variants = variantsOf(tally, read);
  const phrases = variants.map((each) => variants.length > 1 && phraseOf(each, variants));
  const filterOf = (phrase: string, not: boolean): Filter =>
    textFilter(phrase, { records: true, caseSensitive: true, not });
  const seriesOf = (some: readonly Variant[], narrowing: Filter[]): Series => {
    const [{ reading }] = some.toSorted((a, b) => b.cells.length - a.cells.length);
    const own = new Set(some.flatMap(({ cells }) => cells));
    const { exceptionLine } = reading;
    const gist = some.length === 1 && exceptionLine ? gistOf(exceptionLine) : undefined;
    const cells = tally.cells.filter((cell) => own.has(cell));
    return { ...tally, ...reading, side, narrowing, gist, cells };
  };
  const rest = variants.filter((_, at) => !phrases[at]);
  const others = phrases.flatMap((phrase) => (phrase ? [filterOf(phrase, true)] : []));
  return [
    ...variants.flatMap((each, at) => {
      const phrase = phrases[at];
      return phrase ? [seriesOf([each], [filterOf(phrase, false)])] : [];
    }),
    ...(rest.length > 0 ? [seriesOf(rest, others)] : []),
  ];
}

export async function readSeries(
  tallies: readonly Tally[],
  side: Side,
  userRows: readonly UserRow[],
  abort: AbortSignal,
): Promise<Series[]> {
  const pace = pacer(abort);
  const read = readerOf(side, userRows);
  const lineOf = ({ cells, undated }: Tally): number => (cells.at(0) ?? undated)?.firstLine ?? 0;
  const byPattern = ({ pattern, level, source }: Tally): Reading => {
    const { meaning } = classify({ pattern, level, message: pattern }, userRows);
    return { meaning, service: source, message: pattern, isSinceBoot: false };
  };
  const sizeOf = ({ cells, level }: Tally): number => (level >= Level.warn ? 1e9 : cells.length);
  const chosen = new Set(tallies.toSorted((a, b) => sizeOf(b) - sizeOf(a)).slice(0, MOST_READ));
  const whole: Series[] = [];
  for (const tally of tallies.toSorted((a, b) => lineOf(a) - lineOf(b))) {
    await pace();
    const guess = chosen.has(tally) ? undefined : byPattern(tally);
    const reading = guess?.meaning === 'routine' ? guess : read(tally, lineOf(tally));
    whole.push({ ...tally, ...reading, side, narrowing: [] });
  }
  const mayVary = (series: Series): boolean => {
    const { meaning, cells, step } = series;
    if (step > 0 || cells.length > READ_IN_FULL.ofTally || cells.length === 0) return false;
    if (meaning !== 'normal') return meaning !== 'routine';
    return (
      isFailure(byPattern(series).meaning) ||
      read(series, lastOf(cells).lastLine).meaning !== meaning
    );
  };
  const series: Series[] = [];
  let budget: number = READ_IN_FULL.inAll;
  for (const each of whole.toSorted((a, b) => a.cells.length - b.cells.length)) {
    await pace();
    if (budget < each.cells.length || !mayVary(each)) series.push(each);
    else {
      budget -= each.cells.length;
      series.push(...split(each, side, read));
    }
  }
  return series.sort((a, b) => lineOf(a) - lineOf(b));
}
