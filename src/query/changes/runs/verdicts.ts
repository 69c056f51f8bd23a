// The lines by which runners and tools say that something passed or failed.

/**
 * What a verdict speaks for: the runner's whole `job`, one `step` of it, all that a `tool` was asked
 * to do, or a `part` of that, such as a package or a host. Any program may report a `child`'s exit.
 */
export type Scope = 'job' | 'step' | 'tool' | 'part' | 'child';

export interface Verdict {
  readonly scope: Scope;
  readonly hasFailed: boolean;
}

interface VerdictRule {
  readonly scope: Scope;
  readonly failed?: RegExp;
  readonly passed?: RegExp;
}

/** The first row that fits a line counts. */
const ROWS: readonly VerdictRule[] = [
  // Jenkins, GitLab, Travis, Zuul, Prow and sbuild
  { scope: 'job', failed: /^Finished: (?:FAILURE|ABORTED|UNSTABLE)/, passed: /^Finished: SUCCESS/ },
  {
    scope: 'job',
    failed: /^(?:ERROR: )?(?:Job|Pipeline) (?:failed|errored)\b/,
    passed: /^(?:Job|Pipeline) (?:succeeded|passed)$/,
  },
  {
    scope: 'job',
    failed:
      /\bbuild exited with [1-9]|^(?:Your build|The (?:build|job)) has been (?:stopped|terminated)/,
    passed: /\bbuild exited with 0/,
  },
  {
    scope: 'job',
    failed: /\bJob complete, result: (?!SUCCESS)|^RUN END RESULT_(?:TIMED_OUT|UNREACHABLE)/,
    passed: /\bJob complete, result: SUCCESS/,
  },
  {
    scope: 'job',
    failed: /^\+ EXIT_VALUE=[1-9]|"Error executing test process"/,
    passed: /^\+ EXIT_VALUE=0/,
  },
  { scope: 'job', failed: /^E: Build failure/, passed: /^Status: successful$/ },

  // GitHub and Azure, Travis, Jenkins, CircleCI, rpmbuild, container builds, and a runner's limits
  { scope: 'step', failed: /^(?:##\[error\]|::error\b)/ },
  {
    scope: 'step',
    failed: /(?:^The command .*|") (?:failed and )?exited with [1-9]\d*(?:\.| during .*)$/,
    passed: /(?:^The command .*|") exited with 0\.$/,
  },
  { scope: 'step', failed: /\bmarked build as failure|^Stage .* skipped due to earlier failure/ },
  { scope: 'step', failed: /^Exited with code|\berror: Bad exit status from / },
  { scope: 'step', failed: /^#\d+ ERROR: |^The command .* returned a non-zero code/ },
  {
    scope: 'step',
    failed: /^No output has been received in|^The (?:job|log length) (?:has )?exceeded/,
  },

  // Maven, Gradle, Ant, MSBuild, Xcode and Bazel; make and ninja; npm and yarn; cargo; tox
  {
    scope: 'tool',
    failed: /^\W*(?:\w+\W+){0,3}(?:BUILD|[Bb]uild) (?:FAIL|failed|did NOT complete)/,
    passed: /^\W*(?:\w+\W+)?(?:BUILD|[Bb]uild) (?:SUCCE|succe|completed succe)/,
  },
  { scope: 'tool', failed: /^\S+: (?:\*\*\* (?!.*\(ignored\))|build stopped)/ },
  { scope: 'tool', failed: /^\w+ ERR! |^\w+ error code |^error Command failed/ },
  {
    scope: 'tool',
    failed: /^error: could not compile/i,
    passed: /^\s*Finished .*target\(s\) in \d/,
  },
  {
    scope: 'tool',
    failed: /: commands failed$|^\s*evaluation failed :\(/,
    passed: /^\s*congratulations :\)/,
  },
  // The totals of pytest, Jest and Mocha; compilers and linters; TAP; CTest
  {
    scope: 'tool',
    failed: /^(?:=+|\s*Tests?(?: \w+)?:?|\s*) *(?:\d+ \w+, )*[1-9]\d* (?:failed|failing|errors?)\b/,
    passed: /^(?:=+|\s*Tests?(?: \w+)?:?|\s*) *\d+ pass(?:ed|ing)\b/,
  },
  { scope: 'tool', failed: /^\s*Found [1-9]\d* errors?\b|^\W*\d+ problems? \([1-9]\d* errors?/ },
  { scope: 'tool', failed: /^# fail +[1-9]/, passed: /^# fail +0/ },
  { scope: 'tool', failed: /, [1-9]\d* tests? failed\b/, passed: /, 0 tests failed\b/ },

  // Go, unittest, JUnit and PHPUnit; cargo; Surefire; RSpec and Minitest; Ansible
  {
    scope: 'part',
    failed: /^(?:FAIL(?:ED)?(?:$|\t| \()|(?:FAILURES|ERRORS)!|Result: FAIL)/,
    passed: /^(?:OK|PASS)(?:$| \()|^ok\s+\S+\s+[\d(]/,
  },
  { scope: 'part', failed: /^test result: FAILED/, passed: /^test result: ok/ },
  {
    scope: 'part',
    failed: /\bTests(?: run)?: \d+,.* (?:Failures|Errors): [1-9]/,
    passed: /\bTests run: \d+, +Failures: 0/,
  },
  {
    scope: 'part',
    failed: /^\s*\d+ \w+, (?:\d+ \w+, )*[1-9]\d* (?:failures?|errors?|failed)\b/,
    passed: /^\s*\d+ \w+, (?:\d+ \w+, )*0 failures\b/,
  },
  {
    scope: 'part',
    failed: /\bok[=:] ?\d+ .*\b(?:unreachable|failed)[=:] ?[1-9]/,
    passed: /\bok[=:] ?\d+ .*\bfailed[=:] ?0/,
  },

  {
    scope: 'child',
    failed:
      /\b(?:[Ee]xit(?:ed)?(?: with)?(?: exit)?|return) (?:code|status)(?: was)?:? [1-9]\d*\W*$|\bexited with [1-9]|^\++ exit [1-9]/,
    passed: /\b(?:[Ee]xit(?:ed)?(?: with)?(?: exit)?|return) (?:code|status)(?: was)?:? 0\W*$/,
  },
];

export function verdictIn(text: string): Verdict | undefined {
  for (const { scope, failed, passed } of ROWS) {
    if (failed?.test(text)) return { scope, hasFailed: true };
    if (passed?.test(text)) return { scope, hasFailed: false };
  }
  return undefined;
}
