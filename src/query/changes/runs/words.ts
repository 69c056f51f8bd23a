// How plainly one line of a run says that something failed.

export const STRONG = 3;

interface Words {
  readonly strength: number;
  /** What such a line does, to follow "It". */
  readonly says: string;
  readonly pattern: RegExp;
}

/** The first row that fits a line counts. */
const FAILURE_WORDS: readonly Words[] = [
  {
    strength: 4,
    says: 'reports an error at a place in a file',
    pattern:
      /\.\w+[:(]\d+[\d:,)]*:? (?:- )?(?:fatal )?error\b|\b(?:ERROR|error)\b\W+\S+\.\w+:\[?\d+/,
  },
  {
    strength: 4,
    says: 'reports a crash',
    pattern:
      /\b(?:Segmentation fault|core dumped|panicked at|[Oo]ut of memory|No space left|undefined reference)\b|^\s*panic: |^Killed$/,
  },
  {
    strength: STRONG,
    says: 'names an exception',
    pattern:
      /(?:^|[\s:])[\w.$]*[a-zA-Z](?:Error|Exception|Failure)(?: \[\w+\])?(?::\s|(?<=[.:]\s?\w+)$)|^E {3}\S/,
  },
  {
    strength: STRONG,
    says: 'names a test or a step that failed',
    pattern:
      /(?<![\w/.=-])FAIL(?:ED|URE)?(?![\w/=-])|^\s*(?:not ok \d|[✕✗✘✖×] |● (?!Console))|\.{3}Failed$/,
  },
  {
    strength: STRONG,
    says: 'is marked as an error',
    pattern:
      /(?:^|\s)(?:[Ee]rror|ERROR|[Ff]atal|FATAL)(?:\[\w+\]| [A-Z]+\d+)?:\s|\[(?:error|ERROR|FATAL)\]|^\s*(?:\w+ )?(?:ERROR|FATAL|ERR!)\s|^error\s/,
  },
  {
    strength: STRONG,
    says: 'says that something is missing or forbidden',
    pattern: /: (?:command )?not found$|: (?:No such file or directory|Permission denied)$/,
  },
  {
    strength: 1.2,
    says: 'has words of failure',
    pattern:
      /(?<![\w/.-])(?:failed|cannot|could not|couldn't|unable to|not found|denied|refused|timed out|went wrong|expected:|received:|violations?|vulnerab\w+)(?![\w/-])/i,
  },
];

/** Words of failure mean nothing in a test that passed, a warning, a frame or an echoed command. */
const HARMLESS: RegExp[] = [
  /^\s*(?:[✓✔√]|ok\b|(?:--- )?PASS)|\b(?:PASSED|SKIPPED|XFAIL)\b|\.\.\. ?(?:ok|skipped|ignored)\b/,
  /^\W*warn(?:ing)?\b|: warning\b/i,
  /^\s+at \S|^(?:\++|\$) /,
];

/** These tell that something failed, or where to read on, and not what or why. */
const WRAPPERS: RegExp[] = [
  /\bexit(?:ed|ing)?(?: with)?(?: exit| failure)? (?:code|status)\b|\bexited with \d|\bnon-?zero\b|\*\*\* .*Error \d+/i,
  /\b(?:build|job|command|step|compilation|tests?|finished:?|result:) (?:has |as )?(?:fail(?:ed|ure)|error)\b\W*(?:$|in \d|with |\d)/i,
  /\b(?:previous errors?|for more (?:information|details)|re-?run|to see the full|see above)\b|^\W*(?:error|fail\w*)\W*(?:(?:error|fail)\w*\W*)?$|^(?:\W*\w+\b){0,3}\W+https?:\S+$/i,
];

export function failureIn(text: string): Words | undefined {
  const words = FAILURE_WORDS.find(({ pattern }) => pattern.test(text));
  return words && !HARMLESS.some((pattern) => pattern.test(text)) ? words : undefined;
}

export function isWrapper(text: string): boolean {
  return WRAPPERS.some((pattern) => pattern.test(text));
}
