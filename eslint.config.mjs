// @ts-check
import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['target/'] },
  js.configs.recommended,
  { rules: { eqeqeq: ['error', 'smart'], 'no-var': 'error', 'prefer-const': 'error' } },
  { files: ['src/main/resources/**'], ignores: ['**/worker/**'], languageOptions: { globals: globals.browser } },
  { files: ['src/main/resources/**/worker/**'], languageOptions: { sourceType: 'script', globals: globals.serviceworker } },
  { ignores: ['src/main/resources/**'], languageOptions: { globals: globals.node } },
];
