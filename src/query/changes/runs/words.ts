// Rates how clearly one line of a run says that something failed.

export const STRONG = 3;

export interface FailureRating {
  readonly strength: number;
  /** What such a line does, as the rest of a sentence that starts with "It". */
  readonly description: string;
}

/** The first row that fits a line counts. */
const FAILURE_WORDS: readonly (FailureRating & { readonly pattern: RegExp })[] = [
  {
    strength: 4,
    description: 'reports an error at a place in a file',
    pattern:
      /\.\w+[:(]\d+[\d:,)]*:? (?:- )?(?:fatal )?(?:error\b|[EF]\d{3} )|(?:\b(?:ERROR|error)\b\W+|^e: )\S+\.\w+:\[?\d+|^\s+\d+:\d+ +error /,
  },
  {
    strength: 4,
    description: 'reports a crash',
    pattern:
      /\b(?:Segmentation fault|core dumped|panicked at|[Oo]ut of memory|Cannot allocate memory|No space left|undefined reference)\b|^\s*panic: |^Killed$|: +\d+ Killed\b/,
  },
  {
    strength: 4,
    description: 'says that the run reached a limit',
    pattern:
      /^No output has been received in|\b[Tt]he (?:job|log length)\b.* exceeded the maximum|\bexecution took longer than/,
  },
  {
    strength: STRONG,
    description: 'names an exception',
    pattern:
      /(?:^|[\s:])[\w.$]*[a-zA-Z:](?:Error|Exception|Failure)(?: \[\w+\])?(?::\s|(?<=[.:]\s?\w+)$)|^E {3,}\S/,
  },
  {
    strength: STRONG,
    description: 'names a test or a step that failed',
    pattern: /(?<![\w/.=-])FAIL(?:ED|URE)?(?![\w/=-])|^\s*(?:not ok \d|[✕✗✘✖×] )|\.{3}Failed$/,
  },
  {
    strength: STRONG,
    description: 'is marked as an error',
    pattern:
      /(?:^|\s)(?:[Ee]rror|ERROR|[Ff]atal|FATAL)(?:\[\w+\]| [A-Z]+\d+)?:\s|\[(?:error|ERROR|FATAL)\]|^\s*(?:\w+ )?(?:ERROR|FATAL|ERR!|CMake Error)\s|^(?:error|E:|\w+: error)\s/,
  },
  {
    strength: STRONG,
    description: 'says that something is missing or forbidden',
    pattern:
      /: (?:command )?not found$|: (?:No such file or directory|Permission denied)$|\b(?:nothing provides|No match for argument|No matching (?:package|distribution|version)|No rule to make target|unmet dependencies|Could not (?:resolve|find))\b/,
  },
  {
    strength: 1.2,
    description: 'has words of failure',
    pattern:
      /(?<![\w/.-])(?:failed|failure|cannot|can't|could not|couldn't|unable to|not found|denied|refused|timed out|went wrong|expected|received:)(?![\w/-])/i,
  },
];

const FRAME =
  /^(?:E|\[\w+\])?\s+(?:at \S|from \S+:\d|File ".*", line \d|# \S+:\d|\.\.\. \d+ more)|^\s*Traceback \(/;

/** Words of failure mean nothing in a test that passed, a warning, a stack frame, a command or a retry. */
const HARMLESS: readonly RegExp[] = [
  /^\s*(?:[✓✔√]|ok\b|(?:--- )?PASS)|\b(?:PASSED|SKIPPED|XFAIL)\b|\.\.\. ?(?:ok|skipped|ignored)\b/,
  /^\W*(?:\w+ )?warn(?:ing)?\b|: warning\b/i,
  /^\[\w+\] \[(?:DEBUG|INFO|WARNING)\]/,
  FRAME,
  /(?:^|:)\++ |^(?:\$|##\[group\]Run|Step \d+\/\d+ :|#\d+ \[[^\]]*\]) |\b(?:echo|printf) +(?:-\w+ +)?["']/,
  /\((?:ignored|non-?fatal)\)|\bretrying\b/i,
];

/** These lines say that something failed, or where to read more, but not what or why. */
const WRAPPERS: readonly RegExp[] = [
  /\bexit(?:ed|ing)?(?: with)?(?: exit| failure)? (?:code|status)\b|\bexited with \d|^\++ exit |\bnon-?zero\b|\bfailed \d+ times|\breturned an error code|\*\*\* .*Error \d+/i,
  /\b(?:build|job|commands?|step|compilation|tests?|finished:?|result:) (?:has |as )?(?:fail(?:ed|ure)|error)\b\W*(?:$|in \d|with |\d)/i,
  /\.{3} ?(?:FAILURE|Failed)\b|^\S+ FAILED$|^\W*(?:\w+\W+)?Tests run: /,
  /\b(?:previous errors?|please refer to|Total time:|ERR! (?:code|errno)|There (?:are|were) (?:test failures|failing tests)|for (?:more information|more details|documentation)|re-?run|to see the full|see above)\b|^\S+ -> \[Help|^\W*(?:error|fail\w*)\W*(?:(?:error|fail)\w*\W*)?$|^(?:\W*\w+\b){0,3}\W+https?:\S+$/i,
];

export function isHarmless(text: string): boolean {
  return HARMLESS.some((pattern) => pattern.test(text));
}

export function failureIn(text: string): FailureRating | undefined {
  const rating = FAILURE_WORDS.find(({ pattern }) => pattern.test(text));
  return rating && !isHarmless(text) ? rating : undefined;
}

export function isError(text: string): boolean {
  return (failureIn(text)?.strength ?? 0) >= STRONG;
}

export function isFrame(text: string): boolean {
  return FRAME.test(text);
}

/** A line that carries a command's whole result, as JSON, is no wrapper. */
export function isWrapper(text: string): boolean {
  return !text.includes(' => {') && WRAPPERS.some((pattern) => pattern.test(text));
}
