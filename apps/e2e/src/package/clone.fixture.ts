import { cleanEnvironment, WORKSPACE_ROOT } from '@cartwire/testing';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** An install with a cold cache on a busy machine. */
export const INSTALL_TIMEOUT_MS = 500_000;

/** Copies the working tree, but for the top-level names in the ignore file. `!path` brings one back. */
export function copyWorkspace(target: string, ignoreFile = '.gitignore') {
  const rules = readFileSync(join(WORKSPACE_ROOT, ignoreFile), 'utf8').trim().split('\n');
  const paths = [
    ...readdirSync(WORKSPACE_ROOT).filter((name) => !['.git', ...rules].includes(name)),
    ...rules.filter((rule) => rule.startsWith('!')).map((rule) => rule.slice(1)),
  ];
  for (const path of paths) {
    cpSync(join(WORKSPACE_ROOT, path), join(target, path), { recursive: true });
  }
}

/** As in a new terminal: without what `npm test` says about this workspace, or its tools on the PATH. */
export function installEnvironment(): NodeJS.ProcessEnv {
  const ofThisRun =
    /^(npm_command|npm_config_local_prefix|INIT_CWD|GIT_(DIR|INDEX_FILE|WORK_TREE))$/;
  const folders = process.env.PATH!.split(delimiter);
  return {
    ...Object.fromEntries(
      Object.entries(cleanEnvironment()).filter(([name]) => !ofThisRun.test(name)),
    ),
    PATH: folders
      .filter((folder) => !folder.endsWith(join('node_modules', '.bin')))
      .join(delimiter),
    // The workspace's own install has filled npm's cache.
    npm_config_prefer_offline: 'true',
    npm_config_update_notifier: 'false',
    npm_config_audit: 'false',
  };
}
