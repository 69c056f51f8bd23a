// Judges logs that are given as lines, in the test's own process.
import { logOf } from '../../../src/log/log';
import { explainRun } from '../../../src/query/changes/runs';
import { openSource } from '../../../src/query/open-source';
import { countLines } from '../../../src/text/core/blocks';
import { blockCount } from '../../../src/text/core/bytes';
import { file } from '../../support/files';

export const numbered = (texts) => texts.map((text, line) => ({ text, line }));
export const filler = (count) => Array.from({ length: count }, (_, at) => `copied part ${at}`);
export const stamped = (texts, start = 0) =>
  texts.map((text, at) => `${new Date(1.8e12 + (start + at) * 1000).toISOString()} ${text}`);

let files = 0;
export async function explain(logs, { good, taken, names } = {}) {
  const sources = [];
  const inputLogOf = async (parts, isBaseline) => {
    const operands = parts.map((lines, at) => ({
      path: file(
        `${files++}/${names?.[at] ?? `${at}.log`}`,
        lines.map((line) => `${line}\n`).join(''),
      ),
    }));
    const source = openSource({ operands, merge: parts.length > 1, rotated: false }, {});
    sources.push(source);
    while (!source.document.isFinal) await source.changed.next();
    const { document } = source;
    for (let block = 0; block < blockCount(document.text); block++)
      document.index.record(document.text, block, countLines(document.text, block));
    return { document, format: logOf(document).format, isBaseline };
  };
  try {
    const judged = { ...(await inputLogOf(logs, false)), taken };
    const baseline = good && (await inputLogOf([good], true));
    return await explainRun({ judged, baseline }, new AbortController().signal);
  } finally {
    for (const source of sources) source.close();
  }
}
