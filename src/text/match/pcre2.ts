// PCRE2's C declarations, and a class for one compiled expression. Pointers are passed as numbers, for
// speed.
import { UserError } from '../../system/errors';
import { ffi } from '../../system/ffi';

export const Compile = {
  caseless: 0x8,
  multiline: 0x400,
  unicode: 0x80000 | 0x20000,
  /** `^` matches after a last newline, so that an empty last line is found. */
  altCircumflex: 0x200000,
  /** `\C` could stop in the middle of a character. */
  neverBackslashC: 0x100000,
  noStartOptimize: 0x10000,
  useOffsetLimit: 0x800000,
} as const;

export const Match = { notLineStart: 0x1, partialHard: 0x20 } as const;
export const NO_MATCH = -1;
export const PARTIAL_MATCH = -2;

const NO_UTF_CHECK = 0x40000000;
const JIT_COMPLETE = 1;
const JIT_PARTIAL_HARD = 4;
const INFO_ALL_OPTIONS = 0;
const INFO_CAPTURE_COUNT = 4;
const INFO_FIRST_CODE_TYPE = 6;
const INFO_MAX_LOOK_BEHIND = 15;
const CALLOUT_FAILED = -37;
const ANCHORED = 0x80000000;
const STARTS_AT_LINE_START = 2;
const NO_LIMIT = -1;

interface MatchData {
  readonly data: number;
  readonly offsets: Int32Array;
  readonly wordsPerOffset: number;
}

interface Library {
  compile(
    expression: Buffer,
    length: number,
    options: number,
    code: Int32Array,
    at: Int32Array,
    context: 0,
  ): number;
  jitCompile(code: number, options: number): number;
  free(code: number): void;
  info(code: number, what: number, answer: Uint32Array): number;
  errorMessage(code: number, buffer: Buffer, length: number): number;
  match(
    code: number,
    subject: number,
    length: number,
    from: number,
    options: number,
    data: number,
    context: number,
  ): number;
  setMatchLimit(context: number, limit: number): void;
  setOffsetLimit(context: number, limit: number): void;
  startOfAttempt(data: number): number;
  groupNamed(code: number, name: string): number;
  /** Allocates match data for this many groups, counting the whole match as one. */
  makeData(groups: number): MatchData;
  /** Sets whether PCRE2's callouts reach `watcher`. */
  setWatched(isWatched: boolean): void;
  readonly data: number;
  readonly context: number;
  /** The match's start and end, each as the low half of a size_t. */
  readonly offsets: Uint32Array;
}

/** Handles the callouts of the match in progress. It returns 0 to continue. */
let watcher: (() => number) | undefined;

function declare(): Library {
  const koffi = ffi();
  let pcre: ReturnType<typeof koffi.load>;
  try {
    pcre = koffi.load('libpcre2-8.so.0');
  } catch {
    throw new UserError(
      'Regular expressions need PCRE2. Install the package libpcre2-8-0 or pcre2.',
    );
  }
  const createData = pcre.func('size_t pcre2_match_data_create_8(uint32_t, size_t)');
  const data = createData(1, 0) as number;
  const context = pcre.func('size_t pcre2_match_context_create_8(size_t)')(0) as number;
  const stack = pcre.func('size_t pcre2_jit_stack_create_8(size_t, size_t, size_t)')(
    1 << 15,
    1 << 25,
    0,
  ) as number;
  pcre.func('void pcre2_jit_stack_assign_8(size_t, size_t, size_t)')(context, 0, stack);
  const vectorOf = pcre.func('void *pcre2_get_ovector_pointer_8(size_t)');
  const vector: unknown = vectorOf(data);
  const setCallout = pcre.func('int pcre2_set_callout_8(size_t, void *, size_t)');
  let callout: unknown;
  return {
    setWatched(isWatched: boolean): void {
      callout ??= koffi.register(
        () => watcher?.() ?? 0,
        koffi.pointer(koffi.proto('int', ['size_t', 'size_t'])),
      );
      setCallout(context, isWatched ? callout : null, 0);
    },
    makeData(groups: number): MatchData {
      const own = createData(groups, 0) as number;
      const size = koffi.sizeof('size_t');
      const offsets = new Int32Array(koffi.view(vectorOf(own), 2 * groups * size));
      return { data: own, offsets, wordsPerOffset: size / 4 };
    },
    groupNamed: pcre.func('int pcre2_substring_number_from_name_8(size_t, const char *)'),
    startOfAttempt: pcre.func('size_t pcre2_get_startchar_8(size_t)'),
    compile: pcre.func('size_t pcre2_compile_8(void *, size_t, uint32_t, void *, void *, size_t)'),
    jitCompile: pcre.func('int pcre2_jit_compile_8(size_t, uint32_t)'),
    free: pcre.func('void pcre2_code_free_8(size_t)'),
    info: pcre.func('int pcre2_pattern_info_8(size_t, uint32_t, void *)'),
    errorMessage: pcre.func('int pcre2_get_error_message_8(int, void *, size_t)'),
    match: pcre.func('int pcre2_match_8(size_t, size_t, size_t, size_t, uint32_t, size_t, size_t)'),
    setMatchLimit: pcre.func('int pcre2_set_match_limit_8(size_t, uint32_t)'),
    setOffsetLimit: pcre.func('int pcre2_set_offset_limit_8(size_t, intptr_t)'),
    data,
    context,
    offsets: new Uint32Array(koffi.view(vector, 2 * koffi.sizeof('size_t'))),
  };
}

