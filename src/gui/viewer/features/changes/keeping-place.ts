// Keeps the reader's place when a newer report replaces the one shown.
import type { Finding } from '../../../../query';
import type { Paragraph } from './page';

/**
 * The index of the closest match with the same pattern. A finding's kind and example may change between
 * reports.
 */
export function sameFinding(old: Finding, findings: readonly Finding[]): number | undefined {
  const likenessOf = ({ kind, service, example }: Finding): number =>
    example.pattern === old.example.pattern && example.exception === old.example.exception
      ? 1 +
        4 * Number(example.file === old.example.file && example.line === old.example.line) +
        2 * Number(service === old.service) +
        Number(kind === old.kind)
      : 0;
  const likenesses = findings.map(likenessOf);
  const best = Math.max(0, ...likenesses);
  return best > 0 ? likenesses.indexOf(best) : undefined;
}

/**
 * A paragraph's index in the new page. A finding's paragraphs move as `moved` says, and the others stay.
 */
export function sameParagraph(
  line: number,
  old: readonly Paragraph[],
  page: readonly Paragraph[],
  moved: readonly (number | undefined)[],
): number {
  const from = old.at(line)?.finding;
  const to = from === undefined ? undefined : moved[from];
  if (to === undefined) return line < page.length ? line : 0;
  const startOf = (paragraphs: readonly Paragraph[], index?: number): number =>
    paragraphs.findIndex(({ finding }) => finding === index);
  return startOf(page, to) + line - startOf(old, from);
}
