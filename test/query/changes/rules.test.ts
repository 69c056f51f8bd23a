// What counts as trouble, and how its story is told.
import { describe, expect, test } from 'vitest';
import { useWarmProcess } from '../../support/commands';
import { seeded, wordOf } from '../../support/counts';
import { file } from '../../support/files';
import { logOf, reportOn, runPasted, stampAt, steady } from '../../support/reports';

useWarmProcess();

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const SERVED = 'INFO page served';
const on = (text, args) => reportOn({ 'a.log': text }, args);
const told = ({ findings }) => findings.map(({ role, message }) => `${role}: ${message}`);
const onsets = ({ episodes }) => episodes.map(({ onset }) => onset.slice(0, 19));
const countBy = (command) => Number(runPasted(command, '--count').stdout);

/** A machine's log for two days, with a boot at its start. Events are by the second. */
function syslog(events) {
  const boot = ['kernel: Linux version 6.1.0', 'kernel: ACPI Error: no such object'];
  const usual = (second) => (second % 600 === 0 ? ['cron[7]: running the hourly job'] : []);
  return logOf(2 * DAY, 10, (second) =>
    [...(second === 0 ? boot : []), ...usual(second), ...(events[second] ?? [])].map(
      (text) => `box ${text}`,
    ),
  );
}
const KILL = 'kernel: Out of memory: Killed process 77 (java)';
const FAILED = "systemd[1]: api.service: Failed with result 'exit-code'.";
const RESTART = 'systemd[1]: api.service: Scheduled restart job, restart counter is at 1.';
const BOOT = 'kernel: Linux version 6.1.0';
const each = (seconds, texts) => Object.fromEntries(seconds.map((second) => [second, texts]));

describe('a machine', () => {
  test.each([
    ['a kill for memory, with no level', { [DAY]: [KILL] }, 'kernel'],
    ['a unit that fails and stays down', { [DAY]: [FAILED] }, 'api'],
    [
      'a unit that fails after a restart',
      {
        [DAY]: ['Stopping', 'Starting']
          .map((word) => `systemd[1]: ${word} api.service - API...`)
          .concat(FAILED),
      },
      'api',
    ],
    ['a unit in a loop', each([DAY, DAY + 10, DAY + 20], [FAILED, RESTART]), 'api'],
    [
      'a unit that crashes now and then',
      each([HOUR, DAY, DAY + 9 * HOUR], [FAILED, RESTART]),
      'api',
    ],
  ])('has trouble in %s', (_, events, service) => {
    expect(on(syslog(events))).toMatchObject({ trouble: true, episodes: [{ service }] });
  });

  test.each([
    ['a boot', {}],
    ['a unit that fails once and runs again', { [DAY]: [FAILED], [DAY + 10]: [RESTART] }],
    [
      'a unit that fails as it is stopped',
      { [DAY]: ['systemd[1]: Stopping api.service - API...', FAILED] },
    ],
    ['a unit that fails once in each boot', each([DAY, DAY + 200, DAY + 400], [BOOT, FAILED])],
    ['an I/O error on a loop device', { [DAY]: ['kernel: I/O error, dev loop4, sector 0'] }],
    [
      'guessed passwords',
      each(
        Array.from({ length: 99 }, (_, at) => DAY + 10 * at),
        ['sshd[9]: Failed password for root from 192.0.2.4'],
      ),
    ],
  ])('has none in %s', (_, events) => {
    expect(on(syslog(events)).verdict).toBe('quiet');
  });

  test("gives the line of a trace's exception as the example", () => {
    const trace = [
      'ERROR no start',
      'Traceback (most recent call last):',
      '  File "a.py", line 1, in go',
      '    import till',
      "ModuleNotFoundError: No module named 'till'",
    ];
    const { findings } = on(syslog({ [DAY]: trace.map((text) => `web[4]: ${text}`) }));
    expect(findings[0].text).toMatch(/ box web\[4\]: ModuleNotFoundError: No module named 'till'$/);
  });

  test('counts a message once, though two files hold it', () => {
    const text = syslog(each([DAY, DAY + 10], [KILL]));
    const { findings } = reportOn({ syslog: text, 'kern.log': text });
    expect(findings.map(({ count, command }) => [count, countBy(command)])).toEqual([[2, 2]]);
  });

  test('tells a disk from a loop device, though their errors share a pattern', () => {
    const errors = ['loop4', 'loop5', 'nvme0n1'].map(
      (disk) => `kernel: I/O error, dev ${disk}, sector 8`,
    );
    const { findings } = on(syslog({ [DAY]: errors }));
    expect(findings.map(({ message, command }) => [message, countBy(command)])).toEqual([
      ['I/O error, dev nvme0n1, sector 8', 1],
    ]);
  });

  test('lists each episode, and the gravest leads though a lesser came later', () => {
    const errors = each(
      [0, 10, 20, 30, 40, 50].map((at) => DAY + 5 * HOUR + at),
      ['shop[3]: ERROR the till is stuck'],
    );
    const report = on(syslog({ ...errors, [5 * HOUR]: [KILL], [DAY]: [KILL] }));
    expect(onsets(report)).toEqual([DAY, 5 * HOUR, DAY + 5 * HOUR].map(stampAt));
  });
});

