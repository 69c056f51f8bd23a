// The pattern of a request is its method, its path and its status. Only the path can vary.
import { Region } from '../../text/kernel/kernel';
import type { Budget } from '../../text/match/budget';
import { DASH, SLASH, SPACE } from '../line/ascii';
import type { Parser, RequestKeys } from '../syntax/syntax';
import { MARK, hashOfText } from './words';

/** The prefix of a request's skeleton, which no message's skeleton can have. */
export const REQUEST: string = `${MARK}${MARK}\n`;

const LONGEST_METHOD = 20;
const LONGEST_PATH = 400;
const MOST_NAMES = 8;
/** A folder with this many different names in it varies. An API usually has fewer, and a site more. */
const NAMES_THAT_VARY = 16;
const ASSET =
  /\.(png|jpe?g|gif|svg|webp|avif|ico|css|m?js|map|woff2?|[ot]tf|eot|html?|txt|pdf|mp[34]|zip|t?gz|jar)$/i;
/** Three or more folders deep, any extension marks a static file, except those of scripts and data. */
const DEEP_FILE = /^(\/[^/]*){3,}\.(?!php|as[hmp]|jsp|cgi|svc|do$|action|json|xml)[a-z]+$/;
const VERSION = /^v\d{1,2}$/;

const [QUERY, PARAMETER, FRAGMENT] = Buffer.from('?;#');
const MARK_BYTE = MARK.charCodeAt(0);
/** A path segment with one of these bytes is a value. */
const VALUE_BYTES = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte <= 0x20 || byte >= 0x7f || /[\d%@=+\\]/.test(String.fromCharCode(byte))),
);

function writePath(bytes: Buffer, start: number, limit: number, output: number): number {
  let out = output;
  for (let at = start; ; at++) {
    const name = at;
    let isValue = 0;
    for (; at < limit; at++) {
      const byte = bytes[at];
      if (byte === SLASH || byte === QUERY || byte === PARAMETER || byte === FRAGMENT) break;
      isValue |= VALUE_BYTES[byte];
    }
    if (isValue && !(at - name <= 3 && VERSION.test(bytes.toString('latin1', name, at))))
      bytes[out++] = MARK_BYTE;
    else for (let from = name; from < at; from++) bytes[out++] = bytes[from];
    if (at >= limit || bytes[at] !== SLASH) return out;
    bytes[out++] = SLASH;
  }
}

/** Writes a request's skeleton to `Region.skeleton`, and returns where it ends, or 0 if it has no status. */
export function writeRequest(parser: Parser, keys: RequestKeys): number {
  const { fields, bytes, firstField } = parser;
  const status = fields.find(keys.status, firstField);
  if (status < 0) return 0;
  let out: number = Region.skeleton;
  for (let at = 0; at < REQUEST.length; at++) bytes[out++] = REQUEST.charCodeAt(at);
  for (const key of [keys.method, keys.path]) {
    const index = fields.find(key, firstField);
    const longest = key === keys.path ? LONGEST_PATH : LONGEST_METHOD;
    if (index < 0) bytes[out++] = DASH;
    else {
      const start = fields.valueStart(index);
      out = writePath(bytes, start, Math.min(fields.valueEnd(index), start + longest), out);
    }
    bytes[out++] = SPACE;
  }
  const end = Math.min(fields.valueEnd(status), fields.valueStart(status) + 3);
  for (let at = fields.valueStart(status); at < end; at++)
    bytes[out++] = bytes[at] > SPACE && bytes[at] < 0x7f ? bytes[at] : DASH;
  return out;
}

interface RequestParts {
  readonly method: string;
  /** The path's segments. The first is empty if the path starts with a slash. */
  readonly names: string[];
  readonly status: string;
}

/** Static files under one top folder are collapsed into one value. */
function requestOf(skeleton: string): RequestParts {
  const [method, path, status] = skeleton.slice(REQUEST.length).split(' ');
  const names = path.split('/');
  const kept = names.length > 2 && (ASSET.test(path) || DEEP_FILE.test(path)) ? 2 : MOST_NAMES;
  return { method, status, names: names.length > kept ? [...names.slice(0, kept), MARK] : names };
}

/**
 * The family of a path segment is the hash of its folder. A segment before a value, as in `/users/7`, has no
 * family and never becomes a wildcard. The same holds for the top segment, unless the status is 404.
 */
function familyOf({ names, status }: RequestParts, place: number): number | undefined {
  const isFixed = !names[place] || (place === 1 ? status !== '404' : names[place + 1] === MARK);
  return isFixed ? undefined : hashOfText(names.slice(0, place).join('/'));
}

/** Learns which folders have names that vary, from the top down, and adds their families to the set. */
export function learnFolders(
  skeletons: readonly string[],
  variableFamilies: Set<number>,
  budget: Budget,
): void {
  const requests = skeletons.map(requestOf);
  for (let place = 1; place < MOST_NAMES; place++) {
    const folders = new Map<number, Set<string>>();
    const families = requests.map((request) => {
      budget.check();
      const family = familyOf(request, place);
      if (family === undefined) return NaN;
      const names = (folders.get(family) ?? new Set<string>()).add(request.names[place]);
      folders.set(family, names);
      if (names.size >= NAMES_THAT_VARY) variableFamilies.add(family);
      return family;
    });
    requests.forEach(
      ({ names }, at) => variableFamilies.has(families[at]) && (names[place] = MARK),
    );
  }
}

export function formOfRequest(skeleton: string, variableFamilies: ReadonlySet<number>): string {
  const request = requestOf(skeleton);
  const { method, names, status } = request;
  for (let place = 1; place < names.length; place++)
    if (variableFamilies.has(familyOf(request, place) ?? NaN)) names[place] = MARK;
  // All 404s under a top segment that varies share one pattern.
  if (status === '404' && names[1] === MARK) names.length = 2;
  // Consecutive values, and a slash after them, collapse into one value.
  const kept: string[] = [];
  for (const name of names)
    if (kept.at(-1) !== MARK || (name !== MARK && name !== '')) kept.push(name);
  return `${method} ${kept.join('/')} ${status}`;
}
