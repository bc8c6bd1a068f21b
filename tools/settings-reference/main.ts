// Rewrites the table of settings in the page that is named.
import { withSettingsTable } from '@cartwire/config';
import { readFileSync, writeFileSync } from 'node:fs';

const [, , page = 'docs/configuration.md'] = process.argv;
writeFileSync(page, withSettingsTable(readFileSync(page, 'utf8')));
