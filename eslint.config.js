import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';
import { importDirection } from './scripts/import-direction.js';

export default ts.config(
  { ignores: ['dist', 'generated', 'release', 'test-results'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  { rules: { eqeqeq: 'error' } },
  { ignores: ['src-renderer/**'], languageOptions: { globals: globals.node } },
  {
    files: ['src-renderer/**', 'test/**', 'bench/**'],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['src-*/**'],
    plugins: { isogal: { rules: { 'import-direction': importDirection } } },
    rules: {
      'isogal/import-direction': 'error',
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['src-common/**', 'src-compute/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'fetch', 'localStorage'] },
  },
);
