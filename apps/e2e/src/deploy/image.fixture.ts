import { DockerfileParser } from 'dockerfile-ast';
import { exec } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { promisify } from 'node:util';

import { copyWorkspace, installEnvironment } from '../package/clone.fixture';
import { readText } from './deploy-files.fixture';

export interface Image {
  /** Stands for the WORKDIR. */
  folder: string;
  env: Record<string, string>;
  entrypoint: string[];
  user?: string;
}

/** With no container around them, steps must keep to their folder. */
const CONFINED_STEP = /^(npm ci|node|rm -rf)( (--[\w=-]+|\w[\w@/-]*(\.\w+)?))+$/;

async function run(command: string, { folder, env }: Image) {
  if (!command.split(' && ').every((step) => CONFINED_STEP.test(step))) {
    throw new Error(`This step may reach outside its folder: ${command}`);
  }
  await promisify(exec)(command, { cwd: folder, env: { ...installEnvironment(), ...env } });
}

/**
 * Follows deploy/Dockerfile with a folder below `root` for each stage and this machine's Node for
 * the base image. As in BuildKit, stages run at once until one needs another.
 */
export async function buildImage(root: string): Promise<Image> {
  const context = join(root, 'context');
  copyWorkspace(context, '.dockerignore');
  const stages = new Map<string, Promise<Image>>();
  let workdir = '/';

  async function copy(words: string[], from: string | undefined, { folder }: Image) {
    const target = join(folder, words.at(-1)!);
    for (const source of words.slice(0, -1)) {
      if (from) {
        // Moved, as no stage's result is taken twice.
        renameSync(join((await stages.get(from)!).folder, relative(workdir, source)), target);
      } else {
        // Of a folder, COPY takes the contents.
        const path = join(context, source);
        const to = statSync(path).isDirectory() ? target : join(target, basename(source));
        cpSync(path, to, { recursive: true });
      }
    }
  }

  async function follow(instruction: any, image: Image) {
    const text: string = instruction.getArgumentsContent();
    const words = text.split(/\s+/);
    const keyword = instruction.getKeyword();
    if (keyword === 'WORKDIR') workdir = text;
    else if (keyword === 'COPY') await copy(words, instruction.getFromFlag()?.getValue(), image);
    else if (keyword === 'RUN') await run(text, image);
    else if (keyword === 'ENV')
      Object.assign(image.env, Object.fromEntries(words.map((w) => w.split('='))));
    else if (keyword === 'USER') image.user = text;
    else if (keyword === 'ENTRYPOINT') image.entrypoint = JSON.parse(text);
    else if (!['EXPOSE', 'CMD'].includes(keyword)) throw new Error(`${keyword} is not followed.`);
    return image;
  }

  async function begin(name: string, parent?: Promise<Image>): Promise<Image> {
    const [base, folder] = [await parent, join(root, name)];
    if (base) cpSync(base.folder, folder, { recursive: true });
    if (!existsSync(folder)) mkdirSync(folder);
    return { entrypoint: [], ...base, env: { ...base?.env }, folder };
  }

  let name = '';
  for (const instruction of DockerfileParser.parse(
    readText('deploy/Dockerfile'),
  ).getInstructions()) {
    if (instruction.getKeyword() === 'FROM') {
      const [base, , alias = 'image'] = instruction.getArgumentsContent()!.split(' ');
      stages.set((name = alias), begin(alias, stages.get(base)));
    } else {
      stages.set(
        name,
        stages.get(name)!.then((image) => follow(instruction, image)),
      );
    }
  }
  // Even after a failure no step may still be writing when the caller removes `root`.
  await Promise.allSettled(stages.values());
  return stages.get(name)!;
}
