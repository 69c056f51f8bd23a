import { Region, kernel } from '../../../text/kernel/kernel';
import type { PayloadSpan } from './stream';

/** Removes, in place, the colour codes and other controls that unescaping a payload has revealed. */
export function dropColours(payload: PayloadSpan): void {
  const { bytes, normalize } = kernel();
  const { start, end } = payload;
  const length = normalize(start, end, end, Region.output, 0, true);
  bytes.copyWithin(start, Region.output, Region.output + length);
  payload.end = start + length;
}
