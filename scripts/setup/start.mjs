// `npm start`: sets up whatever is missing, then runs xpg in the foreground.
import { join } from 'node:path';
import { ensureBuilt, root, run } from './project.mjs';
import { TO_RUN, ensureSystemPackages } from './system.mjs';

// If something cannot be installed, much still works, and xpg names what it lacks.
ensureSystemPackages(TO_RUN);
ensureBuilt();
const args = process.argv.length > 2 ? process.argv.slice(2) : [join(root, 'helps/shofil.hlp')];
const command = [process.execPath, join(root, 'scripts/xpg'), '-f', ...args];
// npm has moved to the project's root, but file names are relative to the user's folder.
process.exit(run(command, { cwd: process.env.INIT_CWD ?? root, stdio: 'inherit' }));
