import { isAbsolute, join } from 'node:path';
import { readInput, readMesh } from '@greenbound/io/node';
import { InputError, type Ranks } from '@greenbound/numerics';
import type { Host } from './analysis.ts';
import { digestOf } from './digest.ts';

/** A model and the files that it reads. Paths are relative to its folder, and may use either slash. */
export class ModelInputs {
  readonly host: Host;
  /** The files read so far. */
  readonly paths: string[] = [];
  readonly #contents: unknown[];

  constructor(folder: string, model?: unknown) {
    this.#contents = [model];
    const keep = async <Content>(path: string, read: (path: string) => Promise<Content>): Promise<Content> => {
      const found = isAbsolute(path) ? path : join(folder, path.replaceAll('\\', '/'));
      const place = this.paths.push(found);
      const content = await read(found);
      this.#contents[place] = content;
      return content;
    };
    this.host = {
      readMesh: (path, options) => keep(path, (found) => readMesh(found, options)),
      readFile: (path) => keep(path, readInput),
    };
  }

  /** A hash of the model's values and of all that it has read. Comments, layout and the folder do not count. */
  digest(): Promise<string> {
    return digestOf(this.#contents);
  }

  /** Ranks on different machines may find different files under the same names. */
  async refuseUnlike(ranks?: Ranks): Promise<void> {
    if (!ranks || ranks.size === 1) return;
    const digests = (await ranks.gather(Buffer.from(await this.digest()))).map((bytes) => bytes.join());
    const other = digests.findIndex((digest) => digest !== digests[0]);
    if (other > 0) {
      throw new InputError(
        `Rank ${other} has read a different model or mesh than rank 0. Give all ranks the same files, and the same Gmsh if they mesh.`,
      );
    }
  }
}
