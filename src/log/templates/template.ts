// A `--parse` template: text with `<name>` placeholders, or a regular expression with named groups.
import { UserError } from '../../system/errors';
import { printable } from '../../system/file-names';
import { groupsOf } from '../../text/match/groups';

/** A template is plain data, so that it can be sent to a worker. */
export interface Template {
  readonly text: string;
  readonly isRegexp: boolean;
  /** One shared byte, set by any thread that finds a matching line. */
  readonly matchedFlag: SharedArrayBuffer;
  /** The stamp shapes that were detected for `<time>` in one log. Before detection, any stamp matches. */
  readonly notations?: readonly string[];
}

export const UNNAMED = '*';
/** A placeholder with one of these names overrides the built-in field. */
export const REPLACED_FIELDS: readonly string[] = ['time', 'level', 'message'];

const PLACEHOLDER = /<(\*|[\p{L}_@][\p{L}\p{N}_.@-]*)>/u;

/** Splits a template into literals (even indexes, perhaps empty) and placeholder names (odd indexes). */
export function partsOf(text: string): string[] {
  return text.split(PLACEHOLDER);
}

/** The names of the fields that a template makes, in order. */
export function namesOf({ text, isRegexp }: Pick<Template, 'text' | 'isRegexp'>): string[] {
  if (isRegexp) return [...groupsOf(text).names];
  return partsOf(text).filter((part, index) => index % 2 === 1 && part !== UNNAMED);
}

function faultOf(text: string, isRegexp: boolean): string | undefined {
  const names = namesOf({ text, isRegexp });
  if (isRegexp)
    return names.length > 0 ? undefined : 'has no named group. Write one as (?<name>...)';
  if (/[\r\n]/.test(text)) return 'has a line end, but is tried on one line';
  if (/\(\?P?</.test(text)) return 'looks like an expression. Put --regexp after it';
  const parts = partsOf(text);
  if (names.length === 0)
    return `has no ${parts.length > 1 ? 'named ' : ''}placeholder. Write <name> where a field stands`;
  const gap = parts.findIndex(
    (part, index) => part === '' && index > 0 && index < parts.length - 1,
  );
  if (gap >= 0)
    return `has nothing between <${parts[gap - 1]}> and <${parts[gap + 1]}> to tell where the first ends`;
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  return repeated && `names <${repeated}> twice`;
}

function templateError(text: string, fault: string): UserError {
  return new UserError(`The template "${printable(text)}" ${fault}.`);
}

/** Throws a UserError that says what is wrong with a bad template. */
export function templateOf(text: string, isRegexp: boolean = false): Template {
  let fault: string | undefined;
  try {
    fault = faultOf(text, isRegexp);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    fault = `cannot be used. ${error.message.replace(/\.$/, '')}`;
  }
  if (fault) throw templateError(text, fault);
  return { text, isRegexp, matchedFlag: new SharedArrayBuffer(1) };
}

/** Whether a template has matched any entry that has been read so far. */
export function hasMatched({ matchedFlag }: Template): boolean {
  return new Uint8Array(matchedFlag)[0] === 1;
}

export function unmatchedError(template: Template): UserError {
  const hint = namesOf(template).includes('time')
    ? ', with a stamp that xpg knows as its time'
    : ' that starts an entry';
  return templateError(template.text, `fits no line${hint}`);
}

/** The command-line arguments for a template. */
export function templateArguments({ text, isRegexp }: Template): string[] {
  return ['--parse', text, ...(isRegexp ? ['--regexp'] : [])];
}
