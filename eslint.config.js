import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// Lowest first: a folder of src/ imports only from the folders before it.
const layers = [
  'platform', 'formats', 'sql', 'git', 'database', 'store', 'definitions', 'entities',
  'history', 'capture', 'reports', 'apply', 'insight', 'proxy', 'cli', 'admin',
];

const importDirection = layers.slice(0, -1).map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': ['error', {
      patterns: [{
        regex: `^(\\.\\./)+(${layers.slice(index + 1).join('|')})/`,
        message: `${layer}/ may import only from the layers below it (see eslint.config.js).`,
      }],
    }],
  },
}));

export default defineConfig(
  { ignores: ['dist/', '.cache/'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      // Strings are bytes here, so patterns name control bytes on purpose.
      'no-control-regex': 'off',
      'max-len': ['error', { code: 130, ignoreStrings: true, ignoreTemplateLiterals: true, ignoreRegExpLiterals: true }],
    },
  },
  { files: ['src/**'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  { files: ['src/platform/**'], rules: { '@typescript-eslint/no-extraneous-class': 'off' } },
  importDirection,
);
