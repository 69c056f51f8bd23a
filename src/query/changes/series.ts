// Reads examples of each tally to learn what it means, and tells apart the failures that share a pattern.
import { exceptionLineOf, exceptionOf } from '../../log/exception';
import { Field } from '../../log/fields';
import { Level } from '../../log/levels/levels';
import { logOf } from '../../log/log';
import { HOLE } from '../../log/patterns/holes';
import { pacer } from '../../system/pacing';
import { type Filter, textFilter } from '../filter/filter';
import type { Bucket } from './cells';
import type { PatternCount } from './census';
import { classify, isFailure, statusOf } from './meanings/classify';
import type { Meaning } from './meanings/table';
import type { UserRow } from './meanings/user-table';
import type { Side } from './sides';

/** What one entry says. */
export interface EntryFacts {
  readonly meaning: Meaning;
  /** The unit that the entry names, or else the program that wrote it, or else its source. */
  readonly service: string;
  readonly program?: string;
  readonly message: string;
  readonly exceptionLine?: string;
  /** Whether the stamp counts from the boot, so that the date is a guess. */
  readonly isSinceBoot: boolean;
}

/** A tally, or the part of one whose entries say the same. Its reading is that of one of them. */
export interface Series extends Readonly<PatternCount>, EntryFacts {
  readonly side: Side;
  /** These filters select the series from among the entries of its tally. */
  readonly narrowing: readonly Filter[];
  /** The exception's line with its values masked, if all the entries that were read agree on it. */
  readonly gist?: string;
}

/**
 * At most this many tallies have an example read: failures, then the commonest. The rest are judged by
 * pattern.
 */
const MOST_READ = 4000;
/**
 * The budget of entries for reading tallies in full, rarest first, where they may mix several kinds of event.
 */
