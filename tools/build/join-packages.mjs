// Joins the large packages into dist/packages.js, and has V8 compile that into dist/packages.cache.
// Finding, reading and compiling their 1,500 files would be most of a service's start.
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { readJson, root } from './workspace.mjs';
import { writeWhole } from './write-whole.mjs';

/** Each import of them that the source has. None reads a file or starts a thread by its own path. */
export const JOINED = [
  'reflect-metadata',
  '@nestjs/common',
  '@nestjs/core',
  '@nestjs/microservices',
  '@nestjs/platform-fastify',
  '@nestjs/swagger',
  'class-transformer',
  'class-validator',
  'fastify',
  'kafkajs',
  'kafkajs/src/broker',
  'kafkajs/src/network/connectionPool',
  'kafkajs/src/protocol/error',
  'kafkajs/src/protocol/requests',
  'kafkajs/src/protocol/requests/apiKeys',
  'prom-client',
  'rxjs',
  'typeorm',
  'zod',
];

const LICENCE_FILE = /^(licen[cs]e|notice)/i;

export const packageOf = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];

/** Our other packages stay outside, so that a process has one copy of each. So do absent optional ones. */
const leaveOthersOut = {
  name: 'leave-others-out',
  setup(bundler) {
    const { dependencies, devDependencies } = readJson('package.json');
    const isOther = (name) =>
      (name in dependencies || name in devDependencies) && !JOINED.includes(name);
    bundler.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData) return undefined;
      const name = packageOf(path);
      const resolveFrom = (folder) =>
        bundler.resolve(path, { kind, resolveDir: folder, pluginData: true });
      const found = await resolveFrom(resolveDir);
      const isOurs = isOther(name) && found.path === (await resolveFrom(root)).path;
      return isOurs || found.errors.length > 0 ? { external: true } : undefined;
    });
  },
};

/** esbuild escapes all but regular expressions. One wide character would double the text in memory. */
function toAscii(code) {
  return code.replace(/\\[ -~]|\\?[\u0080-\uffff]/g, (found) => {
    const unit = found.charCodeAt(found.length - 1);
    return unit < 0x80 ? found : `\\u${unit.toString(16).padStart(4, '0')}`;
  });
}

/** In a process of its own, which has V8's default flags and may load the packages. */
function compile() {
  const script = `require('./dist/load-joined.js').writeCache()`;
  const { status, stderr } = spawnSync(process.execPath, ['-e', script], { cwd: root });
  if (status !== 0) throw new Error(`Compiling the joined packages failed. ${stderr}`);
}

/** Their licences ask that a copy carries them. */
function licencesOf(inputs) {
  const folders = inputs.flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const sections = [...new Set(folders)].map((folder) => {
    const { name, version, license } = readJson(join(folder, 'package.json'));
    const files = readdirSync(join(root, folder)).filter((file) => LICENCE_FILE.test(file));
    const texts = files.map((file) => readFileSync(join(root, folder, file), 'utf8'));
    return [`# ${name} ${version} (${license})`, ...texts].join('\n\n');
  });
  return sections.join('\n\n');
}

/** Not minified, so that a stack trace can be read. A class's name may still gain a mark, as in `_Module2`. */
export async function joinPackages() {
  const loaders = JOINED.map((name) => `'${name}': () => require('${name}')`);
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    stdin: { contents: `module.exports = { ${loaders.join()} };`, resolveDir: root },
    bundle: true,
    platform: 'node',
    target: 'node20',
    write: false,
    metafile: true,
    // The loader could add these only by copying all the text onto its heap.
    banner: { js: '(function (module, require, __filename, __dirname) {' },
    footer: { js: '})' },
    logLevel: 'silent',
    plugins: [leaveOthersOut],
  });
  const code = toAscii(outputFiles[0].text);
  const digest = createHash('sha256').update(code).digest('hex');
  writeWhole(join(root, 'dist/packages.js'), `// ${digest}\n${code}`);
  writeWhole(join(root, 'dist/packages.licences.txt'), licencesOf(Object.keys(metafile.inputs)));
  compile();
}
