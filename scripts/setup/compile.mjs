// Writes bytecode for every function of the named bundles, since the build cannot warm them up by running
// them.
import { writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import bundles from '../load-bundle.js';

for (const name of process.argv.slice(2)) {
  setFlagsFromString('--no-lazy');
  const script = bundles.scriptOf(name);
  // V8 takes bytecode only under the flags with which it was written.
  setFlagsFromString('--lazy');
  writeFileSync(bundles.bytecodePath(name), script.createCachedData());
}
