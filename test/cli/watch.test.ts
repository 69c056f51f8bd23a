// --changes --follow in a terminal: trouble is announced once as it begins, and once as it ends.
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { bytesReadBy, run, start, xpg } from '../support/commands';
import { ROOT, file, scratch, script, shellScript } from '../support/files';
import { writeJournal } from '../support/journals';
import { renameAndCreate } from '../support/rotation';
import { SshHosts } from '../support/ssh';

const START = Date.UTC(2026, 2, 10, 8);
const MINUTE = 60_000;
const REFUSED = 'connect to db-1:5432 failed: Connection refused';
const FULL = 'cannot write /srv/spool: No space left on device';

/** An entry every two seconds between two minutes. With a `failure`, every other one fails. */
function entries(from, to, failure = undefined) {
  return Array.from({ length: (to - from) * 30 }, (_, turn) => {
    const fails = failure && turn % 2 === 0;
    const message = fails ? failure : `order ${from * 30 + turn} stored in ${20 + (turn % 9)} ms`;
    return { time: START + from * MINUTE + turn * 2000, fails, message };
  });
}

const lineOf = ({ time, fails, message }) =>
  `${new Date(time).toISOString()} ${fails ? 'ERROR' : 'INFO'} ${message}\n`;
const log = (...stretch) =>
  entries(...stretch)
    .map(lineOf)
    .join('');
const minuteOf = (time) => Math.floor((Date.parse(time) - START) / MINUTE);

const CALM = log(0, 60);
const DOWN = log(60, 63, REFUSED);
const AFTER = log(63, 120);
const DOWN_AGAIN = log(120, 123, FULL);

const eventsIn = (text) => text.split('\n').slice(0, -1).map(JSON.parse);
const briefly = (text) => eventsIn(text).map(({ event, onset }) => `${event} ${minuteOf(onset)}`);
const WATCH = ['--changes', '--follow', '--output', 'json'];

function watch(args, options = {}) {
  const running = start(script('xpg'), [...WATCH, ...args], options);
  return Object.assign(running, {
    announces: (...events) => expect.poll(() => briefly(running.stdout)).toEqual(events),
    /** This waits until xpg has read as many bytes as `text` has. */
    async takes(path, text) {
      const before = bytesReadBy(running);
      appendFileSync(path, text);
      await expect.poll(() => bytesReadBy(running)).toBeGreaterThanOrEqual(before + text.length);
    },
  });
}

function watchPipe(input, ...args) {
  const { status, stdout, stderr } = run('xpg', [...WATCH, ...args], { input });
  return { status, events: briefly(stdout), stderr };
}

