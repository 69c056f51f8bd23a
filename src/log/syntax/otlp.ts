// The JSON of OpenTelemetry's protocol, in which each log record is an entry. text/input/json has already
// put each record of a batch on its own line, under a line that describes their resource.
import { counted } from '../../system/numbers';
import { OPEN_TELEMETRY } from '../levels/scales';
import { CLOSE_BRACE, OPEN_BRACE } from '../line/ascii';
import { type JsonLayout, JsonParser } from './json';
import { AttributeWriter, membersOfResource } from './keyed/attributes';
import { revised } from './keyed/keyed-parser';
import type { Syntax } from './syntax';

interface OtlpLayout extends JsonLayout {
  /** The attributes of the records' resource, as members of a JSON object with a comma after each. */
  readonly resource: string;
}

const OPENS_RECORDS = /"log_?records"\s*:\s*\[\s*$/i;
const OPENS_RESOURCE = /^\{.*?"scope_?logs"\s*:/i;
const SEVERITY_NUMBERS = ['severityNumber', 'severity_number'];
const KEYS = {
  stamps: ['timeUnixNano', 'observedTimeUnixNano'].map((key) => ({ key, notation: 'E' })),
  otherStamps: ['time_unix_nano', 'observed_time_unix_nano'].map((key) => ({ key, notation: 'E' })),
  levelKeys: ['severityText', 'severity_text', ...SEVERITY_NUMBERS, 'level', 'body.level'],
  levelScales: Object.fromEntries(SEVERITY_NUMBERS.map((key) => [key, OPEN_TELEMETRY])),
  messageKeys: ['body.message', 'body.msg', 'body', 'eventName'],
};

class OtlpParser extends JsonParser<OtlpLayout> {
  private readonly writer = new AttributeWriter(this.fields, this.workspace.scratch);

  /** Rewrites the record as a plain object. Its own keys follow the resource's, so they override them. */
  protected override list(): boolean {
    if (!super.list()) return false;
    const { fields, firstField } = this;
    const { scratch } = this.workspace;
    const start = scratch.top;
    scratch.addByte(OPEN_BRACE);
    scratch.addText(this.layout.resource);
    this.writer.writeRecord(firstField);
    scratch.addByte(CLOSE_BRACE);
    fields.cutAt(firstField);
    return fields.addJson(start, scratch.close());
  }
}

function resourceIn(line: string): string | undefined {
  const opening = OPENS_RESOURCE.exec(line)?.[0];
  return opening && membersOfResource(`${opening}0}`);
}

export const otlp: Syntax<OtlpLayout> = {
  name: 'otlp',
  detect({ head }, isForced) {
    if (
      !isForced &&
      !/^\s*\{\s*"resource_?(logs|spans|metrics)"/i.test(head.lines.slice(0, 2).join(''))
    )
      return undefined;
    const lines = head.lines.map(String);
    const list = lines.findIndex(
      (line, at) => OPENS_RECORDS.test(line) && /^\s+\{/.test(lines[at + 1] ?? ''),
    );
    if (list < 0) return undefined;
    const indent = lines[list + 1].indexOf('{');
    const resource = resourceIn(lines[list]) ?? '';
    const layout = { syntax: 'otlp', ...KEYS, indent, resource, isJson: true };
    const records = counted(head.countEntries(layout), 'record', 'records');
    return { layout, evidence: `The log starts with ${records} in OpenTelemetry's logRecords.` };
  },
  directives: {
    mark: '{',
    read(line, layout) {
      const resource = resourceIn(line);
      return resource === undefined ? {} : { layout: revised(layout, { resource }) };
    },
  },
  parser: (layout, workspace) => new OtlpParser(layout, workspace),
};
