// An ESLint rule that keeps the viewer's model free of Tk, and its features free of each other.
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { importsIn } from './imports.mjs';

const MODEL = /^src\/gui\/viewer\/model\//;
const NEEDS_TK = /^src\/(tk|kit|selectors|gui\/viewer\/(frames|pane|features))(\/|\.ts$)/;
const FEATURE = /^src\/gui\/viewer\/features\/([^/]+?)(\/|\.ts$)/;
const FEATURE_LIST = 'src/gui/viewer/features/index.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** @param {string} path */
const inProject = (path) => relative(ROOT, path);

/**
 * Returns the id of the message that refuses an import, or undefined if it is allowed.
 * @param {string} importer @param {string} imported
 */
function refusal(importer, imported) {
  if (MODEL.test(importer) && NEEDS_TK.test(imported)) return 'model';
  const own = FEATURE.exec(importer)?.[1];
  const other = FEATURE.exec(imported)?.[1];
  if (own && other && own !== other && importer !== FEATURE_LIST) return 'feature';
  return undefined;
}

/** @type {import('eslint').Rule.RuleModule} */
export const viewerBoundaries = {
  meta: {
    type: 'problem',
    schema: [],
    messages: {
      model: 'The model must work without Tk, so it may not import {{imported}}.',
      feature: 'A feature may not import another ({{imported}}). Share it through the model.',
    },
  },
  create: (context) => ({
    Program() {
      const { filename, sourceCode } = context;
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const imported = inProject(target);
        const messageId = refusal(inProject(filename), imported);
        if (!messageId) continue;
        context.report({ loc: sourceCode.getLocFromIndex(pos), messageId, data: { imported } });
      }
    },
  }),
};
