// Every test has a folder and a home of its own, and every property test the same seed.
import fc from 'fast-check';
import { afterEach, beforeEach } from 'vitest';
import { enterScratch, leaveScratch } from './files';

fc.configureGlobal({
  seed: Number(process.env.SEED ?? 20261221),
  numRuns: Number(process.env.RUNS ?? 150),
});

beforeEach(enterScratch);
afterEach(leaveScratch);
