// `npm test`: sets up whatever is missing, then runs vitest with any further arguments.
import { requireNodeForTests } from './node-version.mjs';
import { ensureBuilt, run } from './project.mjs';
import { TO_TEST, requireSystemPackages } from './system.mjs';

requireNodeForTests();
requireSystemPackages(TO_TEST);
ensureBuilt();
const vitest = [process.execPath, 'node_modules/vitest/vitest.mjs', 'run'];
process.exit(run([...vitest, ...process.argv.slice(2)], { stdio: 'inherit' }));
