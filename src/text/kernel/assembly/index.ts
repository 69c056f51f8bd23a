// The SIMD kernel, in AssemblyScript. It owns no memory: every address comes from the caller, who
// leaves 128 spare bytes after each region, because loads and stores run past the end.
export {
  survey,
  surveyCrlf,
  surveyRaw,
  surveyFlags,
  hasSpecials,
  listLineEnds,
  findLineEnd,
} from './lines';
export { normalize, normalizedUpTo } from './normalize';
export {
  markByRareBytes,
  markByGrams,
  markNonAscii,
  countCandidates,
  findFirst,
  foundEnd,
} from './literals';
export { formatRows, formattedUpTo } from './format';
export { listJsonMembers } from './json';
export { writeSkeleton } from './skeleton';
export { listCells } from './cells';
export { unescapeJson, unescapedUpTo, unescapedCodes } from './unescape';
