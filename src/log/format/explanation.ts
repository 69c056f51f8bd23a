// Says how a log is read, and why.
import { printable } from '../../system/file-names';
import { OPTION_ADVICE } from '../../system/option-advice';
import { counted, grouped, percent } from '../../system/numbers';
import { LEVEL_NAMES } from '../levels/levels';
import type { Reason } from '../syntax/syntax';
import type { StampPlace } from '../time/stamp-finder';
import { lacksDate, lacksYear } from './calendar';
import type { Observations, KeyRole } from './observations';
import type { FormatDetection } from './vote';

export const EXPLAINED = ['syntax', 'timestamp', 'zone', 'level', 'message', 'fit'] as const;

/** The lines of text for each heading. */
export type Explanation = Readonly<Record<(typeof EXPLAINED)[number], readonly string[]>>;

const LONGEST_EXAMPLE = 60;
const DATE_PARTS: Readonly<Record<string, string>> = {
  y: 'year',
  m: 'month',
  b: 'month',
  d: 'day',
  t: 'clock',
  c: 'clock',
};
const COUNTERS: Readonly<Record<string, string>> = {
  E: 'the time since 1970',
  A: 'a TAI64N label',
  B: 'the seconds since boot',
};

function reasonLines(reasons: readonly Reason[], prefix: string = ''): string[] {
  return reasons.flatMap(({ syntax, evidence, payloads }, index) => [
    `${prefix}${index > 0 ? 'also ' : ''}${syntax}: ${evidence}`,
    ...reasonLines(payloads, `${/^ */.exec(prefix)?.[0]}  inside it, `),
  ]);
}

function suchAs({ examples }: Observations, role: KeyRole): string {
  const [line = ''] = examples[role]?.split('\n') ?? [];
  const shown = line.length > LONGEST_EXAMPLE ? `${line.slice(0, LONGEST_EXAMPLE)}...` : line;
  return shown && `, such as "${printable(shown)}"`;
}

/** Names the keys that hold the time, level or message. `inText` is the wording for entries with no key. */
function placesOf({ keys }: Observations, role: KeyRole, inText: string): string {
  const places = keys[role].ranked().map((key) => (key ? `the key "${printable(key)}"` : inText));
  return (places.slice(0, 3).join(' or ') || inText).replace(/^./, (first) => first.toUpperCase());
}

function shapeOf({ notation }: StampPlace): string {
  const parts = [...notation.toLowerCase()].flatMap((letter) => DATE_PARTS[letter] ?? []);
  return COUNTERS[notation] ?? parts.join(', ');
}

function timestampLines({ format, observed, doubt }: FormatDetection): string[] {
  const [stamp] = format.stamps;
  if (!stamp || observed.timed === 0)
    return ['None: too few of the sampled lines have one in the same place.'];
  const where = stamp.token ? `word ${stamp.token + 1} of the line` : 'the start of the line';
  const missing = lacksDate(format) ? 'date' : lacksYear(format) && 'year';
  return [
    `${placesOf(observed, 'time', where)}${suchAs(observed, 'time')}.`,
    `It is read as ${shapeOf(stamp)}, and ${percent(observed.timed / observed.entries)} of the entries have one.`,
    ...(missing ? [`The ${missing} is worked back from the file's modification time.`] : []),
    ...(doubt ? [doubt] : []),
  ];
}

/** The zone that a file was given, and that of the host that it came from. */
interface GivenZone {
  readonly zone?: string;
  readonly hostZone?: string;
}

function zoneLine({ format, observed }: FormatDetection, given: GivenZone): string {
  const { timed, zoned } = observed;
  if (timed === 0) return 'None is needed.';
  if (zoned === timed) return 'Each timestamp gives its own.';
  const others = zoned > 0 ? ` ${percent(zoned / timed)} of the timestamps give their own.` : '';
  if (format.zone === undefined) {
    const local = new Intl.DateTimeFormat().resolvedOptions().timeZone;
    return `The local one, ${local}, since the log names none. ${OPTION_ADVICE.changeZone}${others}`;
  }
  const giver = given.zone === given.hostZone ? 'its host has it' : 'was asked for';
  const reason = format.zone === given.zone ? giver : 'the log or its syntax says';
  return `${format.zone}, as ${reason}.${others}`;
}

function levelLines({ observed }: FormatDetection): string[] {
  const { levels, entries, requests, keys } = observed;
  const seen = levels.ranked();
  if (seen.length === 0) return ['None of the sampled entries states one.'];
  const isStatus = 2 * requests > keys.level.of('');
  const inText = observed.examples.level ? 'a word near the start' : 'a mark or a priority';
  const shares = seen.map(
    (level) => `${LEVEL_NAMES[level]} ${percent(levels.of(level) / entries)}`,
  );
  return [
    isStatus
      ? "The request's status: 5xx is error, 4xx warn, and any other info."
      : `${placesOf(observed, 'level', inText)}${suchAs(observed, 'level')}.`,
    `The sampled entries have ${shares.join(', ')}.`,
  ];
}

function messageLine({ observed }: FormatDetection): string {
  if (!observed.examples.message) return 'None: no key has a name that is usual for a message.';
  const inText = 'what the line says after any timestamp, level and header';
  return `${placesOf(observed, 'message', inText)}${suchAs(observed, 'message')}.`;
}

function fitLine({ observed: { lines, entries, unparsed } }: FormatDetection): string {
  const fitting = `${percent(1 - unparsed / lines)} of ${counted(lines, 'sampled line', 'sampled lines')} fit`;
  const rest = unparsed > 0 ? ' The others are read as part of the entry before them.' : '';
  return `${fitting}: ${grouped(entries)} start an entry, and ${grouped(lines - entries - unparsed)} go on with one.${rest}`;
}

export function explain(verdict: FormatDetection, given: GivenZone = {}): Explanation {
  if (verdict.observed.lines === 0)
    return {
      syntax: ['None: the file is empty.'],
      timestamp: [],
      zone: [],
      level: [],
      message: [],
      fit: [],
    };
  return {
    syntax: [...reasonLines(verdict.reasons), ...(verdict.refusal ? [verdict.refusal] : [])],
    timestamp: timestampLines(verdict),
    zone: [zoneLine(verdict, given)],
    level: levelLines(verdict),
    message: [messageLine(verdict)],
    fit: [fitLine(verdict)],
  };
}

/** The explanation as a table of two columns. */
export function explanationLines(explanation: Explanation): string[] {
  const width = Math.max(...EXPLAINED.map(({ length }) => length)) + 2;
  return EXPLAINED.flatMap((part) =>
    explanation[part].map((line, index) => (index === 0 ? part : '').padEnd(width) + line),
  );
}
