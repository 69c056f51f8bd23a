import { expect, test } from 'vitest';
import { CumulativeCounts } from '../../../src/query/changes/buckets';
import { burstsIn } from '../../../src/query/changes/rules/bursts';

function bucketAt([second, count]) {
  const time = 1000 * second;
  return { count, activeSeconds: 1, first: time, last: time, firstLine: 0, lastLine: 0, pause: 0 };
}

/** The seconds of each burst, where one entry in ten seconds is usual. */
function burstsAmong(...counts) {
  const history = { count: 1000, activeSeconds: 1000, time: 10_000_000, work: 0 };
  return burstsIn(counts.map(bucketAt), 0, new CumulativeCounts([]), history).map(({ buckets }) =>
    buckets.map(({ first }) => first / 1000),
  );
}

// The first bucket scores 10 ln 5 = 16.1, and each second of waiting costs 0.4, so the rise ends after 65 s.
// Each rise gives one burst, which starts where the rate most likely changed.
test.each([
  [60, [[61]]],
  [70, [[0], [71]]],
])('a rise ends once a wait costs more than the next bucket has entries: %i s', (wait, bursts) => {
  expect(burstsAmong([0, 10], [wait, 10], [wait + 1, 100])).toEqual(bursts);
});
