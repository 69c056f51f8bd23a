import { describe, expect, test } from 'vitest';
import { explain, filler, stamped } from './runs-support';

const firstOf = async (lines) => (await explain([lines])).findings[0].example;
const CAUSE = 'the glaze list is out of order';

describe('the step that failed leads', () => {
  const EARLY = 'setup.c:3:1: error: no such header';
  const LATE = 'fatal: no such remote';

  test.each([
    [
      'GitHub',
      [
        '##[group]Run ./setup',
        EARLY,
        '##[group]Run ./check',
        CAUSE,
        '##[error]Process completed with exit code 1.',
        'Post job cleanup.',
        LATE,
      ],
    ],
    [
      'Azure',
      [
        '##[section]Starting: Setup',
        EARLY,
        '##[section]Starting: Check',
        CAUSE,
        "##[error]Bash exited with code '1'.",
        '##[section]Starting: Publish',
        LATE,
      ],
    ],
    [
      'GitLab',
      [
        'Running with gitlab-runner 17.1',
        '$ ./setup',
        EARLY,
        '$ ./check',
        CAUSE,
        'Running after_script',
        '$ ./report',
        LATE,
        'ERROR: Job failed: exit code 1',
      ],
    ],
    [
      'Travis',
      [
        '$ ./setup',
        EARLY,
        '$ ./check',
        CAUSE,
        'The command "./check" exited with 1.',
        '$ ./report',
        LATE,
        'The command "./report" exited with 2.',
        'Done. Your build exited with 1.',
      ],
    ],
    [
      'Jenkins',
      [
        '[Pipeline] sh',
        EARLY,
        '[Pipeline] sh',
        '+ ./check',
        CAUSE,
        '[Pipeline] }',
        '[Pipeline] { (Declarative: Post Actions)',
        '[Pipeline] sh',
        LATE,
        '[Pipeline] End of Pipeline',
        'Finished: FAILURE',
      ],
    ],
    [
      'rpmbuild',
      [
        'Executing(%prep): /bin/sh',
        EARLY,
        'Executing(%check): /bin/sh',
        CAUSE,
        'error: Bad exit status from /var/tmp/rpm-tmp.a1 (%check)',
        LATE,
      ],
    ],
  ])('in %s', async (_, lines) => expect((await firstOf(lines)).text).toBe(CAUSE));

  test('over a try that was repeated', async () => {
    const lines = [
      '$ ./fetch',
      EARLY,
      'The command "./fetch" failed. Retrying, 2 of 3.',
      CAUSE,
      'The command "./fetch" failed and exited with 1 during .',
    ];
    expect((await firstOf(lines)).text).toBe(CAUSE);
  });

  test('over the errors that passing tests logged', async () => {
    const lines = [
      'ERROR the kiln is cold',
      'Tests run: 2, Failures: 0, Errors: 0',
      '[ERROR] No licence header in Kiln.java',
      '[INFO] BUILD FAILURE',
    ];
    expect((await firstOf(lines)).line).toBe(3);
  });

  test('and a failed test is not excused by the next, which passed', async () => {
    const lines = [
      'fires(KilnTest) <<< FAILURE!',
      'java.lang.AssertionError: cold',
      'Tests run: 2, Failures: 0',
      '[INFO] BUILD FAILURE',
      '[ERROR] Failed to execute goal test',
    ];
    expect((await firstOf(lines)).line).toBe(2);
  });

  test('and a group that a script opened is not taken for its echo', async () => {
    const lines = [
      '##[group]Run the checks',
      'error: no pots',
      '##[endgroup]',
      '##[error]Process completed with exit code 1.',
    ];
    expect((await firstOf(lines)).text).toBe('error: no pots');
  });
});

test("one tool's long list of errors leaves room for the next tool's", async () => {
  const list = [...'abcdefghijklmnopqrstuvwxyz'].map((name) => `${name}.ts:1:1: error: no ${name}`);
  const next = 'kiln.py:4: error: no pots';
  const { findings } = await explain([[...list, 'Found 26 errors', next, 'Found 1 error']]);
  expect(findings.slice(0, 4).map(({ example }) => example.text)).toEqual([
    ...list.slice(0, 3),
    next,
  ]);
});

