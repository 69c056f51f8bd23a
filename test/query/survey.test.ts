// The one count behind a workbench's timeline, patterns and report.
import { expect, onTestFinished, test } from 'vitest';
import { joinSurvey, offerSurvey, openSource, textFilter } from '../../src/query';
import { findChanges } from '../../src/query/changes';
import { FileSource } from '../../src/text';
import { countsIn, printedCounts } from '../support/counts';
import { file, scratch } from '../support/files';
import { untilCollected } from '../support/garbage';
import { writeIncident } from '../support/incidents';
import { idle } from '../support/reference';

const never = new AbortController().signal;

function open(isOffered) {
  const source = openSource({ operands: [{ path: scratch('logs') }], merge: true }, {});
  const closing = new AbortController();
  if (isOffered) offerSurvey(source, closing.signal);
  onTestFinished(() => {
    closing.abort();
    source.close();
  });
  return source;
}

test('a survey gives the report and the patterns that separate counts give', async () => {
  writeIncident('logs', 1);
  const [plain, surveyed] = [false, true].map(open);
  const survey = joinSurvey(surveyed, [], never);
  const reports = [];
  for (const source of [plain, surveyed])
    reports.push(await findChanges({ source, filters: [] }, never, () => {}));
  expect(reports[0].verdict).toBe('trouble');
  expect(reports[1]).toEqual(reports[0]);
  expect(joinSurvey(surveyed, [], never)).toBe(survey);
  const { taken } = survey.totals.sums[1];
  const rows = Array.from({ length: taken.size }, (_, row) => [
    taken.text(row),
    taken.countOf(row),
  ]);
  expect(new Map(rows)).toEqual(new Map(countsIn(await printedCounts(plain.document, 'pattern'))));
});

test('it serves only whole logs that offer it, and stops with its last user', async () => {
  writeIncident('logs', 1);
  const source = open(true);
  expect(joinSurvey(open(false), [], never)).toBeUndefined();
  expect(joinSurvey(source, [textFilter('a')], never)).toBeUndefined();
  const users = [new AbortController(), new AbortController()];
  const [survey] = users.map(({ signal }) => joinSurvey(source, [], signal));
  expect(users.map((user) => (user.abort(), survey.isStopped))).toEqual([false, true]);

  const user = new AbortController();
  const second = joinSurvey(source, [], user.signal);
  while (second.isFilling) await idle(second);
  user.abort();
  expect(joinSurvey(source, [], never)).toBe(second);
});

test('a report does not keep its log in memory', async () => {
  async function report() {
    const source = new FileSource(file('a.log', '2026-03-01 10:00:00 INFO done\n'));
    await findChanges({ source, filters: [] }, never, () => {});
    source.close();
    return new WeakRef(source.document);
  }
  await untilCollected(await report());
});
