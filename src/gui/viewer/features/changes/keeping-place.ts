// Finds the reader's place again when a newer report takes the place of one.
import type { Finding } from '../../../../query';
import type { Paragraph } from './page';

/** A finding's kind and example may change as evidence comes, so the likest of its pattern is taken. */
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

/** A paragraph of a finding goes where that has `moved`. Any other keeps its number. */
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
