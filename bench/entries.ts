// Compares xpg's filters and counts of entries with DuckDB's and lnav's.
import { packageFile } from '../src/system/package';
import { type Comparison, runComparisons, xpg } from './comparison';
import { splitLogs, seededLog } from './logs';
import { type Command, piped } from './measure';

const RUN_QUERY = `
  const [peer, query, path] = process.argv.slice(1);
  require(peer).DuckDBInstance.create().then(async (database) => {
    const reader = await (await database.connect()).runAndReadAll(query, [path]);
    for (const row of reader.getRows()) console.log(row.join('\\t'));
  });`;

const SMALL_LOGS_BYTES = 6e6;
const COUNT_LEVELS = 'select count(*), log_level from all_logs group by 2';

function duckDb(query: string, path: string): Command {
  return [
    process.execPath,
    '-e',
    RUN_QUERY,
    packageFile('build/peers/node_modules/@duckdb/node-api'),
    query,
    path,
  ];
}

/** Gives the rows that a query answers, with tabs between their values. */
function lnav(query: string, ...paths: string[]): Command {
  return piped(
    ['lnav', '-n', '-c', `;${query}`, '-c', ':write-csv-to -', ...paths],
    "tail -n +2 | tr , '\\t'",
  );
}

/** Times `--changes` on several files. The peer is xpg with `options`, on the same text in one file. */
function reportOnFiles(
  bytes: number,
  files: number,
  peerWork: string,
  options: string[],
): Comparison {
  return {
    name: `Report: \`--changes\` on ${bytes / 1e6} MB in ${files} files`,
    peerName: `${peerWork} on one file`,
    commands: () => {
      const own = xpg('--changes', '--stdout', ...splitLogs(bytes, files));
      return { own, peer: [xpg(...options, ...splitLogs(bytes, 1))], answers: [own, own] };
    },
  };
}

export async function compareEntryWork(bytes: number, runs: number, only: RegExp): Promise<void> {
  const text = (): string => seededLog('service', bytes);
  const json = (): string => seededLog('jsonLines', bytes);
  const countErrors = (): Command =>
    lnav("select count(*) from all_logs where log_level = 'error'", text());
  const total = "awk '{ total += $1 } END { print total }'";
  const comparisons: Comparison[] = [
    {
      name: "Entries: `--field 'ms>1000'` on JSON",
      peerName: 'DuckDB',
      commands: () => ({
        own: xpg('--field', 'ms>1000', '--count', json()),
        peer: [duckDb('select count(*) from read_ndjson($1) where ms > 1000', json())],
      }),
    },
    {
      name: 'Entries: `--level error`',
      peerName: 'lnav',
      commands: () => ({ own: xpg('--level', 'error', '--count', text()), peer: [countErrors()] }),
    },
    {
      name: 'Entries: `--since` and `--until`',
      peerName: 'lnav',
      commands: () => ({
        own: xpg('--since', '2026-01-05 00:01', '--until', '2026-01-05 02:00', '--count', text()),
        peer: [
          lnav(
            "select count(*) from all_logs where log_time between '2026-01-05 00:01:00.000' and '2026-01-05 02:00:00.000'",
            text(),
          ),
        ],
      }),
    },
    {
      name: 'Counts: `--count-by service` on JSON',
      peerName: 'DuckDB',
      commands: () => ({
        own: xpg('--count-by', 'service', json()),
        peer: [
          duckDb(
            'select count(*), service from read_ndjson($1) group by 2 order by 1 desc, 2',
            json(),
          ),
        ],
      }),
    },
    {
      name: 'Counts: `--count-by service,level --stats ms` on JSON',
      peerName: 'DuckDB',
      commands: () => ({
        own: xpg('--count-by', 'service,level', '--stats', 'ms', json()),
        peer: [
          duckDb(
            'select count(*), service, level, min(ms), quantile_disc(ms, 0.5), quantile_disc(ms, 0.99), max(ms), sum(ms) from read_ndjson($1) group by 2, 3 order by 1 desc, 2, 3',
            json(),
          ),
        ],
      }),
    },
    {
      name: 'Counts: `--count-by service` on CSV',
      peerName: 'DuckDB',
      commands: () => ({
        own: xpg('--count-by', 'service', seededLog('csv', bytes)),
        peer: [
          duckDb(
            'select count(*), service from read_csv($1) group by 2 order by 1 desc, 2',
            seededLog('csv', bytes),
          ),
        ],
      }),
    },
    {
      name: 'Counts: `--count-by level` on a merge of 4 files',
      peerName: 'xpg on one file',
      commands: () => {
        const own = xpg('--merge', '--count-by', 'level', ...splitLogs(bytes, 4));
        // The one file has other entries, so the counts are checked against the number of lines.
        const answers = [piped(own, total), piped(['cat', ...splitLogs(bytes, 4)], 'wc -l')];
        return { own, peer: [xpg('--count-by', 'level', ...splitLogs(bytes, 1))], answers };
      },
    },
    ...(['cri', 'docker'] as const).map((kind): Comparison => ({
      name: `Envelopes: \`--level error\` on JSON in ${kind === 'cri' ? 'CRI' : 'Docker'}`,
      peerName: 'xpg on bare JSON',
      commands: () => {
        const path = seededLog(kind, bytes);
        const own = xpg('--level', 'error', '--count', path);
        return {
          own,
          peer: [xpg('--level', 'error', '--count', json())],
          answers: [own, ['grep', '-cE', 'level\\W+error', path]],
        };
      },
    })),
    {
      name: 'Counts: `--count-by pattern`',
      peerName: 'lnav, counting levels',
      commands: () => {
        const own = xpg('--count-by', 'pattern', text());
        const peer = lnav(COUNT_LEVELS, text());
        return { own, peer: [peer], answers: [own, peer].map((each) => piped(each, total)) };
      },
    },
    {
      name: 'What changed: `--changes` on four files',
      peerName: 'lnav, counting levels',
      commands: () => {
        const paths = splitLogs(bytes, 4);
        const own = xpg('--changes', '--stdout', ...paths);
        // No peer gives this report, so it is checked only to be the same each time.
        return { own, peer: [lnav(COUNT_LEVELS, ...paths)], answers: [own, own] };
      },
    },
    reportOnFiles(bytes, 4, '`--count-by pattern`', ['--count-by', 'pattern']),
    reportOnFiles(SMALL_LOGS_BYTES, 60, '`--changes`', ['--changes', '--stdout']),
  ];
  await runComparisons(comparisons, runs, only);
}