describe('a service', () => {
  const bunches = seeded(11);
  const shop = (isDown) => {
    const below = seeded(7);
    return (second) => (isDown(second) || below(100) === 0 ? 'ERROR the till is stuck' : SERVED);
  };

  test('has an outage now, though it had a larger one last week', () => {
    const isDown = (second) => (second >= DAY && second < DAY + HOUR) || second >= 8 * DAY - 600;
    const report = on(logOf(8 * DAY, 20, shop(isDown)));
    expect(onsets(report)).toEqual([8 * DAY - 600, DAY].map(stampAt));
    expect(report.episodes.map(({ end }) => end === null)).toEqual([true, false]);
    for (const { count, command } of report.findings) expect(countBy(command)).toBe(count);
  });

  test('has a command that gives the count, in steps of many seconds too', () => {
    const below = seeded(3);
    const say = (second) =>
      below(second >= DAY && second < DAY + HOUR ? 1 : 12) ? SERVED : 'ERROR no stock';
    const [{ count, command }] = on(logOf(2 * DAY, 1, say)).findings;
    expect(countBy(command)).toBe(count);
    expect(Math.abs(count - HOUR)).toBeLessThan(20);
  });

  test.each([
    [
      'errors at their usual rate',
      logOf(
        DAY,
        5,
        shop(() => false),
      ),
    ],
    [
      'errors from the start of a long log',
      logOf(DAY, 1, (at) => (at % 9 === 3 ? [SERVED, 'ERROR no stock'] : SERVED)),
    ],
    [
      'many errors from the first second on',
      logOf(600, 1, (at) => [SERVED, ...Array(at ? 20 : 0).fill('ERROR no stock')]),
    ],
    [
      'errors that come in bunches',
      logOf(DAY, 1, () => (bunches(200) ? SERVED : Array(12).fill('ERROR no stock'))),
    ],
    ['one timeout', steady(HOUR, { 2000: 'ERROR timed out, and will try again' })],
    [
      'a message in new words',
      logOf(2 * DAY, MINUTE, (at) => [
        SERVED,
        at < DAY ? 'INFO mail sent' : 'INFO posted a letter',
      ]),
    ],
    [
      'errors that grow with the work',
      logOf(HOUR, 1, (at) => Array(at < 3000 ? 1 : 9).fill(at % 20 ? SERVED : 'ERROR no stock')),
    ],
  ])('has no trouble in %s', (_, text) => {
    expect(on(text).verdict).toBe('quiet');
  });

  test.each([
    [
      'a heartbeat that stops',
      (at) => [SERVED, ...(at % 30 || at >= 5 * HOUR ? [] : ['INFO beat'])],
      'gone',
    ],
    [
      'a job that half as often ends',
      (at) => ['INFO job begun', ...(at >= 5 * HOUR && at % 20 ? [] : ['INFO job done'])],
      'fewer',
    ],
    ['total silence', (at) => (at < 5 * HOUR || at > 5.5 * HOUR) && SERVED, 'gone'],
    [
      'a drift',
      (at) => `INFO page served ms=${20 + (at % 7) + Math.max(0, at - 5 * HOUR)}`,
      'number',
    ],
  ])('has trouble in %s', (_, say, kind) => {
    const { onset, findings } = on(logOf(6 * HOUR, 10, say));
    expect(findings[0].kind).toBe(kind);
    expect(Math.abs(Date.parse(onset.slice(0, 19)) - Date.parse(stampAt(5 * HOUR)))).toBeLessThan(
      2 * MINUTE * 1000,
    );
  });

  test('tells two errors apart by the message of their exception', () => {
    const error = (reason) =>
      `ERROR request failed\nshop.TillException: ${reason}\n\tat shop.Till.open(Till.java:4)`;
    const say = (at) =>
      at >= 3000 && at % 50 === 1 ? error('no paper') : at % 5 ? SERVED : error('card declined');
    const { findings } = on(logOf(HOUR, 1, say));
    expect(findings.map(({ message, command }) => [message, countBy(command)])).toEqual([
      ['request failed\nshop.TillException: no paper', 12],
    ]);
  });

  test('has one new error beside a good run with none', () => {
    const good = file('good.log', steady(600));
    expect(told(on(steady(600, { 300: 'ERROR the till is stuck' }), ['--baseline', good]))).toEqual(
      ['cause: the till is stuck'],
    );
  });

  test('is judged by its words if it has no times', () => {
    const text = `${'INFO page served\n'.repeat(40)}ERROR Out of memory\n${'INFO page served\n'.repeat(40)}`;
    expect(on(text)).toMatchObject({ trouble: true, onset: null, findings: [{ line: 41 }] });
  });

  test('puts the long tail of its patterns in one bucket, which is no new error, and says so', () => {
    const below = seeded(5);
    const words = () => Array.from({ length: 5 }, () => wordOf(below(1e6))).join(' ');
    const text = logOf(84_000, 1, (second) => `${second % 2 ? 'INFO' : 'ERROR'} ${words()}`);
    expect(on(text)).toMatchObject({
      trouble: false,
      caveats: [expect.stringContaining('(other patterns)')],
    });
  });
});

