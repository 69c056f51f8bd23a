// Runs one xpg command after another from the built bundles. See warm-process.ts.
import { closeSync, createReadStream, openSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import bundles from '../../scripts/load-bundle.js';

const [folder] = process.argv.slice(2);
const replies = openSync(join(folder, 'replies'), 'w');
const { exit } = process;

// A command ends by calling this function.
process.exit = (status) => void writeSync(replies, String(status));
createInterface({ input: createReadStream(join(folder, 'requests')) })
  .on('line', (line) => {
    const { args, cwd, env, stdin } = JSON.parse(line);
    for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
    Object.assign(process.env, env);
    process.chdir(cwd);
    // The file that is opened next takes the lowest free descriptor.
    closeSync(0);
    openSync(stdin, 'r');
    process.removeAllListeners('uncaughtException');
    bundles.runCommand('xpg', args);
  })
  .on('close', () => {
    rmSync(folder, { recursive: true });
    exit(0);
  });
