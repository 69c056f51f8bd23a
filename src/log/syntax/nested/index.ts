// Finds a log nested in another without a known envelope: as JSON at the end of a text line, or as the value
// of a message key.
import type { Detection, Layout, Parser, LineSample, Workspace } from '../syntax';
import { type JsonInTextLayout, JsonInTextParser, withJsonInText } from '../keyed/json-in-text';
import { type LogInMessageLayout, LogInMessageParser, withLogInMessage } from './log-in-message';

/** Adds to a detection whatever log the sampled lines have inside them. */
export function withNested(sample: LineSample, outer: Detection): Detection {
  const { layout } = outer;
  const isKeyed = 'messageKeys' in layout;
  if (!isKeyed && layout.syntax !== 'plain') return outer;
  return { ...outer, ...(isKeyed ? withLogInMessage : withJsonInText)(sample, layout) };
}

export function nestedParser(layout: Layout, workspace: Workspace): Parser {
  return 'payloads' in layout
    ? new LogInMessageParser(layout as LogInMessageLayout, workspace)
    : new JsonInTextParser(layout as JsonInTextLayout, workspace);
}
