// One report after another on a growing log, with a clock that the test moves.
import { appendFileSync } from 'node:fs';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { openSource } from '../../../src/query';
import { ChangesFinder, findChanges } from '../../../src/query/changes';
import { Announcer } from '../../../src/query/changes/watch/announcer';
import { WallClock } from '../../../src/query/changes/watch/wall-clock';
import { START, seeded, wordOf } from '../../support/counts';
import { file } from '../../support/files';
import { logOf } from '../../support/reports';

const [MINUTE, HOUR] = [60, 3600];
const SERVED = 'INFO page served';
const FAILED = 'ERROR cannot reach the store';
const ignore = () => undefined;

afterEach(() => vi.restoreAllMocks());

function open(path, follow) {
  const operands = [{ path, zone: 'UTC' }];
  const source = openSource({ operands, merge: false, rotated: false, follow }, {});
  onTestFinished(() => source.close());
  return source;
}

/** Times are seconds of the log. The watch starts when the clock shows `second`. */
function watching(text, second) {
  const path = file('app.log', text);
  const source = open(path, true);
  const time = { wall: second, running: 0 };
  vi.spyOn(Date, 'now').mockImplementation(() => START + 1000 * time.wall);
  const uptime = process.uptime.bind(process);
  vi.spyOn(process, 'uptime').mockImplementation(() => uptime() + time.running);
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const finder = new ChangesFinder({ source, filters: [] }, stop.signal);
  const hosts = [];
  const clock = new WallClock({ hosts, files: [{ path: 'web1:app.log', source: 'app.log' }] });
  const announcer = new Announcer();
  const news = [];
  const secondOf = (ms) => Math.round((ms - START) / 1000);
  async function judge() {
    source.checkFile();
    const report = await finder.find(ignore, {
      onIndexed: ignore,
      liveStatusOf: (period, own) => clock.liveStatusOf(period, own),
    });
    for (const { event, episode } of announcer.take(report, false))
      news.push(`${event} ${secondOf(event === 'began' ? episode.onset : episode.end)}`);
    return report;
  }
  return {
    path,
    news,
    hosts,
    judge,
    append: (more) => appendFileSync(path, more),
    sleep: (seconds) => (time.wall += seconds),
    /** Lets time pass, in which `say` gives the entries of each second. */
    async pass(seconds, say = ignore) {
      for (const end = time.wall + seconds; time.wall < end;) {
        for (let tick = 0; tick < Math.max(3, seconds / 30) && time.wall < end; tick++) {
          appendFileSync(path, logOf(time.wall + 5, 1, say, time.wall));
          time.wall += 5;
          time.running += 5;
          clock.tick();
        }
        await judge();
      }
    },
  };
}

async function watchingSteady(second = HOUR) {
  const watch = watching(
    logOf(HOUR, 1, () => SERVED, HOUR - 5 * MINUTE),
    second,
  );
  await watch.judge();
  return watch;
}

test('a report on a log that grew in pieces is that on the whole', async () => {
  const below = seeded(3);
  const text = logOf(8 * HOUR, 2, (second) => [
    `INFO page served in ${second > 7 * HOUR ? 400 + below(99) : 20 + below(9)} ms`,
    `INFO task ${wordOf(below(second / 600 + 1))} was queued`,
    ...(second > 3 * HOUR && second < 3.2 * HOUR
      ? [`${FAILED}\njava.io.IOException: ${wordOf(second % 4)}`]
      : []),
  ]);
  const watch = watching(text.slice(0, 999), 0);
  for (let at = 999; at < text.length;) {
    await watch.judge();
    watch.append(text.slice(at, (at += 1 + below(500_000))));
  }
  const whole = await findChanges(
    { source: open(watch.path), filters: [] },
    new AbortController().signal,
    ignore,
  );
  expect(whole.timeline.episodes).toHaveLength(2);
  expect(await watch.judge()).toEqual(whole);
});

describe('by the clock', () => {
  test('a silence begins after a minute, and ends only when the log goes on', async () => {
    const watch = await watchingSteady();
    await watch.pass(45);
    expect(watch.news).toEqual([]);
    await watch.pass(40 * MINUTE - 45);
    expect(watch.news).toEqual([`began ${HOUR}`]);
    await watch.pass(20 * MINUTE, () => SERVED);
    expect(watch.news).toEqual([`began ${HOUR}`, expect.stringMatching(/^ended (599|600)\d$/)]);
  });

  test('an old log has not fallen silent', async () => {
    const watch = await watchingSteady(5 * HOUR);
    await watch.pass(5 * MINUTE);
    expect(watch.news).toEqual([]);
  });

  test('a log in another zone keeps up, once its offset has held', async () => {
    const watch = await watchingSteady(3 * HOUR);
    for (let second = HOUR; second < HOUR + 3 * MINUTE; second += 15) {
      watch.append(logOf(second + 15, 1, () => SERVED, second));
      await watch.pass(15);
    }
    await watch.pass(90);
    expect(watch.news).toEqual([`began ${HOUR + 3 * MINUTE}`]);
  });

  test('a suspended machine is no trouble, neither on waking nor afterwards', async () => {
    const watch = await watchingSteady();
    watch.sleep(20 * MINUTE);
    await watch.judge();
    await watch.pass(2 * MINUTE, () => SERVED);
    expect(watch.news).toEqual([]);
  });

  test('the silence of a lost host is timed from its return', async () => {
    const watch = await watchingSteady();
    watch.hosts.push({ name: 'web1', state: 'lost', silentMs: 0 });
    await watch.pass(5 * MINUTE);
    watch.hosts[0].state = 'connected';
    await watch.pass(45);
    expect(watch.news).toEqual([]);
    await watch.pass(30);
    expect(watch.news).toEqual([`began ${HOUR}`]);
  });

  test('errors that stop have ended, though nothing else is logged', async () => {
    const watch = watching(
      logOf(HOUR, 60, () => SERVED),
      HOUR,
    );
    await watch.judge();
    await watch.pass(3 * MINUTE, () => FAILED);
    await watch.pass(16 * MINUTE);
    expect(watch.news).toEqual([`began ${HOUR}`, `ended ${HOUR + 3 * MINUTE - 1}`]);
  });

  test('a crash has not ended while nothing else is logged', async () => {
    const watch = watching(
      logOf(HOUR, 600, () => SERVED),
      HOUR,
    );
    await watch.judge();
    await watch.pass(20 * MINUTE, (second) => second === HOUR && 'FATAL out of memory');
    expect(watch.news).toEqual([`began ${HOUR}`]);
  });
});

test('failures of a few seconds are not announced, and those that last are', async () => {
  const watch = await watchingSteady();
  const failing = (from, to) => (second) => (second >= from && second < to ? FAILED : SERVED);
  await watch.pass(10 * MINUTE, failing(HOUR + 8, HOUR + 15));
  expect(watch.news).toEqual([]);
  await watch.pass(15, failing(0, Infinity));
  expect(watch.news).toHaveLength(1);
});
