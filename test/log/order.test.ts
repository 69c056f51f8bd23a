// A field has the same value whatever was asked of the entry before it.
import { expect, test } from 'vitest';
import { Field } from '../../src/log/fields';
import { logOf } from '../../src/log/log';
import { templateOf } from '../../src/log/templates/template';
import { withLog } from '../support/log-entries';

const FIELDS = ['time', 'level', 'message', 'pattern', 'exception', 'header', 'user'];
const TIME = '2026-03-01T10:00:00';
const WHOLE = `{"time":"${TIME}","level":"error","msg":"down"}`;
const CUT_SHORT = WHOLE.slice(0, -4);

// prettier-ignore
test.each<[name: string, lines: string[], template: string, field: string, value: string | undefined]>([
  ['JSON that syslog has cut short', [CUT_SHORT, WHOLE].map((json) => `Mar  1 10:00:00 box shop[1]: ${json}`), '', 'level', 'error'],
  ['JSON that is cut short after a prefix', [CUT_SHORT, WHOLE].map((json) => `web-1  | ${json}`), '', 'time', TIME],
  ['a line with a priority and a level', [`<14>${TIME} INFO up`, `<14>${TIME} INFO on`], '', 'message', 'INFO up'],
  ['JSON with a hole that is named as a level key', ['{"msg":"ticket is critical"}'], 'is <severity>', 'level', undefined],
  ['a request with a hole for its path', ['10.0.0.1 - - [01/Mar/2026:10:00:00 +0000] "GET /en/cart HTTP/1.1" 200 1'], '/en<path> ', 'pattern', 'GET /cart 200'],
])('%s', async (_name, lines, template, field, value) => {
  const values = await withLog(lines, (document) => {
    const log = logOf(document);
    log.setTemplates(template ? [templateOf(template)] : []);
    const format = { ...log.format, patterns: { id: 1, variableFamilies: new Set<number>() } };
    return FIELDS.map((before) => {
      const { record } = log.readLine(0, format);
      new Field(before).text(record);
      return new Field(field).text(record);
    });
  });
  expect(values).toEqual(FIELDS.map(() => value));
});
