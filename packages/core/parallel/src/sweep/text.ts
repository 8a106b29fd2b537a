// Values as one line of JSON, with no digit lost. Checkpoints hold this form, so it may only be extended.
import { followRecipe, type Recipe } from '@greenbound/numerics';

const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array };

/** What JSON lacks is written as `{"$": [kind, content]}`. */
const tagged = (kind: string, content?: unknown): object => ({ $: [kind, content] });

function pack(value: unknown, recipes?: Recipe[]): unknown {
  if (typeof value === 'number') {
    if (Object.is(value, -0)) return tagged('number', '-0');
    return Number.isFinite(value) ? value : tagged('number', String(value));
  }
  if (value === undefined) return tagged('undefined');
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  const list = (entries: Iterable<unknown>): unknown[] => Array.from(entries, (entry) => pack(entry, recipes));
  if (Array.isArray(value)) return list(value);
  const kind = value.constructor?.name ?? 'Object';
  if (kind === 'Map' || kind === 'Set' || kind in ARRAYS) return tagged(kind, list(value as Iterable<unknown>));
  if (recipes && typeof value === 'function' && 'recipe' in value)
    return tagged('recipe', recipes.push(value.recipe as Recipe) - 1);
  if (kind !== 'Object') throw new TypeError(`A sweep keeps only plain data, and was given a ${kind}.`);
  const entries = Object.entries(value).map(([key, entry]) => [key, pack(entry, recipes)]);
  return '$' in (value as object) ? tagged('Object', entries) : Object.fromEntries(entries);
}

function unpack(value: unknown, made: readonly unknown[]): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((entry) => unpack(entry, made));
  if (!('$' in value))
    return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, unpack(entry, made)]));
  const [kind, content] = unpack(value.$, made) as [string, never];
  if (kind === 'undefined') return undefined;
  if (kind === 'number') return Number(content);
  if (kind === 'recipe') return made[content];
  if (kind === 'Object') return Object.fromEntries(content);
  if (kind === 'Map') return new Map(content);
  return kind === 'Set' ? new Set(content) : new ARRAYS[kind as 'Float64Array'](content);
}

export const toText = (value: unknown): string => JSON.stringify(pack(value));

export const fromText = <Value>(text: string): Value => unpack(JSON.parse(text), []) as Value;

/** A value for another thread, which may hold functions that carry a `recipe`. */
export interface Parcel {
  text: string;
  recipes: Recipe[];
}

/** Nothing, if the value holds what cannot travel. */
export function toParcel(value: unknown): Parcel | undefined {
  const recipes: Recipe[] = [];
  try {
    return { text: JSON.stringify(pack(value, recipes)), recipes };
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

export const fromParcel = async <Value>({ text, recipes }: Parcel): Promise<Value> =>
  unpack(JSON.parse(text), await Promise.all(recipes.map(followRecipe))) as Value;