let library: Library | undefined;
let limitsInForce = { steps: 0, lastStart: NO_LIMIT };

const addresses = new WeakMap<object, number>();

export function addressOf(bytes: Uint8Array): number {
  let base = addresses.get(bytes.buffer);
  if (base === undefined) {
    base = Number(ffi().address(new Uint8Array(bytes.buffer)));
    addresses.set(bytes.buffer, base);
  }
  return base + bytes.byteOffset;
}

export class Pcre2 {
  private readonly pcre: Library = (library ??= declare());
  private readonly code: number;
  private groups?: MatchData;

  /** Throws a UserError with PCRE2's message if the expression is invalid. */
  constructor(source: string, options: number, withPartial: boolean = false) {
    const errorCode = new Int32Array(1);
    const errorOffset = new Int32Array(2);
    const bytes = Buffer.from(`${source}\0`);
    this.code = this.pcre.compile(bytes, bytes.length - 1, options, errorCode, errorOffset, 0);
    if (this.code === 0) {
      const message = Buffer.alloc(256);
      const length = this.pcre.errorMessage(errorCode[0], message, message.length);
      throw new UserError(`Bad regular expression: ${message.toString('utf8', 0, length)}.`);
    }
    // Where there is no JIT, PCRE2 falls back on its interpreter.
    this.pcre.jitCompile(this.code, withPartial ? JIT_COMPLETE | JIT_PARTIAL_HARD : JIT_COMPLETE);
  }

  get matchStart(): number {
    return this.pcre.offsets[0];
  }

  get matchEnd(): number {
    return this.pcre.offsets[this.pcre.offsets.length / 2];
  }

  /** Where the last match, whole or partial, was begun. \K puts `matchStart` after it. */
  get attemptStart(): number {
    return this.pcre.startOfAttempt(this.pcre.data);
  }

  /** The longest look-behind, in characters. Nested look-behinds are measured separately, not added up. */
  get longestLookBehind(): number {
    const answer = new Uint32Array(1);
    this.pcre.info(this.code, INFO_MAX_LOOK_BEHIND, answer);
    return answer[0];
  }

  /** Tells whether PCRE2 tries one start for each line, as it does for `^a` and `.*a`. */
  get triesOneStart(): boolean {
    const answer = new Uint32Array(1);
    this.pcre.info(this.code, INFO_ALL_OPTIONS, answer);
    if (answer[0] & ANCHORED) return true;
    this.pcre.info(this.code, INFO_FIRST_CODE_TYPE, answer);
    return answer[0] === STARTS_AT_LINE_START;
  }

  /** Limits the matches that follow. A `lastStart` needs Compile.useOffsetLimit. */
  limit(steps: number, lastStart: number = NO_LIMIT): void {
    const { context, setMatchLimit, setOffsetLimit } = this.pcre;
    if (steps !== limitsInForce.steps) setMatchLimit(context, steps);
    if (lastStart !== limitsInForce.lastStart) setOffsetLimit(context, lastStart);
    limitsInForce = { steps, lastStart };
  }

  /** Returns a negative number unless there is a match. The subject must be valid UTF-8. */
  match(subject: number, length: number, from: number, options: number = 0): number {
    const { match, data, context } = this.pcre;
    return match(this.code, subject, length, from, options | NO_UTF_CHECK, data, context);
  }

  /** The number of a group, or a negative one if no single group has that name. */
  groupNamed(name: string): number {
    return this.pcre.groupNamed(this.code, name);
  }

  /** Like `match`, but records the groups. Returns the number of the highest group that matched, plus one. */
  matchGroups(subject: number, length: number): number {
    const { pcre, code } = this;
    if (!this.groups) {
      const count = new Uint32Array(1);
      pcre.info(code, INFO_CAPTURE_COUNT, count);
      this.groups = pcre.makeData(count[0] + 1);
    }
    return pcre.match(code, subject, length, 0, NO_UTF_CHECK, this.groups.data, pcre.context);
  }

  /**
   * After `matchGroups`, index 2n gives the start of group n and 2n + 1 its end. Both are -1 if it is unset.
   */
  groupOffset(index: number): number {
    const { offsets, wordsPerOffset } = this.groups as MatchData;
    return offsets[index * wordsPerOffset];
  }

  /** Matches, calling `check` at each callout. An error from `check` aborts the match and is rethrown. */
  matchWatched(subject: number, length: number, from: number, check: () => void): number {
    let failure: Error | undefined;
    watcher = (): number => {
      try {
        check();
        return 0;
      } catch (error) {
        failure = error as Error;
        return CALLOUT_FAILED;
      }
    };
    this.pcre.setWatched(true);
    const result = this.match(subject, length, from);
    this.pcre.setWatched(false);
    watcher = undefined;
    if (failure) throw failure;
    return result;
  }

  close(): void {
    this.pcre.free(this.code);
  }
}
