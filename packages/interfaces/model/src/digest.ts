import { InputError } from '@greenbound/numerics';

/** JSON alone would write a map as `{}` and infinity as null, drop functions, and mind the order of keys. */
function canonical(key: string, value: unknown): unknown {
  if (typeof value === 'function')
    throw new InputError(`A function cannot tell one problem from another. Put a text in the place of "${key}".`);
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (value instanceof Map || value instanceof Set) return [...value];
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** SHA-256 of some bytes and plain data. Checkpoints are found by it, so it must never change. */
export async function digestOf(parts: readonly unknown[]): Promise<string> {
  const texts = parts.map((part) => (part instanceof Uint8Array ? part : (JSON.stringify(part, canonical) ?? '')));
  const hash = (await import('node:crypto')).createHash('sha256');
  for (const text of texts) hash.update(`${text.length}:`).update(text);
  return hash.digest('hex');
}
