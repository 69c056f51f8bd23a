// Works out which cells around a request hold its status, its size and its duration.
import { DURATION_UNIT } from './duration';

/** The field names of the cells on each side of the request, the nearest first. '' skips a cell. */
export interface AccessColumns {
  readonly before: readonly string[];
  readonly after: readonly string[];
  /** The duration is the value of this key, as in `rt=0.012`. */
  readonly durationKey?: string;
}

/** The text of one sampled line's cells, in the order of `AccessColumns`. */
export type SampledRow = Pick<AccessColumns, 'before' | 'after'>;

const STATUS =
  /^(10[0-3]|20[0-8]|30[0-8]|4([01]\d|2[1-9]|31|44|51|6[0-4]|9[4-9])|5(0\d|1[01]|2[0-7]|30|61|9[89]))[,;)]?$/;
const COUNT = /^(\d+|-)$/;
const DECIMAL = /^\d+\.\d+$/;
const TIMERS = /^(-?\d+\/){2,}\+?\d+$/;
const UNIT = new RegExp(`^${DURATION_UNIT}$`);
const WITH_UNIT = new RegExp(String.raw`^\(?[\d.m]+${DURATION_UNIT}[,)]?$`);
const QUOTED = /^"/;
const DURATION_PAIR =
  /^(rt|duration|(?:request|req|response|resp)[_-]?time|took|latency|elapsed)(?:_\w+)?=/i;
/** The share of a column's cells that must match for the column to be of a kind. */
const MOST = 0.6;

/** What each word in `KNOWN_FORMATS` matches. Words in lower case become fields. */
const KINDS: Readonly<Record<string, RegExp>> = {
  status: STATUS,
  bytes: COUNT,
  duration: /^[-+\d./]+$/,
  referrer: QUOTED,
  agent: QUOTED,
  ANY: /./,
  COUNT,
  DECIMAL,
  FLAGS: /^[-A-Z,]+$/,
  QUOTED,
};

/** Formats whose numeric columns cannot be told apart by their values. The first that fits is used. */
const KNOWN_FORMATS = {
  haproxy: 'duration status bytes ANY ANY ANY ANY ANY REQUEST',
  awsLoadBalancer: 'DECIMAL duration DECIMAL status ANY COUNT bytes REQUEST agent',
  envoy: 'REQUEST status FLAGS COUNT bytes duration COUNT QUOTED agent QUOTED',
  istio: 'REQUEST status FLAGS ANY ANY QUOTED COUNT bytes duration COUNT QUOTED agent',
  s3: 'REQUEST status ANY bytes COUNT duration COUNT referrer agent',
} as const;

function kindsOf(format: string): SampledRow {
  const kinds = format.split(' ');
  const request = kinds.indexOf('REQUEST');
  return { before: kinds.slice(0, request).reverse(), after: kinds.slice(request + 1) };
}

function columnsOf(format: string): AccessColumns {
  const { before, after } = kindsOf(format);
  const nameOf = (kind: string): string => (kind === kind.toLowerCase() ? kind : '');
  return { before: before.map(nameOf), after: after.map(nameOf) };
}

export const COMBINED: AccessColumns = columnsOf('REQUEST status bytes referrer agent');
/** The columns that are tried when the vote has found none. */
export const USUAL_COLUMNS: readonly AccessColumns[] = [COMBINED, columnsOf(KNOWN_FORMATS.haproxy)];

/** The sampled cells by their place: 1 is just after the request, and -1 just before it. */
class CellsByPlace {
  readonly after: number[];
  /** The places before the request, in the order of the line. */
  readonly before: number[];

  constructor(private readonly rows: readonly SampledRow[]) {
    const widest = (side: keyof SampledRow): number =>
      Math.max(...rows.map((row) => row[side].length));
    this.after = Array.from({ length: widest('after') }, (_, at) => at + 1);
    this.before = Array.from({ length: widest('before') }, (_, at) => -at - 1).reverse();
  }

  cells(place: number): string[] {
    return this.rows.map(
      ({ before, after }) => (place > 0 ? after[place - 1] : before[-place - 1]) ?? '',
    );
  }

