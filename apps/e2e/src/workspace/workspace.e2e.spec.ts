import {
  describeWithTool,
  type TemporaryFolder,
  temporaryFolder,
  WORKSPACE_ROOT,
} from '@cartwire/testing';
import { mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

import { ownPorts, PS, READY, Terminal } from '../cli/terminal.fixture';
import { copyWorkspace, installEnvironment } from '../package/clone.fixture';

describeWithTool(PS, 'a copy of the workspace', () => {
  let folder: TemporaryFolder;
  let terminal: Terminal;

  const at = (path: string) => join(folder.path, path);
  const read = (path: string) => readFileSync(at(path), 'utf8');
  /** By renaming, as editors do. */
  function save(path: string, text: string) {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(`${path}.draft`), text);
    renameSync(at(`${path}.draft`), at(path));
  }
  const run = (words: string) =>
    terminal.run([process.execPath, 'tools/run.mjs', ...words.split(' ')]);

  /** Runs Nx, and returns its output and the tasks that did not come from the cache. */
  async function nx(words: string) {
    const job = run(`nx ${words}`);
    const { code } = await job.ended;
    const { tasks } = JSON.parse(read('.nx/cache/run.json'));
    const ran = tasks
      .filter((task: any) => task.cacheStatus === 'cache-miss')
      .map((task: any) => task.taskId);
    return { code, ran: ran.sort(), output: job.output };
  }

  beforeAll(async () => {
    folder = temporaryFolder();
    copyWorkspace(folder.path);
    symlinkSync(join(WORKSPACE_ROOT, 'node_modules'), at('node_modules'));
    terminal = new Terminal(folder.path, { ...installEnvironment(), ...(await ownPorts()) });
    await run('build').succeeds();
  });
  afterAll(async () => {
    await terminal.close();
    folder.remove();
  });

  it('builds only when it must, and then only what has changed', async () => {
    expect((await run('build').succeeds()).output).toBe('');

    const library = 'libs/sealing/src/index.ts';
    save(library, `${read(library)}process.title ||= 'a marker';\n`);
    expect((await nx('build cli')).ran).toEqual(['cli:build', 'sealing:build']);
    expect(read('dist/cartwire.js')).toContain('a marker');

    rmSync(at('dist'), { recursive: true });
    expect((await run('cartwire --version').succeeds()).stdout).toMatch(/^\d+\.\d+/);
    expect(read('dist/dashboard/index.html')).toContain('<script');
  });

  it('loads no package before a command needs it, and names no closure', async () => {
    save(
      'list-loaded.js',
      `process.on('exit', () => console.error(Object.keys(require.cache).join()));`,
    );
    const node = [process.execPath, '--require', './list-loaded.js', 'dist/cartwire.js'];
    const { stderr } = await terminal.run([...node, '--help']).succeeds();
    expect(stderr).toContain('node_modules/commander/');
    expect(stderr).not.toMatch(/node_modules\/(@nestjs|@opentelemetry|typeorm|kafkajs|undici)\//);
    expect(stderr).not.toContain('load-joined');
    expect(read('dist/cartwire.js')).not.toContain('__name(');
  });

  it('takes the large packages from one file, by its code cache if that fits and else without', async () => {
    save(
      'load.js',
      `const vm = require('node:vm');
      vm.Script = class extends vm.Script {
        constructor(...given) {
          super(...given);
          console.log('rejected:', this.cachedDataRejected);
        }
      };
      const { loadJoined } = require('./dist/load-joined.js');
      const names = ['@nestjs/platform-fastify', '@nestjs/swagger', '@nestjs/microservices', 'typeorm'];
      names.forEach(loadJoined);
      console.log(loadJoined('class-validator').isAlpha('Żółć', 'pl-PL'), Object.keys(require.cache).join());`,
    );
    const load = async () => (await terminal.run([process.execPath, 'load.js']).succeeds()).stdout;
    const loaded = await load();
    expect(loaded).toMatch(/^rejected: false\ntrue /);
    expect(loaded).not.toMatch(/node_modules\/(@nestjs|fastify|rxjs|typeorm|class-validator)\//);

    expect(read('dist/packages.licences.txt')).toMatch(/^# kafkajs .+\s+.*MIT/m);

    const source = read('dist/packages.js');
    save('dist/packages.js', source.replace(/^\/\/ ./, '// x'));
    expect(await load()).toMatch(/^rejected: undefined\ntrue /);
    save('dist/packages.js', source);
  });

  it('restarts Cartwire after a save, and keeps it running through a mistake', async () => {
    const dev = run('dev');
    const [, url] = await dev.printed(READY);
    const source = 'apps/cli/src/main.ts';
    const original = read(source);
    save(source, `${original}const (`);
    await dev.printed(/The build failed/);
    expect((await fetch(`${url}/readyz`)).status).toBe(200);

    save('apps/cli/src/new/greeting.ts', `console.log('Good morning');`);
    save(source, `${original}import './new/greeting';`);
    await dev.printed(/Good morning[^]*Cartwire is ready/);
    await dev.endAll('SIGINT');
    expect(dev.ending).toEqual({ code: 0, signal: null });
  });

  it('runs unit specs with fresh modules and fake timers, and reports a failure', async () => {
    save('libs/json/src/sample/counter.ts', 'export const counter = { count: 0 };');
    const spec = `import { counter } from './counter';
      it('starts afresh', async () => {
        jest.useFakeTimers();
        setTimeout(() => counter.count++, 60_000);
        await jest.advanceTimersByTimeAsync(60_000);
        expect(counter.count).toBe(1);
      });`;
    for (const name of ['a', 'b', 'c.int']) save(`libs/json/src/sample/${name}.spec.ts`, spec);
    save('libs/json/src/sample/d.spec.ts', `it('fails', () => expect(1).toBe(2));`);
    const job = run('jest --config jest.unit.config.js --runInBand json/src/sample');
    await job.fails();
    expect(job.stdout).toBe('2 passed, 1 failed, 0 skipped\n');
  });

  it('gives a new library targets that fail, pass and follow its imports', async () => {
    const addLibrary = (name: string, files: Record<string, string>) => {
      save(`libs/${name}/project.json`, JSON.stringify({ name, tags: ['layer:pure'] }));
      for (const [file, text] of Object.entries(files)) save(`libs/${name}/src/${file}`, text);
    };
    addLibrary('lower', { 'index.ts': 'export const size = 1;' });
    addLibrary('upper', {
      'index.ts': `import { size } from '../../lower/src';\nexport const twice: number = size + size;`,
      'index.spec.ts': `import { twice } from '.';\nit('doubles', () => expect(twice).toBe(2));`,
    });
    const check = () => nx('run-many --targets typecheck,test --projects upper');
    const both = ['upper:test', 'upper:typecheck'];
    expect(await check()).toMatchObject({ code: 0, ran: both });
    expect(await check()).toMatchObject({ code: 0, ran: [] });

    save('libs/lower/src/index.ts', `export const size = 'one';`);
    const broken = await check();
    expect(broken).toMatchObject({ code: 1, ran: both });
    expect(broken.output).toContain("Type 'string' is not assignable to type 'number'");
    expect(broken.output).toContain('oneone');

    const affected = await run(
      'nx show projects --affected --json --files libs/lower/src/index.ts',
    ).succeeds();
    expect(JSON.parse(affected.stdout).sort()).toEqual(['e2e', 'lower', 'upper']);

    // In JavaScript, which spares the linter the types of the whole workspace.
    addLibrary('untidy', { 'index.mjs': 'const unused = 1;' });
    expect(await nx('lint untidy')).toMatchObject({
      code: 1,
      output: expect.stringContaining('no-unused-vars'),
    });
  });
});
