// A log may hold another with no envelope of a known kind: as JSON after some text, or as a message.
import type { Detection, Layout, Parser, Poll, Workspace } from '../syntax';
import { type JsonInTextLayout, JsonInTextParser, withJsonInText } from '../keyed/json-in-text';
import { type LogInMessageLayout, LogInMessageParser, withLogInMessage } from './log-in-message';

/** Adds to a detection whatever log the sampled lines have inside them. */
export function withNested(poll: Poll, outer: Detection): Detection {
  const { layout } = outer;
  const isKeyed = 'messageKeys' in layout;
  if (!isKeyed && layout.syntax !== 'plain') return outer;
  return { ...outer, ...(isKeyed ? withLogInMessage : withJsonInText)(poll, layout) };
}

export function nestedParser(layout: Layout, workspace: Workspace): Parser {
  return 'payloads' in layout
    ? new LogInMessageParser(layout as LogInMessageLayout, workspace)
    : new JsonInTextParser(layout as JsonInTextLayout, workspace);
}
