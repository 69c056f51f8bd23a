// The options that the operands imply: folders and journals are one log, shown in the workbench.
import { extname } from 'node:path';
import { type Operand, addressOf, isJournalFile, isRemoteFolder } from '../query';
import { isFolder } from '../text';
import { type ViewerRequest, operandAt } from './option-table';

type Request = Pick<
  ViewerRequest,
  'operands' | 'choices' | 'sources' | 'output' | 'follow' | 'merge' | 'rotated' | 'view'
>;

function operandsOf(request: Request): Operand[] {
  return request.operands.map((_, index) => operandAt(request, index));
}

function isRemotePath(operand: Operand): boolean {
  const { kind, host } = addressOf(operand);
  return kind === 'file' && host !== undefined;
}

function holdsManyLogs(operand: Operand): boolean {
  const { kind, path, host } = addressOf(operand);
  if (kind !== 'file') return kind === 'journal';
  return host === undefined && (isFolder(path) || isJournalFile(path));
}

/** `--merge` alone must keep opening the classic window, since saved sessions use it. */
function impliesNothing({ operands, merge, view }: Request): boolean {
  return operands.length === 0 || (!!merge && !view.workbench);
}

function takeAsFolders(request: Request): void {
  request.merge = true;
  request.rotated = true;
  if (!request.output) request.view.workbench = true;
}

export function addImplied(request: Request): void {
  if (request.view.workbench && request.operands.length > 1) request.merge = true;
  if (!impliesNothing(request) && operandsOf(request).every(holdsManyLogs)) takeAsFolders(request);
}

/**
 * Asks the hosts whether their paths are folders. If none answers in time, or `mayAsk` is false, a path with
 * no extension is taken for a folder.
 */
export async function addImpliedByHosts(request: Request, mayAsk: boolean): Promise<void> {
  const operands = operandsOf(request);
  const remote = operands.filter(isRemotePath);
  if (remote.length === 0 || impliesNothing(request)) return;
  if (!operands.every((each) => remote.includes(each) || holdsManyLogs(each))) return;
  const mayWait = !!request.output && !request.follow;
  const answers = await Promise.all(
    (mayAsk ? remote : []).map((each) => isRemoteFolder(each, mayWait)),
  );
  const areFolders = answers.some((answer) => answer !== undefined)
    ? !answers.includes(false)
    : remote.every((each) => extname(addressOf(each).path) === '');
  if (areFolders) takeAsFolders(request);
}
