// The tests need a later Node than xpg does.
import { giveUp } from './project.mjs';

/** The versions that vite and rolldown require. On any other, npm leaves out rolldown's native part. */
export const NODE_FOR_TESTS = '^20.19.0 || >=22.12.0';

/** @param {string} version Such as 20.12.2. */
export function canRunTests(version) {
  const [major, minor] = version.split('.').map(Number);
  return NODE_FOR_TESTS.split(' || ').some((range) => {
    const [leastMajor, leastMinor] = range.replace(/^\D+/, '').split('.').map(Number);
    return major === leastMajor
      ? minor >= leastMinor
      : major > leastMajor && range.startsWith('>=');
  });
}

export function requireNodeForTests() {
  if (canRunTests(process.versions.node)) return;
  giveUp(`the tests need Node ${NODE_FOR_TESTS}, and this is ${process.version}`);
}
