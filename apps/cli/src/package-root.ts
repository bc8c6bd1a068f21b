import { join } from 'node:path';

/** The command always runs as a bundle in `dist`. */
export const PACKAGE_ROOT = join(__dirname, '..');
