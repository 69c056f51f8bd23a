import { closeSync, openSync } from 'node:fs';
import { blockCount, bytesIn } from '../../src/text/core/bytes';
import { Document } from '../../src/text/document';
import { Field } from '../../src/log/fields';
import { logOf } from '../../src/log/log';
import { BlockWalker } from '../../src/log/record/walk';
import { file } from './files';

/** Opens the lines as a file that was last changed at `modified`. */
export async function withLog(lines, use, { modified = '2026-03-01T20:00Z', zone = 'UTC' } = {}) {
  const content = `${lines.join('\n')}\n`;
  const fd = openSync(file('log', content), 'r');
  const document = new Document(64 * 1024);
  document.origins.add({ path: 'log', identity: 'log', zone, modifiedAt: Date.parse(modified) }, 0);
  document.update(bytesIn(fd, 0, Buffer.byteLength(content)), true);
  try {
    return await use(document);
  } finally {
    closeSync(fd);
  }
}

/** The named fields of each entry. One that it lacks is empty. */
export function entriesOf(lines, names, options = {}) {
  const fields = names.map((name) => new Field(name));
  const read = (document) => {
    const walker = new BlockWalker(document.text, logOf(document).format);
    const entries = [];
    for (let block = 0; block < blockCount(document.text); block++)
      walker.walk(block, (record, startsEntry) => {
        if (startsEntry) entries.push(fields.map((field) => field.text(record) ?? ''));
      });
    return entries;
  };
  return withLog(lines, read, options);
}
