// The report of what changed, for a program or a spreadsheet.
import { isoOffset } from '../../log/time/civil-time';
import { timeText } from '../count/clock';
import { type Cell, type OutputFormat, jsonObject, numberCell, tableSpelling } from '../rows/cells';
import { type Finding, type Report, roleOf, wordsOf } from './report';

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

/** JSON is one object. The other formats have a row for each finding. */
export function formattedReport(
  { verdict, compared, findings, timeline, impact = [], caveats = [] }: Report,
  format: OutputFormat,
  commandOf: (finding: Finding) => string | undefined,
): string {
  const rows = findings.map((finding) => cellsOf(finding, commandOf(finding)));
  if (format !== 'json') {
    const table = tableSpelling(format, FINDING_KEYS);
    return table.heading + rows.map((cells) => table.row(cells)).join('');
  }
  const timeCell = (time: number | undefined): Cell =>
    timeline && time !== undefined ? episodeTime(timeline, time) : undefined;
  const episodes = timeline?.episodes ?? [];
  const worst = verdict === 'trouble' ? episodes.at(0) : undefined;
  const whole: Record<string, Cell> = {
    trouble: { text: String(verdict === 'trouble') },
    onset: timeCell(worst?.onset),
    end: timeCell(worst?.end),
    verdict,
    compared,
    impact: listCell(impact.map((each) => JSON.stringify(each))),
    caveats: listCell(caveats.map((each) => JSON.stringify(each))),
    episodes: listCell(
      episodes.map(({ onset, end, source, service, message }) =>
        jsonObject(
          ['onset', 'end', 'source', 'service', 'message'],
          [timeCell(onset), timeCell(end), source, service, message],
        ),
      ),
    ),
    findings: listCell(rows.map((cells) => jsonObject(FINDING_KEYS, cells))),
  };
  return `${jsonObject(Object.keys(whole), Object.values(whole))}\n`;
}
