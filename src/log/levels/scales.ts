// The scales on which logs give a level as a number. To read another, add a row.
import { Level } from './levels';

/** Each level applies from its number up to the next row's number. */
export type LevelScale = readonly (readonly [from: number, level: number])[];

interface KnownScale {
  /** With no scale, `levelOfNumber` reads the numbers. */
  readonly scale?: LevelScale;
  /** Matches the name of the key that holds the number. */
  readonly key: RegExp;
  /** A log is on this scale only if it has one of these keys too. */
  readonly beside?: RegExp;
  /** A log with one of these keys is on another scale. */
  readonly unless?: RegExp;
  /** Nearly all the numbers seen must pass this. */
  readonly holds?: (value: number) => boolean;
  /** The commonest number, seen more than once, must be one of these. */
  readonly usual?: readonly number[];
}

const SHARE_ON_SCALE = 0.9;
/** The keys that show an entry to be from syslog or the journal. */
export const SYSLOG_KEYS: RegExp =
  /[Ff]acility$|FACILITY$|^(SYSLOG|syslog)|^_+[A-Z]+(_|ID$)|^MESSAGE$/;
const WINDOWS_KEYS = /(^|\.)(Provider_?Name|Event_?(Record)?ID|TimeCreated|LevelDisplayName)$/i;
/** A key named `priority` is more often a task's urgency than a level. */
const NOT_PRIORITY = /^(?!priority$)/i;

/** Makes a scale from the numbers at which the levels start. The last number is `fatal`. */
function rising(...starts: number[]): LevelScale {
  return starts.map((from, index) => [from, Level.fatal - (starts.length - 1 - index)]);
}

export const OPEN_TELEMETRY: LevelScale = rising(1, 5, 9, 13, 17, 21);
const PYTHON = rising(1, 10, 20, 30, 40, 50);
const GOOGLE_CLOUD = rising(100, 200, 400, 500, 600);
const DOT_NET = rising(0, 1, 2, 3, 4, 5);
const UP_FROM_DEBUG = rising(0, 1, 2, 3, 4);
const WINDOWS: LevelScale = [
  Level.info,
  Level.fatal,
  Level.error,
  Level.warn,
  Level.info,
  Level.trace,
].map((level, from) => [from, level]);

/** The first row that fits wins. `levelOfNumber` tells syslog, pino and Monolog apart by magnitude. */
const SCALES: readonly KnownScale[] = [
  { scale: OPEN_TELEMETRY, key: /severity_?number$/i },
  { scale: PYTHON, key: /level[_.]?no$/i },
  { scale: GOOGLE_CLOUD, key: /severity$/i, holds: (value) => value % 100 === 0 },
  { scale: WINDOWS, key: /(^|\.)level$/i, beside: WINDOWS_KEYS, holds: (value) => value <= 5 },
  // In syslog 0 to 2 are emergencies, so a log that has mostly those numbers is on another scale.
  { scale: DOT_NET, key: /^LogLevel$/, holds: (value) => value <= 5, usual: [0, 1, 2] },
  {
    scale: UP_FROM_DEBUG,
    key: /level$/i,
    unless: /^(short_message|facility)$/i,
    holds: (value) => value <= 4,
    usual: [0, 1, 2],
  },
  { key: NOT_PRIORITY, holds: (value) => value <= 7 },
  { key: /./, beside: SYSLOG_KEYS, holds: (value) => value <= 7 },
  { key: /./, holds: (value) => value >= 3 && value <= 7, usual: [6] },
  { scale: OPEN_TELEMETRY, key: /severity$/i, holds: (value) => value <= 24 },
  {
    scale: OPEN_TELEMETRY,
    key: NOT_PRIORITY,
    holds: (value) => value <= 24,
    usual: [5, 9, 13, 17],
  },
  {
    scale: PYTHON,
    key: NOT_PRIORITY,
    unless: /^(msg|v|hostname)$/,
    holds: (value) => value <= 50,
    usual: [20],
  },
  {
    key: NOT_PRIORITY,
    holds: (value) => value <= 7 || (value % (value <= 60 ? 5 : 50) === 0 && value <= 600),
  },
];

/**
 * Finds the scale of the `values` seen under `key`, of which `usual` is the commonest. Gives undefined if
 * they fit no scale, and so are not levels.
 */
export function scaleOf(
  key: string,
  values: readonly number[],
  usual: number | undefined,
  otherKeys: readonly string[],
): Pick<KnownScale, 'scale'> | undefined {
  return SCALES.find(
    (each) =>
      each.key.test(key) &&
      (!each.beside || otherKeys.some((other) => each.beside?.test(other))) &&
      !otherKeys.some((other) => each.unless?.test(other)) &&
      (!each.holds || values.filter(each.holds).length >= SHARE_ON_SCALE * values.length) &&
      (!each.usual || each.usual.includes(usual ?? NaN)),
  );
}

export function levelOnScale(scale: LevelScale, value: number): number {
  let level: number = Level.none;
  for (let step = 0; step < scale.length && scale[step][0] <= value; step++) level = scale[step][1];
  return level;
}
