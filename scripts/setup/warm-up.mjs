// Runs xpg with some arguments, and adds the functions that ran to the main bundle's bytecode.
// Loading the others would cost a search as much as V8 takes to compile those that are used.
import { writeFileSync } from 'node:fs';
import bundles from '../load-bundle.js';

const script = bundles.scriptOf('main');
process.on('exit', () => writeFileSync(bundles.bytecodePath('main'), script.createCachedData()));
bundles.runCommand('xpg', process.argv.slice(2));
