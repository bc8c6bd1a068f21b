const { compilerOptions } = require('./tsconfig.base.json');

module.exports = {
  roots: ['<rootDir>/apps', '<rootDir>/libs', '<rootDir>/tools'],
  testMatch: ['**/*.spec.ts'],
  transform: { '\\.ts$': '@swc/jest' },
  moduleNameMapper: Object.fromEntries(
    Object.entries(compilerOptions.paths).map(([name, [path]]) => [
      `^${name}$`,
      `<rootDir>/${path}`,
    ]),
  ),
  testTimeout: 60_000,
};
