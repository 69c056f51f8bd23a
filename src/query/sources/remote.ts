// Loads the code for other hosts only when an operand names one.
import { type Operand, addressOf } from './address';
import type { RemoteSources } from './ssh';
import type { RemoteRequest } from './ssh/remote-operand';

/** Starts to read those of the operands that are on other hosts, if any are. */
export async function remoteSourcesOf(
  operands: readonly Operand[],
  request: RemoteRequest,
  closed: AbortSignal,
): Promise<RemoteSources | undefined> {
  if (!operands.some((each) => addressOf(each).host !== undefined)) return undefined;
  const { RemoteSources } = await import('./ssh');
  closed.throwIfAborted();
  return new RemoteSources(operands, request, closed);
}

/** Returns undefined if the host cannot tell or, without `mayWait`, does not answer soon. */
export async function isRemoteFolder(
  operand: Operand,
  mayWait: boolean,
): Promise<boolean | undefined> {
  return (await import('./ssh')).isFolderOnHost(operand, mayWait);
}
