// Runs xpg with some arguments, and adds the functions that ran to the bytecode for printing.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import bundles from '../load-bundle.js';
import { root } from './project.mjs';

const main = join(root, 'dist/main.js');
const script = bundles.compile(main, 'printing');
process.on('exit', () =>
  writeFileSync(bundles.bytecodeFile(main, 'printing'), script.createCachedData()),
);
bundles.runBundle(main, script).main('xpg', process.argv.slice(2));