test('an outage is told as its change, its effects and their share of the requests', () => {
  const request = (at) => {
    const [day, clock] = stampAt(at).split('T');
    const path = ['cart', 'stock', 'help'][at % 3];
    return `192.0.2.1 - - [${day.slice(8)}/Mar/2026:${clock} +0000] "GET /${path} HTTP/1.1" ${at > 3000 && path !== 'help' ? 502 : 200} 5\n`;
  };
  const app = logOf(HOUR, 2, (at) =>
    at > 3000 ? 'ERROR connection refused by the store' : SERVED,
  );
  const report = reportOn({
    'access.log': Array.from({ length: HOUR }, (_, at) => request(at)).join(''),
    'app-1.log': app,
    'app-2.log': app,
    'store.log': logOf(3001, 500, (at) => (at < 3000 ? 'INFO saved' : 'INFO shutting down')),
    'core.bin': '\0\x01\x02'.repeat(500),
  });
  expect(told(report)).toEqual([
    'change: shutting down',
    expect.stringMatching(/^effect: "GET .* 502/),
    'effect: connection refused by the store',
    'other: page served',
  ]);
  expect(report.findings.map(({ count }) => count)).toEqual([1, 399, 598, 0]);
  expect(report.impact[0]).toMatch(/^67% of requests failed/);
  expect(report.caveats).toEqual([expect.stringContaining('core.bin')]);
});

test('a server that never worked has trouble, though it has no past', () => {
  const request = (second) =>
    `192.0.2.1 - - [01/Mar/2026:10:00:${second} +0000] "GET / HTTP/1.1" 502 5\n`;
  expect(on([10, 20, 30, 40, 50].map(request).join('')).trouble).toBe(true);
});

test('errors that rise with the traffic are no trouble, though a long past has long steps', () => {
  const end = 4 * DAY + 100;
  const text = logOf(end, 10, (second) => {
    const isBusy = second >= end - 60;
    const errors = isBusy ? 10 : Number(second % 1000 === 0);
    return [
      ...Array(isBusy ? 1000 : 1).fill(SERVED),
      ...Array(errors).fill('ERROR card was declined'),
    ];
  });
  expect(on(text).trouble).toBe(false);
});

test('the stamped empty line that ends a trace is no finding', () => {
  const trace = ['ERROR Traceback (most recent call last):', 'ERROR KeyError: basket', 'ERROR '];
  const { findings } = on(
    logOf(HOUR, 1, (second) => (second > 3000 && second % 5 === 0 ? trace : SERVED)),
  );
  expect(findings.map(({ message }) => message.trim())).not.toContain('');
  expect(findings).not.toEqual([]);
});
