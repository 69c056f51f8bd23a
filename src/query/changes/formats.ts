// The report of what changed, for a program or a spreadsheet.
import { isoOffset } from '../../log/time/civil-time';
import { timeText } from '../count/clock';
import {
  type Cell,
  type OutputFormat,
  jsonObject,
  numberCell,
  tableFormatter,
} from '../rows/cells';
import { type Episode, type Finding, type Report, roleOf, wordsOf } from './report';
import type { Announcement } from './watch/announcer';

type CommandOf = (finding: Finding) => string | undefined;

const EXAMPLE_KEYS = [
  'source',
  'file',
  'line',
  'time',
  'level',
  'text',
  'pattern',
  'exception',
] as const;
const FINDING_KEYS = [
  'kind',
  ...EXAMPLE_KEYS,
  'count',
  'expected',
  'why',
  'command',
  'role',
  'service',
  'message',
];

function cellsOf(finding: Finding, command?: string): Cell[] {
  const { kind, example, count, expected, why, service = example.source } = finding;
  return [
    kind,
    ...EXAMPLE_KEYS.map((key) => (key === 'line' ? numberCell(example.line) : example[key])),
    numberCell(count),
    numberCell(Math.round(expected * 100) / 100),
    why,
    command,
    roleOf(finding),
    service,
    wordsOf(example),
  ];
}

function listCell(items: readonly string[]): Cell {
  return { text: `[${items.join(',')}]` };
}

function episodeTime({ clock, offset }: NonNullable<Report['timeline']>, time: number): string {
  if (offset === undefined) return timeText(clock, time);
  const zone = isoOffset(offset);
  return timeText({ ...clock, kind: 'fixed', zone, suffix: zone }, time);
}

type Cells = Record<string, Cell>;

function jsonOf(cells: Cells): string {
  return jsonObject(Object.keys(cells), Object.values(cells));
}

function timeCell({ timeline }: Report, time: number | undefined): Cell {
  return timeline && time !== undefined ? episodeTime(timeline, time) : undefined;
}

function episodeCells(report: Report, { onset, end, source, service, message }: Episode): Cells {
  return { onset: timeCell(report, onset), end: timeCell(report, end), source, service, message };
}

function findingRows({ findings }: Report, commandOf: CommandOf): Cell[][] {
  return findings.map((finding) => cellsOf(finding, commandOf(finding)));
}

function reportCells(report: Report, commandOf: CommandOf): Cells {
  const { verdict, compared, timeline, impact = [], caveats = [] } = report;
  const episodes = timeline?.episodes ?? [];
  const worst = verdict === 'trouble' ? episodes.at(0) : undefined;
  return {
    trouble: { text: String(verdict === 'trouble') },
    onset: timeCell(report, worst?.onset),
    end: timeCell(report, worst?.end),
    verdict,
    compared,
    impact: listCell(impact.map((each) => JSON.stringify(each))),
    caveats: listCell(caveats.map((each) => JSON.stringify(each))),
    episodes: listCell(episodes.map((each) => jsonOf(episodeCells(report, each)))),
    findings: listCell(
      findingRows(report, commandOf).map((cells) => jsonObject(FINDING_KEYS, cells)),
    ),
  };
}

/** JSON is one object. The other formats have a row for each finding. */
export function formattedReport(
  report: Report,
  format: OutputFormat,
  commandOf: CommandOf,
): string {
  if (format === 'json') return `${jsonOf(reportCells(report, commandOf))}\n`;
  const table = tableFormatter(format, FINDING_KEYS);
  return (
    table.heading +
    findingRows(report, commandOf)
      .map((cells) => table.row(cells))
      .join('')
  );
}

/** One line of JSON. */
export function formattedEvent(
  { event, number, episode }: Announcement,
  report: Report,
  commandOf: CommandOf,
): string {
  const rest =
    event === 'ended' && episode ? episodeCells(report, episode) : reportCells(report, commandOf);
  return `${jsonOf({ event, episode: numberCell(number), ...rest })}\n`;
}
