// Says when trouble began in a log, and what is new, gone or different.
import type { Source } from '../../text/input/source';
import type { Filter } from '../filter/filter';
import type { Report } from './report';
import type { Progress } from './sides';

export interface ChangesRequest {
  /** It must keep its text. One that is followed is judged as it stands. */
  readonly source: Source;
  /** `--since` says where to suspect. The others apply to both sides. */
  readonly filters: readonly Filter[];
  readonly baseline?: Source;
}

export declare function findChanges(
  request: ChangesRequest,
  abort: AbortSignal,
  onProgress: Progress,
): Promise<Report>;
