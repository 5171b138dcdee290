import { builtinModules } from 'node:module';
import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { kindsConfig } from './eslint.kinds.js';

/** What each folder may import besides itself and util/. docs/architecture.md gives the reasons. */
const MAY_IMPORT = {
  util: [],
  model: [],
  duckdb: ['model'],
  formats: ['model', 'duckdb'],
  stores: ['model', 'duckdb'],
  sources: ['model', 'formats', 'stores'],
  monitoring: ['model', 'stores'],
  analysis: ['model'],
  report: ['model', 'analysis'],
  activities: ['model', 'formats', 'stores', 'sources', 'monitoring', 'analysis', 'report'],
  workflows: ['model'],
  infra: ['model'],
  workers: ['model', 'activities', 'workflows', 'stores', 'monitoring', 'infra'],
  client: ['model', 'formats', 'stores', 'monitoring', 'analysis', 'report', 'infra'],
  explorer: ['model', 'formats', 'stores', 'analysis', 'report', 'infra', 'client'],
  scripts: ['model', 'formats', 'stores', 'analysis', 'report', 'infra', 'workers', 'client', 'explorer'],
};
const WITHOUT_IO = ['util', 'model', 'analysis', 'workflows'];
const CLIENTS = ['neo4j-driver', '@aws-sdk/.*', '@duckdb/.*', '@temporalio/(client|worker|activity)'];

/** The depth of a file tells the folder `sources/` from `model/sources/`. */
const DEPTHS = [1, 2, 3, 4, 5];

function boundary(folder, depth) {
  const patterns = Object.keys(MAY_IMPORT)
    .filter((other) => ![folder, 'util', ...MAY_IMPORT[folder]].includes(other))
    .map((other) => ({
      regex: `^(\\.\\./){${depth}}${other}/`,
      message: `${folder}/ may not import ${other}/.`,
      allowTypeImports: folder === 'workflows' && other === 'activities',
    }));
  if (WITHOUT_IO.includes(folder)) {
    const regex = `^(${['node:.*', ...builtinModules.filter((name) => /^\w+$/.test(name)), ...CLIENTS].join('|')})$`;
    patterns.push({ regex, message: `${folder}/ does no I/O.` });
  }
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002F')}/]`,
    message,
  }));
  return {
    files: [`${folder}/${'*/'.repeat(depth - 1)}*.{ts,tsx}`],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', ...dynamic],
    },
  };
}

export default tseslint.config(
  { ignores: ['dist/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.{ts,tsx}'], extends: [tseslint.configs.recommended] },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['tests/**', '*.config.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      // The Neo4j driver declares its option objects as classes.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  { files: ['tests/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  ...Object.keys(MAY_IMPORT).flatMap((folder) => DEPTHS.map((depth) => boundary(folder, depth))),
  kindsConfig,
);