describe('in a file', () => {
  test('each episode begins once and ends once, though it pauses', async () => {
    const path = file('app.log', CALM + DOWN);
    const watcher = watch([path]);
    await watcher.announces('began 60');
    await watcher.takes(path, log(63, 67));
    await watcher.takes(path, log(67, 69, REFUSED));
    appendFileSync(path, log(69, 120));
    await watcher.announces('began 60', 'ended 60');
    appendFileSync(path, DOWN_AGAIN);
    await watcher.announces('began 60', 'ended 60', 'began 120');
    const [began, ended, next] = eventsIn(watcher.stdout);
    expect(began).toMatchObject({ trouble: true, findings: [{ message: REFUSED, line: 1801 }] });
    expect(ended).toMatchObject({ episode: began.episode, onset: began.onset, message: REFUSED });
    expect(minuteOf(ended.end)).toBe(68);
    expect(next.episode).not.toBe(began.episode);
    expect(next.findings[0].message).toBe(FULL);
    expect(watcher.stderr).toBe('');
  });

  test('trouble that was over at the start is no news', async () => {
    await watch([file('app.log', CALM + DOWN + AFTER + DOWN_AGAIN)]).announces('began 120');
  });

  test('the text is a report, and then one line', async () => {
    const path = file('app.log', CALM + DOWN);
    const watcher = start(script('xpg'), ['--changes', '--follow', '--stdout', path]);
    await expect.poll(() => watcher.stdout).toMatch(/^Trouble began at .*Connection refused/s);
    const { length } = watcher.stdout;
    appendFileSync(path, AFTER);
    await expect.poll(() => watcher.stdout.slice(length).trim()).toMatch(/^.*ended.*$/);
  });

  test('an episode outlives a rotation', async () => {
    const path = file('app.log', CALM + DOWN);
    const watcher = watch([path]);
    await watcher.announces('began 60');
    renameAndCreate(path, log(63, 65, REFUSED) + log(65, 120) + DOWN_AGAIN);
    await watcher.announces('began 60', 'ended 60', 'began 120');
  });

  test('a replay in any pieces gives the episodes of the whole', async () => {
    const outage = fc.record({
      calm: fc.integer({ min: 2, max: 40 }),
      minutes: fc.integer({ min: 1, max: 6 }),
      failure: fc.constantFrom(REFUSED, FULL),
    });
    const outages = fc.array(outage, { minLength: 2, maxLength: 4 });
    const cuts = fc.array(fc.nat(999), { minLength: 2, maxLength: 4 });
    const replay = async ([stretches, places], index) => {
      let [text, now] = ['', 63];
      for (const { calm, minutes, failure } of stretches)
        text += log(now, (now += calm)) + log(now, (now += minutes), failure);
      text += log(now, now + 30);
      const whole = xpg('--changes', '--output', 'json', file('whole.log', CALM + DOWN + text));
      const onsets = JSON.parse(whole.stdout).episodes.map(({ onset }) => minuteOf(onset));
      const path = file(`${index}.log`, CALM + DOWN);
      const watcher = watch([path]);
      await watcher.announces('began 60');
      const ends = places.map((place) => Math.floor((place * text.length) / 1000));
      let from = 0;
      for (const end of [...ends.sort((a, b) => a - b), text.length])
        await watcher.takes(path, text.slice(from, (from = end)));
      await watcher.announces(
        ...onsets.sort((a, b) => a - b).flatMap((onset) => [`began ${onset}`, `ended ${onset}`]),
      );
    };
    await Promise.all(fc.sample(fc.tuple(outages, cuts), { seed: 7, numRuns: 3 }).map(replay));
  });
});

describe('the source may be', () => {
  test('a folder, in which a log appears', async () => {
    const path = file('logs/app.log', CALM + DOWN);
    file('logs/web.log', CALM);
    const watcher = watch([scratch('logs')]);
    await watcher.announces('began 60');
    appendFileSync(scratch('logs/web.log'), log(60, 120));
    appendFileSync(path, AFTER);
    await watcher.announces('began 60', 'ended 60');
    file('logs/spool.log', DOWN_AGAIN);
    await watcher.announces('began 60', 'ended 60', 'began 120');
    expect(eventsIn(watcher.stdout)[2].findings[0].source).toBe('spool.log');
  });

  test('a pipe that stays open', async () => {
    const watcher = watch([], { stdin: 'pipe' });
    watcher.child.stdin.write(CALM + DOWN);
    await watcher.announces('began 60');
    watcher.child.stdin.end(AFTER);
    await expect.poll(() => watcher.status).toBe(0);
    await watcher.announces('began 60', 'ended 60');
  });

  test('a command', async () => {
    file('app.log', CALM + DOWN);
    const watcher = watch(['--label', 'shop', '--run', 'cat app.log']);
    await expect.poll(() => watcher.status).toBe(0);
    await watcher.announces('began 60');
    expect(eventsIn(watcher.stdout)[0].findings[0].source).toBe('shop');
  });

  test('a journal', async () => {
    const write = (...stretch) =>
      writeJournal(
        scratch('journal/system.journal'),
        entries(...stretch).map(({ time, fails, message }) => ({
          time,
          MESSAGE: message,
          PRIORITY: fails ? 3 : 6,
          SYSLOG_IDENTIFIER: 'shop',
        })),
      );
    write(0, 60);
    write(60, 63, REFUSED);
    const watcher = watch([scratch('journal')]);
    await watcher.announces('began 60');
    write(63, 120);
    await watcher.announces('began 60', 'ended 60');
  });

  test('a host whose connection drops', async () => {
    const hosts = new SshHosts(scratch('ssh')).add('web1');
    onTestFinished(() => hosts.close());
    const path = file('far/app.log', CALM + DOWN);
    const watcher = watch([`web1:${path}`], { env: hosts.env });
    await watcher.announces('began 60');
    hosts.takeDown('web1');
    appendFileSync(path, AFTER + DOWN_AGAIN);
    hosts.bringUp('web1');
    await watcher.announces('began 60', 'ended 60', 'began 120');
  });
});

