// Runs xpg with some arguments, and adds the functions that ran to the main bundle's bytecode. Bytecode for
// the unused functions would take a search as long to load as the used ones take to compile.
import { writeFileSync } from 'node:fs';
import bundles from '../load-bundle.js';

const script = bundles.scriptOf('main');
process.on('exit', () => writeFileSync(bundles.bytecodePath('main'), script.createCachedData()));
bundles.runCommand('xpg', process.argv.slice(2));
