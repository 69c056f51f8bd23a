// `npm run bench`: sets up whatever is missing, then builds and runs the benchmark.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBuilt, giveUp, root, run } from './project.mjs';
import { TO_BENCHMARK, requireSystemPackages } from './system.mjs';

requireSystemPackages(TO_BENCHMARK);
ensureBuilt();

/** Only the benchmark needs these, so they are kept apart from the project's own packages. */
const PEERS = ['@duckdb/node-api', '@vscode/ripgrep'];
const peers = join(root, 'build/peers');
if (!PEERS.every((name) => existsSync(join(peers, 'node_modules', name)))) {
  const quiet = [
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--no-package-lock',
    '--loglevel=error',
  ];
  if (run(['npm', 'install', '--prefix', peers, ...quiet, ...PEERS]) !== 0)
    giveUp('cannot install the peers');
}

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
