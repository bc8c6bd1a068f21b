const { rmSync } = require('node:fs');
const { join } = require('node:path');

const { defineExecutor } = require('./executor');

async function buildProject({ folder, files, options }, root) {
  if (options.vite) return (await import('../build/dashboard.mjs')).buildDashboard();
  const { compiledPath, compileFile, isSource } = await import('../build/compile.mjs');
  rmSync(join(root, compiledPath(folder)), { recursive: true, force: true });
  await Promise.all(files.filter(isSource).map(compileFile));
  if (options.entries) await (await import('../build/bundle.mjs')).bundle(options);
  if (options.joinedEntries) await (await import('../build/join-packages.mjs')).joinPackages();
}

module.exports = defineExecutor(async function* (jobs, root) {
  for (const job of jobs) {
    const problems = await buildProject(job, root).then(() => '', String);
    yield { job, problems };
  }
});