describe('a failure of several lines is one finding', () => {
  test.each([
    [
      'pytest',
      [
        '____ test_fire ____',
        '    def test_fire():',
        '>       assert heat == 9',
        'E       assert 3 == 9',
        '== 1 failed in 1s ==',
      ],
      '____ test_fire ____\nE       assert 3 == 9',
    ],
    [
      'unittest',
      [
        'FAIL: test_fire (kiln.Tests)',
        '-----',
        'Traceback (most recent call last):',
        '  File "kiln.py", line 3, in test_fire',
        'AssertionError: 3 != 9',
        'FAILED (failures=1)',
      ],
      'FAIL: test_fire (kiln.Tests)\nAssertionError: 3 != 9',
    ],
    [
      'Go',
      ['--- FAIL: TestFire (0.00s)', '    kiln_test.go:9: got 3, want 9', 'FAIL'],
      '--- FAIL: TestFire (0.00s)\nkiln_test.go:9: got 3, want 9',
    ],
    [
      'Mocha',
      [
        '  1 failing',
        '  1) kiln fires:',
        '     TypeError: heat is no function',
        '      at kiln.js:3:1',
      ],
      '1) kiln fires:\nTypeError: heat is no function',
    ],
    [
      'Gradle',
      [
        '* What went wrong:',
        "Execution failed for task ':fire'.",
        '> The kiln is cold',
        'BUILD FAILED in 2s',
      ],
      "* What went wrong:\nExecution failed for task ':fire'.\n> The kiln is cold",
    ],
  ])('in %s', async (_, lines, message) => {
    const { findings } = await explain([lines]);
    expect(findings[0].example.message).toBe(message);
    const others = findings.slice(1).map(({ example }) => example.text.trim());
    expect(others.filter((text) => message.split('\n').includes(text))).toEqual([]);
  });
});

test("a message is the line's own words, with no stamp and uncut", async () => {
  const error = `error: ${'very '.repeat(130)}cold`;
  const lines = stamped([
    '##[group]Run make',
    error,
    '##[error]Process completed with exit code 2.',
  ]);
  expect((await firstOf(lines)).message).toBe(error);
});

describe('the verdict', () => {
  const TASK = ['TASK [probe] ***', 'fatal: [web]: FAILED! => {"msg": "non-zero return code"}'];
  const recap = (host, failed) => `${host} : ok=2 changed=0 unreachable=0 failed=${failed}`;

  test.each([
    [
      'an echoed script',
      [
        '##[group]Run ./check',
        'cat <<END',
        'Error: no tag',
        'END',
        'shell: /bin/bash',
        '##[endgroup]',
        ...filler(5),
      ],
    ],
    ['an ignored task', [...TASK, '...ignoring', 'TASK [fire] ***', ...filler(5)]],
    ['a rescued task', [...TASK, 'TASK [rescue] ***', 'PLAY RECAP ***', recap('web', 0)]],
    ['an ignored recipe', [...filler(5), 'make: *** [clean] Error 1 (ignored)']],
    [
      'an error of the clean-up',
      ['##[group]Run ./check', ...filler(5), 'Post job cleanup.', 'fatal: no such remote'],
    ],
    [
      'a step that the runner went on from',
      [
        '##[group]Run ./probe',
        'Found 2 errors',
        '##[group]Run ./check',
        'fine',
        'Post job cleanup.',
      ],
    ],
    [
      'a script whose failure the runner would have marked',
      [
        '##[group]Run ./check',
        'shell: /bin/bash',
        '##[endgroup]',
        'Error: no such volume',
        'Post job cleanup.',
      ],
    ],
    ['a probe that a script got over', ['+ grep -q x y', 'exit status 1', ...filler(60)]],
  ])('is quiet for %s', async (_, lines) => {
    expect(await explain([lines])).toMatchObject({ verdict: 'quiet', findings: [] });
  });

  test.each([
    ['one host of two', [...TASK, 'PLAY RECAP ***', recap('web', 1), recap('db', 0)], TASK[1]],
    [
      'one package of two',
      ['--- FAIL: TestFire (0.00s)', 'FAIL\tkiln\t0.1s', 'ok  \tglaze\t0.1s'],
      '--- FAIL: TestFire (0.00s)',
    ],
    [
      'a limit after a pass',
      ['OK', '$ ./soak', 'No output has been received in the last 10m0s'],
      'No output has been received in the last 10m0s',
    ],
    ['a verdict alone', ['Finished: FAILURE'], 'Finished: FAILURE'],
  ])('is trouble for %s', async (_, lines, text) => {
    const { verdict, findings } = await explain([lines]);
    expect([verdict, findings[0].example.text]).toEqual(['trouble', text]);
  });

  test("is not a tool's earlier pass", async () => {
    expect((await explain([['OK', ...filler(50)]])).compared).toContain('no verdict');
  });

  test('is trouble for an error that the good run lacks, if no line gives one', async () => {
    const lines = ['ERROR the kiln cracked', ...filler(50)];
    expect((await explain([lines], { good: filler(50) })).verdict).toBe('trouble');
    expect((await explain([lines], { good: lines })).verdict).toBe('quiet');
  });
});
