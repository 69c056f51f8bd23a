// What a watch remembers stays bounded, and nothing is announced twice.
import { serialize } from 'node:v8';
import { expect, test } from 'vitest';
import { Announcer } from '../../../src/query/changes/watch/announcer';

const HOUR = 3_600_000;
const sizeOf = (announcer) => serialize(announcer).length;
const eventsOf = (announcer, report) => announcer.take(report, true).map(({ event }) => event);

/** A report whose log ends half an hour after some trouble of five minutes. */
function reportAt(hour, isOver) {
  const onset = hour * HOUR;
  const episode = { onset, end: onset + HOUR / 12, isOver, isCertain: true };
  const until = onset + HOUR / 2;
  const episodes = [isOver ? episode : { ...episode, end: undefined }];
  return { verdict: 'trouble', findings: [], timeline: { episodes, until, now: until } };
}

test('old episodes take no more memory, and a log that repeats them announces none again', () => {
  const announcer = new Announcer();
  announcer.takeAsReplay();
  const announce = (from, to) => {
    for (let hour = from; hour < to; hour++)
      expect(eventsOf(announcer, reportAt(hour, true))).toEqual(['began', 'ended']);
    return sizeOf(announcer);
  };
  const size = announce(1000, 2100);
  expect(announce(2100, 3200)).toBeLessThan(1.05 * size);
  for (const hour of [1000, 1500, 3100]) {
    const report = reportAt(hour, false);
    report.timeline.now = hour * HOUR + 1000;
    expect(eventsOf(announcer, report)).toEqual([]);
  }
  expect(eventsOf(announcer, reportAt(3200, false))).toEqual(['began']);
});

test('failures with no times take no more memory, and each is announced once', () => {
  const announcer = new Announcer();
  const failWith = (number) => {
    announcer.take({ verdict: 'quiet', findings: [] }, true);
    const findings = [{ example: { pattern: `test ${number} failed` } }];
    return eventsOf(announcer, { verdict: 'trouble', findings });
  };
  const numbers = Array.from({ length: 3000 }, (_, number) => number);
  const size = sizeOf(announcer);
  expect(numbers.flatMap(failWith)).toHaveLength(numbers.length);
  expect(numbers.flatMap(failWith)).toEqual([]);
  expect(sizeOf(announcer)).toBeLessThan(size + 100);
});
