// `npm run bench`: sets up whatever is missing, then builds and runs the benchmark.
import { join } from 'node:path';
import { ensureBuilt, root, run } from './project.mjs';
import { TO_BENCHMARK, requireSystemPackages } from './system.mjs';

requireSystemPackages(TO_BENCHMARK);
ensureBuilt();
const { build } = await import('esbuild');
const outfile = join(root, 'build/bench.js');
await build({
  entryPoints: [join(root, 'bench/main.ts')],
  outfile,
  bundle: true,
  platform: 'node',
  packages: 'external',
});
const command = [process.execPath, outfile, ...process.argv.slice(2)];
process.exit(run(command, { cwd: process.env.INIT_CWD ?? root, stdio: 'inherit' }));
