// Words by which an entry of any level says that something went wrong.
const FAILURE =
  /\b(fail(s|ed|ure|ing)?|errors?|\w*exception|traceback|panic|fatal|crash(ed)?|timed out|refused|unavailable|unreachable|unable|cannot|can't|could ?n[o']t|abort(ed|ing)|corrupt(ed)?|out of memory|no space|deadlock)\b/i;
/** Such a failure is the visitor's own, and the service that refuses it is working. */
const REFUSED_VISITOR =
  /\b(password|log[- ]?(in|on)s?|sign[- ]?in|authenticat\w+|auth|credentials?|invalid user|preauth|unauthori[sz]ed)\b/i;

export function hasFailureWords(text: string): boolean {
  return FAILURE.test(text);
}

export function isRefusedVisitor(text: string): boolean {
  return REFUSED_VISITOR.test(text);
}
