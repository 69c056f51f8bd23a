// The filters that select a finding's entries.
import { logOf } from '../../log/log';
import { nameOf, sourceNameOf } from '../../text/core/origins';
import { type Filter, filterOfValues } from '../filter/filter';
import type { Side } from './sides';

export function having(key: string, ...values: string[]): Filter {
  return filterOfValues({ key, values, hide: false });
}

/** A key of the log's own hides the file's source from a filter, which then names the files. */
export function fromSource({ document }: Side, source: string): Filter {
  if (!logOf(document).hasField('.source')) return having('source', source);
  const files = document.origins.files.filter((file) => sourceNameOf(file) === source);
  return having('file', ...files.map(nameOf));
}