describe('what is judged', () => {
  test('a calm pipe prints nothing, with status 1', () => {
    expect(watchPipe(CALM)).toEqual({ status: 1, events: [], stderr: '' });
  });

  test('a pipe that has ended is a replay, with all its episodes', () => {
    expect(watchPipe(CALM + DOWN + AFTER)).toMatchObject({
      status: 0,
      events: ['began 60', 'ended 60'],
    });
  });

  test('a service that is built as it starts is no build', async () => {
    const startUp = [
      'make all',
      'cc -O2 -c src/shop.c',
      'src/extra.c:3:10: fatal error: zstd.h: No such file or directory',
      'make: [Makefile:9: extra.o] Error 1 (ignored)',
      'cc -o shop shop.o',
      './shop\n',
    ].join('\n');
    file('start-up', startUp);
    file('app.log', CALM + DOWN);
    // The service takes longer to start than xpg waits before it judges what it has.
    const watcher = watch(['--run', 'cat start-up; sleep 4; cat app.log']);
    await expect.poll(() => watcher.status).toBe(0);
    await watcher.announces('began 60');
  });

  test('a baseline shows that a log is failing from its first line', () => {
    const baseline = file('good.log', CALM);
    expect(watchPipe(DOWN, '--baseline', baseline).events).toEqual(['began 60']);
    expect(watchPipe(AFTER, '--baseline', baseline).events).toEqual([]);
  });

  test('filters apply to what is added', async () => {
    const path = file('app.log', CALM + DOWN);
    const watcher = watch(['--matches', 'spool', '--not', path]);
    await watcher.announces('began 60');
    appendFileSync(path, AFTER + DOWN_AGAIN + log(123, 180) + log(180, 183, REFUSED));
    await watcher.announces('began 60', 'ended 60', 'began 180');
  });
});

describe('the output', () => {
  test('ends xpg when it is closed', async () => {
    const path = file('app.log', CALM + DOWN);
    const watcher = watch([path]);
    await watcher.announces('began 60');
    watcher.child.stdout.destroy();
    appendFileSync(path, AFTER);
    await expect.poll(() => watcher.status).toBe(0);
    expect(watcher.stderr).toBe('');
  });

  test("makes the manual's script send each alert once", async () => {
    const page = readFileSync(join(ROOT, 'docs/reference/watching.md'), 'utf8');
    const alerts = file('log-alerts', /^```bash\n(.*?)^```/ms.exec(page)[1]);
    shellScript('bin/notify-send', 'echo "notify: $1"');
    shellScript('bin/mail', 'echo "mail: $2: $(jq -r .event)"');
    shellScript('bin/curl', 'echo "curl: $(jq -r .event)"');
    const env = { PATH: [scratch('bin'), script(''), process.env.PATH].join(':') };
    const sender = start('bash', [alerts], { env, stdin: 'pipe' });
    const sent = (event) =>
      `notify: Trouble ${event}: ${REFUSED}\nmail: Trouble ${event}: ${REFUSED}: ${event}\ncurl: ${event}\n`;
    sender.child.stdin.write(CALM + DOWN);
    await expect.poll(() => sender.stdout).toBe(sent('began'));
    sender.child.stdin.end(AFTER);
    await expect.poll(() => sender.status).toBe(0);
    expect(sender.stdout).toBe(sent('began') + sent('ended'));
  });
});
