import { readdir, readFile, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { writeFiles } from '@greenbound/io/node';
import { type Checkpoint, InputError } from '@greenbound/numerics';
import { digestOf } from './digest.ts';

const VERSION = 1;

/** The name of an item's file, or of one that a kill left half written. */
const OWN_FILE = /^\.?[0-9a-f]{32}\.jsonl(\.\d+\.partial)?$/;

function headerOf(line: string): { version?: number; digest?: string } {
  try {
    return JSON.parse(line) ?? {};
  } catch {
    return {};
  }
}

/**
 * One file for each item, named by a hash of the problem and the item. Its first line is a header, with a hash of those
 * and of the second line, which is the result.
 */
export class CheckpointFolder implements Checkpoint {
  /** Whether any item has been found. */
  resumed = false;
  readonly #folder: string;
  readonly #identify: () => Promise<string>;
  #problem: Promise<string> | undefined;

  /** `identify` hashes the problem. It is asked at the first use, when a model has read its files. */
  constructor(folder: string, identify: () => Promise<string>) {
    this.#folder = folder;
    this.#identify = identify;
  }

  async #digest(...parts: string[]): Promise<string> {
    this.#problem ??= this.#identify();
    return digestOf([await this.#problem, ...parts]);
  }

  async #nameOf(key: string): Promise<string> {
    return `${(await this.#digest(key)).slice(0, 32)}.jsonl`;
  }

  /** A damaged file counts as missing, so its item is solved again. */
  async load(key: string): Promise<string | undefined> {
    const file = join(this.#folder, await this.#nameOf(key));
    const [header, text = ''] = (await readFile(file, 'utf8').catch(() => '')).split(/\r?\n/);
    const { version = 0, digest } = headerOf(header.trim());
    if (version > VERSION) {
      throw new InputError(
        `The checkpoint ${file} is of version ${version}, and this Greenbound reads up to version ${VERSION}. Upgrade it, or remove that folder.`,
      );
    }
    if (digest !== (await this.#digest(key, text))) return undefined;
    this.resumed = true;
    return text;
  }

  async save(key: string, text: string): Promise<void> {
    const header = JSON.stringify({ version: VERSION, item: key, digest: await this.#digest(key, text) });
    await writeFiles(this.#folder, new Map([[await this.#nameOf(key), `${header}\n${text}\n`]]));
  }

  /** Removes the items, those of earlier models too, and the folder if nothing else is in it. Unused, it does nothing. */
  async remove(): Promise<void> {
    if (!this.#problem) return;
    for (const name of await readdir(this.#folder).catch(() => []))
      if (OWN_FILE.test(name)) await rm(join(this.#folder, name), { force: true });
    await rmdir(this.#folder).catch(() => {});
  }
}
