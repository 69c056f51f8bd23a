import { expect, test } from 'vitest';
import { Level } from '../../../src/log/levels/levels';
import { censusOf } from '../../../src/query/changes/census';
import { episodesOf, weightOf } from '../../../src/query/changes/episodes';
import { brokenPairs } from '../../../src/query/changes/rules/broken-pair';
import { differencesIn } from '../../../src/query/changes/rules/differences';
import { Evidence } from '../../../src/query/changes/rules/evidence';
import { newFailures } from '../../../src/query/changes/rules/new-failure';
import { stopped } from '../../../src/query/changes/rules/stopped';
import { storms } from '../../../src/query/changes/rules/storm';

const MINUTE = 60_000;

/** `countAt` gives the count in each of a hundred minutes. */
function series(pattern, level, countAt) {
  const cells = Array.from({ length: 100 }, (_, minute) => {
    const [start, count] = [minute * MINUTE, Number(countAt(minute))];
    const last = start + (MINUTE * (count - 1)) / count;
    return { start, count, first: start, last, firstLine: minute, lastLine: minute };
  });
  return { source: 'app', pattern, level, cells: cells.filter(({ count }) => count > 0) };
}

const census = (all) => censusOf([series('served', Level.info, () => 100), ...all], MINUTE);
const evidence = (judged, good) => new Evidence(census(judged), good && census(good));
const told = (signs) =>
  signs.map(({ kind, series, time }) => [kind, series.pattern, time / MINUTE]);
const error = (pattern, countAt) => series(pattern, Level.error, countAt);
const info = (pattern, countAt) => series(pattern, Level.info, countAt);
const chronic = error('retry', (minute) => minute % 7 === 0);

test('one new error is trouble in a log that had none, but not in one that always has some', () => {
  const once = error('disk full', (minute) => minute === 60);
  expect(told(newFailures(evidence([once])))).toEqual([['new', 'disk full', 60]]);
  expect(newFailures(evidence([once, chronic]))).toEqual([]);
});

test('a new error that keeps coming is trouble among chronic ones, unless the good run has it', () => {
  const lasting = error('disk full', (minute) => minute >= 60);
  expect(told(newFailures(evidence([lasting, chronic])))).toEqual([['new', 'disk full', 60]]);
  expect(newFailures(evidence([lasting], [lasting]))).toEqual([]);
});

test('a new warning needs words of failure and a good run', () => {
  const warnings = ['could not save', 'option is old'].map((text) =>
    series(text, Level.warn, (minute) => minute === 60),
  );
  expect(told(newFailures(evidence(warnings, [])))).toEqual([['new', 'could not save', 60]]);
  expect(newFailures(evidence(warnings))).toEqual([]);
});

test('a storm is a larger share, and not just a busier log', () => {
  const during = (minute) => minute >= 40 && minute < 50;
  const storm = error('retry', (minute) => (during(minute) ? 30 : 1));
  expect(storms(evidence([storm]))).toMatchObject([
    { kind: 'more', time: 40 * MINUTE, count: 300 },
  ]);
  expect(storms(evidence([storm, info('busy', (minute) => during(minute) * 3000)]))).toEqual([]);
});

test('a pair breaks where one stops or halves, and not where both stop', () => {
  const uneven = (minute) => 2 + 2 * (minute % 3);
  const asked = info('asked', uneven);
  const answered = (share) => info('answered', (at) => uneven(at) * (at < 70 ? 1 : share));
  expect(told(brokenPairs(evidence([asked, answered(0)])))).toEqual([['gone', 'answered', 70]]);
  expect(told(brokenPairs(evidence([asked, answered(0.5)])))).toEqual([['fewer', 'answered', 70]]);
  expect(brokenPairs(evidence([{ ...answered(0), pattern: 'asked' }, answered(0)]))).toEqual([]);
});

test('a heartbeat stops, but a phase of work and a short pause do not count', () => {
  const beat = info('beat', (minute) => minute % 2 === 0 && minute < 60);
  expect(told(stopped(evidence([beat])))).toEqual([['gone', 'beat', 60]]);
  expect(stopped(evidence([beat], [beat]))).toEqual([]);
  expect(stopped(evidence([info('batch', (minute) => minute >= 30 && minute < 60)]))).toEqual([]);
  expect(stopped(evidence([info('beat', (minute) => minute < 50 || minute > 52)]))).toEqual([]);
});

test('differences leave out errors that were always there', () => {
  const all = [chronic, info('cached', (at) => at < 60), info('rebuilt', (at) => at === 70)];
  expect(told(differencesIn(evidence(all), { from: 60 * MINUTE, to: Infinity }))).toEqual([
    ['gone', 'cached', 60],
    ['new', 'rebuilt', 70],
  ]);
});

test('an outage outranks a larger burst of failed log-ins', () => {
  const all = [
    error('Failed password for <*>', (minute) => (minute >= 30 && minute < 35) * 500),
    error('database is down', (minute) => (minute >= 36 && minute < 50) * 5),
  ];
  const symptoms = storms(evidence(all)).map((sign) => ({ ...sign, weight: weightOf(sign) }));
  expect(episodesOf(symptoms, MINUTE).map(({ time }) => time / MINUTE)).toEqual([36, 30]);
});
