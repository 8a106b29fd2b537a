export { type Packed, type Packing, type PackingRoom, pack } from './pack.ts';