  share(place: number, kind: RegExp): number {
    return this.cells(place).filter((cell) => kind.test(cell)).length / this.rows.length;
  }

  is(place: number, kind: RegExp): boolean {
    return this.share(place, kind) >= MOST;
  }

  fits(format: string): boolean {
    const { before, after } = kindsOf(format);
    return (
      before.every((kind, at) => this.is(-at - 1, KINDS[kind])) &&
      after.every((kind, at) => this.is(at + 1, KINDS[kind]))
    );
  }
}

/** A status mostly follows its request. Of two columns of statuses, the later is an upstream server's. */
function placeOfStatus(table: CellsByPlace): number | undefined {
  const [next, second, ...rest] = table.after;
  const places = [next, second, ...table.before, ...rest].filter((place) => place !== undefined);
  const best = Math.max(MOST, ...places.map((place) => table.share(place, STATUS) - 0.1));
  const isMeasure = (place: number): boolean => table.is(place + 1, UNIT);
  return places.find((place) => table.share(place, STATUS) >= best && !isMeasure(place));
}

/**
 * The size is the number before the word `bytes`, or else the number after the status if no unit follows it.
 */
function placeOfSize(table: CellsByPlace, status: number): number | undefined {
  const named = table.after.find(
    (place) => table.is(place, COUNT) && table.is(place + 1, /^bytes\W?$/),
  );
  return (
    named ??
    (table.is(status + 1, COUNT) && !table.is(status + 2, /^(µ?[a-z]+s|m?sec|s)$/)
      ? status + 1
      : undefined)
  );
}

/** Finds the duration among the `free` places, by the first rule that matches any of them. */
function placeOfDuration(table: CellsByPlace, free: readonly number[]): number | undefined {
  const hasUnit = (place: number): boolean =>
    table.is(place, WITH_UNIT) || (table.is(place, /^[\d.]+$/) && table.is(place + 1, UNIT));
  const counts = free.filter(
    (place) => table.is(place, /^\d+$/) && !table.is(place, /^(80|443|8080|8443)$/),
  );
  return (
    free.find(hasUnit) ??
    free.find((place) => table.is(place, TIMERS)) ??
    free.find((place) => table.is(place, /^"?\d+\.\d+"?$/)) ??
    // Several whole numbers could be sizes or counters, but a lone one that is no port is the time taken.
    (counts.length === 1 ? counts[0] : undefined)
  );
}

/** Returns undefined unless most of the rows have a status in one place. */
export function voteOnColumns(rows: readonly SampledRow[]): AccessColumns | undefined {
  if (rows.length === 0) return undefined;
  const table = new CellsByPlace(rows);
  const known = Object.values(KNOWN_FORMATS).find((format) => table.fits(format));
  if (known) return columnsOf(known);
  const status = placeOfStatus(table);
  if (status === undefined) return undefined;
  const names = new Map([[status, 'status']]);
  const size = placeOfSize(table, status);
  if (size !== undefined) names.set(size, 'bytes');
  const quoted = table.after.find((place) => place > status && table.is(place, QUOTED));
  if (quoted !== undefined) {
    const isAgentAlone = !table.is(quoted + 1, QUOTED) && !table.is(quoted, /^"(-?"|\w+:\/\/)/);
    if (isAgentAlone) names.set(quoted, 'agent');
    else names.set(quoted, 'referrer').set(quoted + 1, 'agent');
  }
  const free = [...table.after, ...table.before].filter((place) => !names.has(place));
  const pair = free.find((place) => table.is(place, DURATION_PAIR));
  const duration = pair === undefined ? placeOfDuration(table, free) : undefined;
  if (duration !== undefined) names.set(duration, 'duration');
  const side = (sign: number): string[] =>
    Array.from(
      { length: Math.max(0, ...[...names.keys()].map((place) => sign * place)) },
      (_, at) => names.get(sign * (at + 1)) ?? '',
    );
  const key =
    pair &&
    table
      .cells(pair)
      .find((cell) => DURATION_PAIR.test(cell))
      ?.split('=')[0];
  return { before: side(-1), after: side(1), durationKey: key || undefined };
}
