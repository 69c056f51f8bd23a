import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';
import { noImportCircle } from './scripts/lint/no-import-circle.mjs';
import { noFolderCircle } from './scripts/lint/no-folder-circle.mjs';
import { viewerBoundaries } from './scripts/lint/viewer-boundaries.mjs';

/** Each folder of src/, and those that it may import. docs/architecture.md draws the same arrows. */
const ARROWS = {
  system: [],
  tk: [],
  text: ['system'],
  log: ['system', 'text'],
  query: ['system', 'text', 'log'],
  kit: ['system', 'tk'],
  selectors: ['system', 'tk', 'kit'],
  gui: ['system', 'tk', 'kit', 'text', 'log', 'query', 'selectors'],
  cli: ['system', 'tk', 'kit', 'text', 'log', 'query', 'selectors', 'gui'],
};

const ENGINE = ['text', 'log', 'query'];

const layers = Object.entries(ARROWS).map(([folder, allowed]) => {
  const forbidden = Object.keys(ARROWS).filter((other) => ![folder, ...allowed].includes(other));
  // The layers of the engine use each other's files, and all else goes by their indices.
  const indexed = ENGINE.includes(folder) ? ['tk'] : ['tk', 'selectors', ...ENGINE];
  const patterns = [
    { regex: `^(\\.\\./)+(${indexed.join('|')})/`, message: 'Import that folder by its index.' },
    ...forbidden.map((other) => ({
      regex: `^(\\.\\./)+${other}(/|$)`,
      message: `src/${folder} may not import src/${other}.`,
    })),
  ];
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
});

const starExport = {
  selector: 'ExportAllDeclaration[exportKind="value"]',
  message: 'Name what is exported: a star does not reach into another bundle.',
};

const plugin = {
  rules: {
    'no-import-circle': noImportCircle,
    'no-folder-circle': noFolderCircle,
    'viewer-boundaries': viewerBoundaries,
  },
};

const packedStatements = [
  'AssignmentExpression[left.type="ArrayPattern"][right.type="ArrayExpression"]',
  'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
  'SequenceExpression',
].map((selector) => ({ selector, message: 'Write a statement for each value.' }));

const nodeGlobals = {
  process: 'readonly',
  URL: 'readonly',
  __dirname: 'readonly',
  __filename: 'readonly',
};

export default defineConfig(
  { ignores: ['dist', 'build'] },
  js.configs.recommended,
  typescript.configs.recommended,
  // Control characters are what much of this code is about.
  { rules: { 'no-control-regex': 'off', eqeqeq: 'error' } },
  { rules: { 'no-duplicate-imports': 'error' } },
  {
    files: ['src/**/*.ts', 'bench/**/*.ts'],
    ignores: ['src/text/kernel/assembly/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/unbound-method': 'off',
    },
  },
  { files: ['**/*.mjs'], languageOptions: { globals: nodeGlobals } },
  {
    files: ['scripts/*.{js,tk,sh}', 'scripts/{xpg,shofil,xpg-images,xpg-title}'],
    languageOptions: { sourceType: 'commonjs', globals: nodeGlobals },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  layers,
  {
    files: ['src/**/*.ts'],
    plugins: { xpg: plugin },
    rules: {
      'xpg/no-import-circle': 'error',
      'xpg/no-folder-circle': 'error',
      'xpg/viewer-boundaries': 'error',
    },
  },
  {
    files: ['{src,bench,scripts}/**'],
    rules: { 'no-restricted-syntax': ['error', ...packedStatements, starExport] },
  },
  {
    files: ['src/gui/viewer/features/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        {
          property: 'workbench',
          message: 'A feature asks the layout what it can do, not which it is.',
        },
      ],
    },
  },
);
