// Runs xpg with some arguments, and adds the functions that ran to the bundle's bytecode.
import { writeFileSync } from 'node:fs';
import bundle from '../load-bundle.js';

const { main, script } = bundle.loadBundle();
process.on('exit', () => writeFileSync(bundle.BYTECODE, script.createCachedData()));
main('xpg', process.argv.slice(2));