const MOST_READ_IN_FULL = 4000;
/** Messages that differ in more ways than this differ only in their values. */
const MOST_VARIANTS = 12;
const PROGRAM = new Field('program');
const PYTHON_FRAME = /\bFile ".*", line \d+/;
const VALUE = /\S*\d\S*/g;
const QUOTED = /(["'`]).*?\1|\S*[/@]\S*/g;

type Reader = (tally: PatternCount, line: number) => EntryFacts & { readonly text: string };

/** What has been read of some entries, by their lines. */
export type Readings = Map<number, ReturnType<Reader>>;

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
  readonly reading: EntryFacts;
  readonly cells: Bucket[];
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

function variantsOf(tally: PatternCount, read: Reader): Variant[] {
  const readings = tally.cells.map(({ firstLine }) => read(tally, firstLine));
  const wordsOf = ({ meaning, message, exceptionLine }: EntryFacts): string =>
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

/** `isUniform` means that every entry of the tally is known to match the reading. */
function seriesOf(
  { source, pattern, level, step, cells, undated }: PatternCount,
  { meaning, service, program, message, exceptionLine, isSinceBoot }: EntryFacts,
  side: Side,
  narrowing: readonly Filter[] = [],
  isUniform: boolean = step === 0 && cells.length === 1,
): Series {
  const gist = isUniform && exceptionLine ? gistOf(exceptionLine) : undefined;
  // Each key is named, since spreading makes objects that are slow to read.
  return {
    source,
    pattern,
    level,
    step,
    cells,
    undated,
    meaning,
    service,
    program,
    message,
    exceptionLine,
    isSinceBoot,
    side,
    narrowing,
    gist,
  };
}

function split(tally: PatternCount, side: Side, read: Reader): Series[] {
  const variants = variantsOf(tally, read);
  const phrases = variants.map((each) => variants.length > 1 && phraseOf(each, variants));
  const filterOf = (phrase: string, not: boolean): Filter =>
    textFilter(phrase, { records: true, caseSensitive: true, not });
  const partOf = (some: readonly Variant[], narrowing: Filter[]): Series => {
    const [{ reading }] = some.toSorted((a, b) => b.cells.length - a.cells.length);
    const own = new Set(some.flatMap(({ cells }) => cells));
    const cells = tally.cells.filter((cell) => own.has(cell));
    return seriesOf({ ...tally, cells }, reading, side, narrowing, some.length === 1);
  };
  const rest = variants.filter((_, at) => !phrases[at]);
  const others = phrases.flatMap((phrase) => (phrase ? [filterOf(phrase, true)] : []));
  return [
    ...variants.flatMap((each, at) => {
      const phrase = phrases[at];
      return phrase ? [partOf([each], [filterOf(phrase, false)])] : [];
    }),
    ...(rest.length > 0 ? [partOf(rest, others)] : []),
  ];
}

/** Guesses a reading from the pattern alone. Putting `1` for each `<*>` lets most phrases match. */
function guesserOf(userRows: readonly UserRow[]): (tally: PatternCount) => EntryFacts {
  const meanings = new Map<string, Meaning>();
  return ({ pattern, level, source }) => {
    const key = `${level} ${pattern}`;
    const meaning =
      meanings.get(key) ??
      classify({ pattern, level, message: pattern.replaceAll(HOLE, '1') }, userRows).meaning;
    meanings.set(key, meaning);
    return { meaning, service: source, message: pattern, isSinceBoot: false };
  };
}

/** Reads entries in the order of the log, so that no block is loaded twice. */
async function readAll(
  wanted: readonly (readonly [tally: PatternCount, line: number])[],
  read: Reader,
  known: Readings,
  abort: AbortSignal,
): Promise<Readings> {
  const pace = pacer(abort);
  const readings: Readings = new Map();
  for (const [tally, line] of wanted.toSorted(([, a], [, b]) => a - b)) {
    if (!known.has(line)) await pace();
    readings.set(line, known.get(line) ?? read(tally, line));
  }
  return readings;
}

/** The `known` entries are not read again. */
export async function readSeries(
  tallies: readonly PatternCount[],
  side: Side,
  { userRows, known }: { readonly userRows: readonly UserRow[]; readonly known: Readings },
  abort: AbortSignal,
): Promise<{ series: Series[]; readings: Readings }> {
  const read = readerOf(side, userRows);
  const guess = guesserOf(userRows);
  const lineOf = ({ cells, undated }: PatternCount): number =>
    (cells.at(0) ?? undated)?.firstLine ?? 0;
  const rankOf = (tally: PatternCount): number =>
    tally.level >= Level.warn || guess(tally).meaning !== 'routine'
      ? 1e9 + tally.level
      : tally.cells.length;
  const ranked =
    tallies.length > MOST_READ ? tallies.map((tally) => ({ tally, rank: rankOf(tally) })) : [];
  const chosen =
    ranked.length > 0
      ? ranked
          .sort((a, b) => b.rank - a.rank)
          .slice(0, MOST_READ)
          .map(({ tally }) => tally)
      : tallies;
  const firsts = await readAll(
    chosen.map((tally) => [tally, lineOf(tally)]),
    read,
    known,
    abort,
  );
  const whole = tallies.map((tally) =>
    seriesOf(tally, firsts.get(lineOf(tally)) ?? guess(tally), side),
  );
  const mayVary = (series: Series): boolean => {
    const { meaning, cells, step } = series;
    if (step > 0 || cells.length < 2 || meaning === 'routine' || statusOf(series.pattern))
      return false;
    // A harmless form of a failure may share its pattern with a harmful one.
    return (
      meaning !== 'normal' ||
      isFailure(guess(series).meaning) ||
      series.service !== (series.program ?? series.source)
    );
  };
  let budget = MOST_READ_IN_FULL;
  const varying = new Set(
    whole
      .filter(mayVary)
      .sort((a, b) => a.cells.length - b.cells.length)
      .filter(({ cells }) => (budget -= cells.length) >= 0),
  );
  const others = await readAll(
    [...varying].flatMap((series) =>
      series.cells.map(({ firstLine }) => [series, firstLine] as const),
    ),
    read,
    known,
    abort,
  );
  const all = whole
    .flatMap((series) =>
      varying.has(series)
        ? split(series, side, (_, line) => others.get(line) as ReturnType<Reader>)
        : series,
    )
    .sort((a, b) => lineOf(a) - lineOf(b));
  return { series: all, readings: new Map([...firsts, ...others]) };
}
